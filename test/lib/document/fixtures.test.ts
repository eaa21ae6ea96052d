import { readFileSync } from 'node:fs'
import t from 'tap'
import { editDocument, readDocument, slugsFromPath } from '../../../lib/document/index.js'

const fixture = (path) => readFileSync(new URL(`../../fixtures/${path}`, import.meta.url))
const { documents } = JSON.parse(fixture('aether-site/expected.json').toString())
const inputs = JSON.parse(fixture('inputs/expected.json').toString())

function checkSaves(t, bytes, context) {
  const { fields, body } = readDocument(bytes, context)
  t.ok(editDocument(bytes, { fields, body }, context).equals(bytes), 'no change, same bytes')
  const edited = readDocument(editDocument(bytes, { fields: { title: 'New' } }, context), context)
  t.strictSame([edited.fields, edited.body], [{ ...fields, title: 'New' }, body])
}

t.equal(documents.length, 51)

for (const { file, id, metadata, content } of documents) {
  t.test(`Aether's ${file}`, async (t) => {
    const bytes = fixture(`aether-site/${file}`)
    const context = { path: file.replace('content/data/', ''), timezone: 'UTC' }
    const { fields, body, warnings } = readDocument(bytes, context)
    t.strictSame(fields, { ...fields, ...metadata, id })
    t.notOk('relatedPostsData' in fields)
    t.equal(body, content)
    t.strictSame(warnings, [])
    checkSaves(t, bytes, context)
  })
}

for (const { file, trait, expect, problem } of inputs) {
  t.test(trait, async (t) => {
    const bytes = fixture(`inputs/posts/${file}`)
    const context = { path: `posts/${file}`, timezone: 'UTC' }
    if (problem) {
      const expected = { name: 'UnreadableDocument', message: new RegExp(problem), line: Number }
      t.throws(() => readDocument(bytes, context), expected)
      return
    }
    const { fields, body, dates } = readDocument(bytes, context)
    const { contentIncludes = '', ...expected } = expect
    const found = {
      slug: slugsFromPath(context.path).short,
      status: 'published',
      ...fields,
      publishDate: dates.publishDate && new Date(dates.publishDate.time).toISOString(),
    }
    t.strictSame(found, { ...found, ...expected })
    t.ok(body.includes(contentIncludes))
    checkSaves(t, bytes, context)
  })
}
