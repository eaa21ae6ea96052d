import { readFile, rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import fc from 'fast-check'
import t from 'tap'
import { openSite } from '../support/site.js'
import { documentEvents, revisionsOf, trashOf } from './support.js'

const SEED = Number(process.env.SEED ?? 1)
const STEPS = 80
const PATHS = ['posts/a.md', 'posts/b.md', 'posts/old/a.md', 'pages/a.md', 'custom/c.md']
const SHAPES = [
  (words) => `${words}\n`,
  (words) => `---\r\nid: one\r\ndraft: true\r\n---\r\n${words}\r\n`,
  (words) => `+++\nid = "two"\ntitle = "Two"\n+++\n${words}\n`,
  (words) => `{ "title": "Three", "status": "draft" }\n${words}\n`,
]

const oneOf = (items, n) => items[n % items.length]
const unlessMissing = (error) => (error.code === 'ENOENT' ? undefined : Promise.reject(error))
const pathOf = ({ collection, id }) => `${collection.name}/${id}`

async function documentsOf(site) {
  const heads = await site.app.database.selectFrom('heads').select('path').orderBy('path').execute()
  return heads.flatMap(({ path }) => site.app.documents.index.byPath(path) ?? [])
}

/** Each takes the site, a document if there is one, a random number and words never used before. */
const OPERATIONS = {
  write: (site, _, n, words) => site.write(oneOf(PATHS, n), oneOf(SHAPES, n)(words)),
  edit: (site, it, n, words) => it && site.write(it.path, oneOf(SHAPES, n)(words)),
  spoil: (site, it) => it && site.write(it.path, '---\ntitle: Unclosed\n'),
  remove: (site, _, n) => rm(site.pathOf(oneOf(PATHS, n))).catch(unlessMissing),
  move: (site, it, n) =>
    it && rename(site.pathOf(it.path), site.pathOf(oneOf(PATHS, n))).catch(unlessMissing),
  copy: async (site, it, n) =>
    it && site.write(oneOf(PATHS, n), await readFile(site.pathOf(it.path))),
  save: (site, it, _, content) => it && site.put(`/api/${pathOf(it)}`, { content }),
  rename: (site, it, n) =>
    it && site.put(`/api/${pathOf(it)}`, { metadata: { slug: oneOf(['a', 'b', 'c'], n) } }),
  delete: (site, it) => it && site.delete(`/api/${pathOf(it)}`),
  async takeBack(site, it, n) {
    const revision = it && oneOf(await revisionsOf(site, pathOf(it)), n)
    return it && site.post(`/api/${pathOf(it)}/revisions/${revision.number}/restore`)
  },
  async revive(site, _, n) {
    const item = oneOf(await trashOf(site), n)
    return item && site.post(`/api/trash/${item.id}/restore`)
  },
}

t.test('every text that was indexed stays within reach, whatever happens to it', async (t) => {
  const site = await openSite(t, { config: { history: { revisions: STEPS } } })
  const state = () => site.app.database
  const seen = new Set()
  const step = fc.tuple(
    fc.constantFrom(...Object.keys(OPERATIONS), 'write'),
    fc.nat(99),
    fc.nat(99),
  )
  const steps = fc.sample(fc.noBias(step), { seed: SEED, numRuns: STEPS })

  for (const [number, [name, which, n]] of steps.entries()) {
    const document = oneOf(await documentsOf(site), which)
    const answer = await OPERATIONS[name](site, document, n, `Words ${number}.`)
    if (answer?.statusCode >= 500) t.fail(`${name} at step ${number}: ${answer.body}`)
    if (number % 40 === 19) await site.restart()
    if (number % 40 === 39)
      await site.restart(() => rm(join(site.dir, '.aerie/cache'), { recursive: true }))
    await documentEvents(site)
    for (const each of await documentsOf(site))
      seen.add(await site.app.documents.index.bodyOf(each))
  }

  const heads = await state().selectFrom('heads').selectAll().execute()
  const trash = await state().selectFrom('trash').selectAll().execute()
  const owners = [...heads.map((head) => head.document_id), ...trash.map((row) => row.item_id)]
  const revisions = await state()
    .selectFrom('revisions')
    .selectAll()
    .where('document_id', 'in', owners)
    .execute()
  const kept = revisions.map(({ bytes }) => Buffer.from(bytes).toString()).join()
  t.ok(seen.size > 10)
  t.strictSame(
    [...seen].filter((words) => !kept.includes(words)),
    [],
    'no text is lost',
  )

  const events = await documentEvents(site)
  const balance = (id, up, down) =>
    events.filter((event) => event.startsWith(`${up} ${id} `)).length -
    events.filter((event) => event.startsWith(`${down} ${id} `)).length
  const ids = [...new Set(events.map((event) => event.split(' ')[1]))]
  const { index } = site.app.documents
  t.strictSame(
    ids.map((id) => [
      id,
      balance(id, 'created', 'deleted'),
      balance(id, 'published', 'unpublished'),
    ]),
    ids.map((id) => {
      const path = heads.find((head) => head.document_id === id)?.path
      const isThere = index.isIdTaken(id) || (path !== undefined && index.isSetAside(path))
      return [id, Number(isThere), Number(index.withId(id)?.isPublic === true)]
    }),
    'the events add up to the site as it is',
  )
  t.strictSame(
    site.log.filter(({ err }) => err),
    [],
  )
})
