import { cp, rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { filesIn, markdown } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { openSite } from '../support/site.js'
import { documentEvents, revisionsOf, trashOf } from './support.js'

const CONFLICT = '---\n<<<<<<< HEAD\ntitle: Ours\n=======\ntitle: Theirs\n>>>>>>> other\n---\n'
const idAt = (site, path) => site.app.documents.index.byPath(path).id
const restore = async (site) =>
  (await site.post(`/api/trash/${(await trashOf(site))[0].id}/restore`)).json().data

async function openRecordedSite(t, files) {
  const site = await openSite(t, { files })
  await site.app.history.catchUp()
  return site
}

t.test('a copy of a file does not take over its id', async (t) => {
  const site = await openRecordedSite(t, filesIn('posts', { owl: {} }))
  for (const copy of ['owl copy', 'owl-2', 'Copy of owl']) {
    await cp(site.pathOf('posts/owl.md'), site.pathOf(`posts/${copy}.md`))
  }
  t.notMatch((await documentEvents(site)).join(), / owl /)
  t.equal((await site.get('/api/posts/owl')).json().data.slug, 'owl')
})

t.test('a file without an id takes its past along, but not its preview links', async (t) => {
  const draft = (body) => markdown({ status: 'draft' }, body)
  const site = await openRecordedSite(t, { 'posts/untitled.md': draft('First.') })
  const before = `/api/posts/${idAt(site, 'posts/untitled.md')}`
  await site.put(before, { content: 'Second.' })
  await site.put(`${before}/pending`, { content: 'Third.' })
  const { token } = (await site.post(`${before}/preview`)).json().data
  await rename(site.pathOf('posts/untitled.md'), site.pathOf('posts/owl.md'))
  await documentEvents(site)

  const after = `posts/${idAt(site, 'posts/owl.md')}`
  t.equal((await revisionsOf(site, after)).length, 2)
  t.match((await site.get(`/api/${after}/pending`)).json().data, {
    content: 'Third.',
    isStale: false,
  })
  t.strictSame(await trashOf(site), [])

  await site.write('posts/untitled.md', draft('A secret.'))
  await documentEvents(site)
  t.equal((await site.visit(`/post/untitled?preview=${token}`)).statusCode, 404)
  t.equal((await site.get(`${before}/pending`)).statusCode, 404)
})

t.test('so it does if it is renamed while the server is down', async (t) => {
  const site = await openRecordedSite(t, { 'posts/untitled.md': 'First.' })
  await site.put(`/api/posts/${idAt(site, 'posts/untitled.md')}`, { content: 'Second.' })
  await site.restart(() => rename(site.pathOf('posts/untitled.md'), site.pathOf('posts/owl.md')))
  await documentEvents(site)
  t.equal((await revisionsOf(site, `posts/${idAt(site, 'posts/owl.md')}`)).length, 2)
  t.strictSame(await trashOf(site), [])
})

t.test('a revision keeps a title that came from the name of its file', async (t) => {
  const site = await openRecordedSite(t, { 'posts/Barn Owl.md': 'Only words.\n' })
  const path = `/api/posts/${idAt(site, 'posts/Barn Owl.md')}`
  await site.put(path, { metadata: { slug: 'tyto' }, content: 'Others.' })
  const { data } = (await site.post(`${path}/revisions/1/restore`)).json()
  t.match(data, { title: 'Barn Owl', slug: 'tyto', content: 'Only words.' })
})

t.test('an unreadable file keeps its standing and its past, in a rebuilt index too', async (t) => {
  const site = await openRecordedSite(t, filesIn('posts', { owl: {}, hawk: {} }))
  await site.put('/api/posts/owl', { metadata: { status: 'draft', slug: 'tyto' }, content: 'New.' })
  const { etag } = (await site.get('/api/posts/owl')).headers
  await site.restart(async () => {
    for (const name of ['tyto', 'hawk']) await site.write(`posts/${name}.md`, CONFLICT)
    await rm(join(site.dir, '.aerie/cache'), { recursive: true })
  })
  await documentEvents(site)

  const takeBack = (headers?) => site.post('/api/posts/owl/revisions/1/restore', {}, { headers })
  t.equal((await takeBack({ 'if-match': etag })).statusCode, 412)
  t.match((await takeBack()).json().data, { status: 'draft', slug: 'tyto', content: 'Text.' })

  await rm(site.pathOf('posts/hawk.md'))
  t.equal((await documentEvents(site)).at(-1), 'deleted hawk disk')
  t.match(await restore(site), { id: 'hawk', note: /could not be read/ })
  t.equal((await site.get('/api/posts/hawk')).json().data.content, 'Text.')
  t.equal((await site.get('/api/posts/hawk/revisions/2')).json().data.text, CONFLICT)
})

t.test('an id with a NUL does not keep a document out of the trash', async (t) => {
  const site = await openRecordedSite(t, { 'posts/owl.md': markdown({ id: 'a\0b' }, 'Words.') })
  await site.delete(`/api/posts/${encodeURIComponent(idAt(site, 'posts/owl.md'))}`)
  t.equal((await trashOf(site)).length, 1)
  await restore(site)
  t.match(await site.read('posts/owl.md'), 'Words.')
})

t.test('a document whose id is .. gets one that a URL can hold', async (t) => {
  const site = await openRecordedSite(t, { 'posts/owl.md': markdown({ id: '..' }) })
  t.match(idAt(site, 'posts/owl.md'), /^[0-9a-f]{16}$/)
})

t.test(
  'entries are followed through moves, and while their collection is undeclared',
  async (t) => {
    const declaration = '../collections/notes.yml'
    const site = await openRecordedSite(t, {
      [declaration]: 'label: Notes',
      ...filesIn('notes', { note: {} }),
      ...filesIn('posts', { owl: { status: 'draft' } }),
    })
    await rename(site.pathOf('notes/note.md'), site.pathOf('notes/memo.md'))
    await rename(site.pathOf('posts/owl.md'), site.pathOf('notes/owl.md'))
    t.strictSame((await documentEvents(site)).sort(), ['updated note disk', 'updated owl disk'])

    await rm(site.pathOf(declaration))
    await becomes(t, async () => (await documentEvents(site)).at(-1), 'unpublished note disk')
    await site.restart(async () => {
      await rm(site.pathOf('notes'), { recursive: true })
      await site.write(declaration, 'label: Notes')
    })
    t.strictSame((await trashOf(site)).map(({ itemId }) => itemId).sort(), ['note', 'owl'])
  },
)
