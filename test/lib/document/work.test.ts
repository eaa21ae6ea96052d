import t from 'tap'
import { POSTS } from '../../../lib/collections.js'
import { DocumentWork } from '../../../lib/document-work/document-work.js'
import { isHeavyDraft, isHeavyFile } from '../../../lib/document-work/weight.js'
import { context, json, toml, yaml } from './support.js'

const LONG = 'Owls hunt at night. 🦉\n\n'.repeat(4000)
const keys = (line, count = 1000) => Array.from({ length: count }, (_, n) => line(n)).join('\n')
const MANY = keys((n) => `k${n}: [1, {b: 2}]`)

const [here, there] = [false, true].map((hasRequests) => new DocumentWork({ hasRequests }))
t.teardown(() => there.close())

t.test('a document is heavy by its body, or by front matter in any format', async (t) => {
  const prose = LONG.slice(0, 20_000)
  for (const [name, text, isHeavy] of [
    ['a long body', LONG, true],
    ['long YAML', yaml(MANY), true],
    ['long TOML', toml(keys((n) => `k${n} = 1`)), true],
    ['long JSON', json(keys((n) => `  "k${n}": {\n  },`)), true],
    ['long YAML after a comment', `<!-- a -->\n${yaml(MANY)}`, true],
    ['an ordinary post', yaml('title: A') + prose, false],
    ['one from Windows', `\ufeff${yaml('title: A')}${prose}`.replaceAll('\n', '\r\n'), false],
    ['one with TOML', toml('title = "A"') + prose, false],
    ['one with JSON', json('"title": "A"') + prose, false],
    ['one without front matter', `# A\n\n${prose}`, false],
  ]) {
    t.equal(isHeavyFile(Buffer.from(text)), isHeavy, name)
  }
  t.strictSame(
    [
      isHeavyDraft({ title: 'A' }, prose),
      isHeavyDraft({}, LONG),
      isHeavyDraft({ a: Array(3000).fill(1) }),
    ],
    [false, true, true],
  )
})

const file = (text) => Buffer.from(text)
const deep = JSON.parse(`${'['.repeat(100_000)}${']'.repeat(100_000)}`)
const odd = JSON.parse('{"title":"A","__proto__":{"constructor":1},"n":-1.5}')
const describing = {
  ...{ collection: POSTS, timezone: 'UTC', defaultStatus: 'published' },
  parts: { isServed: true, hasValues: true },
}
const entryOf = async (work, text) => {
  const { entry } = await work.describe(file(text), context, describing)
  return {
    ...entry,
    markdown: Buffer.from(entry.markdown),
    bodyWords: Buffer.from(entry.bodyWords),
  }
}

const DEEDS = [
  ['a reading', (work) => work.read(file(yaml(`status: odd\n${MANY}`)), context)],
  ['an entry of the index', (work) => entryOf(work, yaml('tags: [a]') + LONG)],
  ['a new file', (work) => work.create(odd, `\0${LONG}`, context)],
  ['an edit', (work) => work.edit(file(yaml(MANY)), { fields: { k7: null, ...odd } }, context)],
  [
    'an unreadable file',
    (work) => work.read(file(yaml('title: A\ndate: soon') + LONG), context),
    { name: 'UnreadableDocument', line: 3, field: 'publishDate' },
  ],
  [
    'a field that cannot be stored',
    (work) => work.create({ title: { a: 1 } }, LONG, context),
    { name: 'UnstorableDocument', field: 'title' },
  ],
  [
    'a body that cannot be stored',
    (work) => work.create({}, `${LONG}\ud83e`, context),
    { name: 'UnstorableDocument', message: 'surrogate' },
  ],
  [
    'nesting without end',
    (work) => work.edit(file(LONG), { fields: { deep } }, context),
    { name: 'UnstorableDocument', message: '32 levels' },
  ],
]
for (const [name, deed, refusal] of DEEDS) {
  t.test(`${name} is the same on the other thread`, async (t) => {
    const [wanted, found] = await Promise.allSettled([deed(here), deed(there)])
    t.equal(found.status, refusal ? 'rejected' : 'fulfilled')
    if (!refusal) return void t.strictSame(found.value, wanted.value)
    t.match(found.reason, refusal)
    t.type(found.reason, wanted.reason.constructor)
    t.equal(found.reason.message, wanted.reason.message)
  })
}
