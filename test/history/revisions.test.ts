import { rename, rm } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { filesIn, markdown } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { EDITOR, openSite } from '../support/site.js'
import { documentEvents, revisionsOf, trashOf } from './support.js'

const BY_HAND =
  '\ufeff---\r\n# Keep this comment\r\nid: owl\r\ntitle: Owl\r\n---\r\n\r\nFirst words.\r\n'
const files = { 'posts/owl.md': BY_HAND, ...filesIn('posts', { hawk: {} }) }
const textsOf = async (site, path) => {
  const read = async ({ number }) =>
    (await site.get(`/api/${path}/revisions/${number}`)).json().data
  return (await Promise.all((await revisionsOf(site, path)).map(read))).map(
    ({ content }) => content,
  )
}

t.test('saves, edits on disk and edits while stopped each leave the earlier text', async (t) => {
  const site = await openSite(t, { files })
  await site.put('/api/posts/owl', { content: 'Saved.' }, EDITOR)
  await site.put('/api/posts/owl', { content: 'Saved.' })
  await site.write('posts/owl.md', markdown({ id: 'owl' }, 'On disk.'))
  await becomes(t, async () => (await revisionsOf(site, 'posts/owl')).length, 3)
  await site.restart(() => site.write('posts/owl.md', markdown({ id: 'owl' }, 'While stopped.')))

  t.strictSame(await textsOf(site, 'posts/owl'), [
    'While stopped.',
    'On disk.',
    'Saved.',
    'First words.',
  ])
  t.match(await revisionsOf(site, 'posts/owl'), [
    { number: 4, isCurrent: true, etag: (await site.get('/api/posts/owl')).headers.etag },
    { reason: 'saved', savedBy: { kind: 'disk' }, isCurrent: false },
    { reason: 'saved', savedBy: { kind: 'user', name: 'test-editor' } },
    { reason: 'found', title: 'Owl' },
  ])
  t.strictSame(await documentEvents(site), [
    'updated owl user',
    'updated owl disk',
    'updated owl disk',
  ])
  for (const path of ['posts/owl/revisions/9', 'pages/owl/revisions', 'posts/none/revisions']) {
    t.equal((await site.get(`/api/${path}`)).statusCode, 404, path)
  }
})

t.test('a restore brings back the text, and neither moves nor publishes', async (t) => {
  const site = await openSite(t, { files })
  const stale = (await site.get('/api/posts/owl')).headers.etag
  const metadata = { title: 'Barn owl', slug: 'barn-owl', status: 'draft', mood: 'new' }
  await site.put('/api/posts/owl', { metadata, content: 'Second words.' })
  const restore = (headers?) => site.post('/api/posts/owl/revisions/1/restore', {}, { headers })

  t.match((await restore({ 'if-match': stale })).json(), { code: 'AERIE_CONFLICT', data: metadata })
  const { data } = (await restore()).json()
  t.match(data, { title: 'Owl', content: 'First words.', slug: 'barn-owl', status: 'draft' })
  t.notOk('mood' in data)
  t.match(await site.read('posts/barn-owl.md'), /^\ufeff---\r\n# Keep this comment\r\n/)
  t.strictSame(await textsOf(site, 'posts/owl'), ['First words.', 'Second words.', 'First words.'])
  t.equal((await revisionsOf(site, 'posts/owl'))[0].reason, 'restored')
})

t.test('a file that became unreadable is not deleted, and can be restored over', async (t) => {
  const site = await openSite(t, { files })
  await site.app.history.catchUp()
  const broken = '---\ntitle: Unclosed\n\nNew words that must not be lost.\n'
  await site.write('posts/owl.md', broken)
  t.strictSame(await documentEvents(site), ['updated owl disk', 'unpublished owl disk'])
  t.strictSame(await trashOf(site), [])

  t.match((await site.get('/api/posts/owl/revisions/2')).json().data, {
    text: broken,
    content: null,
  })
  t.equal(
    (await site.post('/api/posts/owl/revisions/2/restore')).json().code,
    'AERIE_UNREADABLE_TEXT',
  )
  t.equal((await site.post('/api/posts/owl/revisions/1/restore')).statusCode, 200)
  t.equal(await site.read('posts/owl.md'), BY_HAND)
})

t.test('a run of autosaves shares a revision, and only the newest are kept', async (t) => {
  const site = await openSite(t, { files, config: { history: { revisions: 4 } } })
  const autosave = (content, options?) =>
    site.put('/api/posts/hawk?autosave=true', { content }, options)
  for (const content of ['A', 'Ab', 'Abc']) await autosave(content)
  t.strictSame(await textsOf(site, 'posts/hawk'), ['Abc', 'Text.'])
  await autosave('By another', EDITOR)
  await site.put('/api/posts/hawk', { content: 'Saved' })
  await autosave('More')
  t.strictSame(await textsOf(site, 'posts/hawk'), ['More', 'Saved', 'By another', 'Abc'])
})

t.test('a write that takes other documents along records each of them', async (t) => {
  const site = await openSite(t, { files: filesIn('custom', { a: {}, b: { parentPage: 'a' } }) })
  await site.put('/api/pages/a', { metadata: { slug: 'z' } })
  await site.put('/api/pages/a', { metadata: { status: 'draft' } })
  t.strictSame((await documentEvents(site)).sort(), [
    ...['unpublished a user', 'unpublished b user'],
    ...['updated a user', 'updated a user', 'updated b user'],
  ])
  t.equal((await revisionsOf(site, 'pages/b')).length, 2)
})

t.test('a rebuilt index is no news, but what changed meanwhile is', async (t) => {
  const many = Object.fromEntries(Array.from({ length: 90 }, (_, n) => [`post-${n}`, {}]))
  const site = await openSite(t, { files: { ...filesIn('posts', many), ...files } })
  t.strictSame(await documentEvents(site), [])
  await site.restart(async () => {
    await rm(join(site.dir, '.aerie/cache'), { recursive: true })
    await rm(site.pathOf('posts/hawk.md'))
    await rename(site.pathOf('posts/owl.md'), site.pathOf('posts/moved.md'))
    await site.write('posts/new.md', markdown({ id: 'new', status: 'draft' }))
  })
  t.strictSame((await documentEvents(site)).sort(), [
    ...['created new disk', 'deleted hawk disk'],
    ...['unpublished hawk disk', 'updated owl disk'],
  ])
})

t.test('a scheduled document is announced when due, with no request', async (t) => {
  const site = await openSite(t)
  const heard = []
  site.app.events.onRecorded((events) => heard.push(...events))
  await site.headersFor('admin')
  const publishDate = new Date(Date.now() + 2000).toISOString()
  await site.post('/api/posts', {
    metadata: { title: 'Due', slug: 'due', status: 'published', publishDate },
  })
  const published = () => heard.filter(({ type }) => type === 'document.published')
  await becomes(t, () => published().length, 1)
  t.match(published(), [
    { actor: { kind: 'clock' }, subject: { url: '/post/due', isPublic: true } },
  ])
})

t.test('a save is refused if the text that it replaces cannot be kept', async (t) => {
  const site = await openSite(t, { files })
  await site.headersFor('admin')
  await site.app.history.catchUp()
  await site.app.database.schema.alterTable('revisions').renameTo('elsewhere').execute()
  const unrecorded = markdown({ id: 'hawk' }, 'Only on disk.')
  await site.write('posts/hawk.md', unrecorded)
  t.equal((await site.put('/api/posts/hawk', { content: 'Over it.' })).statusCode, 500)
  t.equal(await site.read('posts/hawk.md'), unrecorded)
})
