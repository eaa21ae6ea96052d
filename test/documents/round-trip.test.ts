import fc from 'fast-check'
import t from 'tap'
import { knownKey } from '../../lib/front-matter/index.js'
import { pick } from '../support/documents.js'
import { openSite } from '../support/site.js'

const AWKWARD = [
  '"',
  "'",
  '\\',
  '\n',
  '\r',
  '\t',
  ': ',
  ' #',
  '---',
  '- ',
  '[',
  '{',
  'null',
  '1.10',
]
const piece = fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: 'binary', maxLength: 4 }))
const text = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''))
const viaJson = (value) => JSON.parse(JSON.stringify(value))

const isFreeKey = (key) => !knownKey(key) && !['type', 'content', '__proto__'].includes(key)
const value = fc
  .oneof(text, fc.jsonValue({ maxDepth: 3, stringUnit: 'binary' }))
  .map(viaJson)
  .filter((json) => json !== null && !JSON.stringify(json).includes('"__proto__"'))
const metadata = fc.record({
  known: fc.record({
    title: text.filter((title) => title.trim() !== ''),
    subtitle: text,
    excerpt: text,
    tags: fc.array(text, { maxLength: 3 }),
  }),
  free: fc.dictionary(text.filter(isFreeKey), value, { maxKeys: 4 }),
})

t.test('any JSON metadata and body survive a save and a read', async (t) => {
  const site = await openSite(t)
  let count = 0
  const property = fc.asyncProperty(metadata, text, metadata, text, async (...sent) => {
    const slug = `post-${++count}`
    const [created, changed] = [0, 2].map((at) => ({
      metadata: viaJson({ ...sent[at].free, ...sent[at].known, slug }),
      content: sent[at + 1],
    }))
    const { id } = (await site.post('/api/posts', created)).json()
    const readsAs = async ({ metadata, content }) => {
      const wanted = { ...metadata, content: content.trim() }
      const { data } = (await site.get(`/api/posts/${id}`)).json()
      return JSON.stringify(pick(data, Object.keys(wanted))) === JSON.stringify(wanted)
    }
    if (!(await readsAs(created))) return false
    await site.put(`/api/posts/${id}`, changed)
    return readsAs(changed)
  })
  await t.resolves(fc.assert(property, { seed: 2, numRuns: 150 }))
})

t.test('changing one field changes no other line but updatedAt', async (t) => {
  const site = await openSite(t)
  let count = 0
  const property = fc.asyncProperty(
    metadata,
    text,
    value,
    async ({ known, free }, content, next) => {
      const slug = `post-${++count}`
      const sent = { ...known, slug, changing: 'one line', lastKey: 1 }
      const { id } = (
        await site.post('/api/posts', { metadata: { ...free, ...sent }, content })
      ).json()
      const read = async () => (await site.read(`posts/${slug}.md`)).replace(/^updatedAt: .*/m, '')

      const [head, tail] = (await read()).split('changing: "one line"\n')
      const response = await site.put(`/api/posts/${id}`, { metadata: { changing: next } })
      const after = await read()
      return (
        response.statusCode === 200 && after.startsWith(`${head}changing:`) && after.endsWith(tail)
      )
    },
  )
  await t.resolves(fc.assert(property, { seed: 3, numRuns: 100 }))
})
