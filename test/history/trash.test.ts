import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import FakeTimers from '@sinonjs/fake-timers'
import t from 'tap'
import { png } from '../media/pictures.js'
import { filesBelow, openMediaSite } from '../media/support.js'
import { filesIn } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { EDITOR } from '../support/site.js'
import { documentEvents, revisionsOf, trashOf } from './support.js'

const PLAIN = '# Owl\n\nNo front matter at all.\n'
const files = { 'posts/2024/2024-03-01-owl.md': PLAIN, ...filesIn('posts', { hawk: {} }) }
const restore = async (site, options?) =>
  site.post(`/api/trash/${(await trashOf(site))[0].id}/restore`, {}, options)
const countOf = async (site, table) =>
  (await site.app.database.selectFrom(table).selectAll().execute()).length

t.test('a deleted document comes back as it was, with its history and pending edit', async (t) => {
  const site = await openMediaSite(t, { files })
  await site.put('/api/posts/hawk', { content: 'Second.' })
  await site.put('/api/posts/hawk/pending', { content: 'Third.' })
  const text = await site.read('posts/hawk.md')
  await site.delete('/api/posts/hawk', EDITOR)
  const [item] = await trashOf(site)
  t.match(item, {
    kind: 'document',
    itemId: 'hawk',
    path: 'content/data/posts/hawk.md',
    deletedBy: { name: 'test-editor' },
  })

  t.strictSame((await restore(site, EDITOR)).json().data, {
    kind: 'document',
    id: 'hawk',
    collection: 'posts',
  })
  t.equal(await site.read('posts/hawk.md'), text)
  t.equal((await site.visit('/post/hawk')).statusCode, 200)
  t.equal((await revisionsOf(site, 'posts/hawk')).length, 2)
  t.match((await site.get('/api/posts/hawk/pending')).json().data, {
    content: 'Third.',
    isStale: false,
  })
  t.equal((await site.post(`/api/trash/${item.id}/restore`)).statusCode, 404)
})

t.test('a file deleted on disk is in the trash until it is back', async (t) => {
  const site = await openMediaSite(t, { files })
  await site.app.history.catchUp()
  await rm(site.pathOf('posts'), { recursive: true })
  await documentEvents(site)
  t.equal((await trashOf(site)).length, 2)
  await site.write('posts/hawk.md', files['posts/hawk.md'])
  await documentEvents(site)
  t.match(await trashOf(site), [{ title: 'Owl', deletedBy: { kind: 'disk' } }])
  await restore(site)
  t.equal(await site.read('posts/2024/2024-03-01-owl.md'), PLAIN)
})

t.test('a restore replaces nothing that has taken its id, slug or file', async (t) => {
  const site = await openMediaSite(t, { files })
  await site.app.history.catchUp()
  await rm(site.pathOf('posts/2024/2024-03-01-owl.md'))
  await documentEvents(site)
  await site.write('posts/2024/2024-03-01-owl.md', 'Another owl.')
  await documentEvents(site)

  const { id, note } = (await restore(site)).json().data
  t.match(note, /back as the draft "owl-2"/)
  t.match((await site.get(`/api/posts/${id}`)).json().data, {
    ...{ title: 'Owl', slug: 'owl-2', status: 'draft', publishDate: /^2024-03-01/ },
    content: /No front matter at all/,
  })
  t.equal(await site.read('posts/2024/2024-03-01-owl.md'), 'Another owl.')
})

t.test('a deleted upload comes back with its texts', async (t) => {
  const site = await openMediaSite(t)
  const bytes = await png()
  const file = await site.add('Nest.png', bytes, { alt: 'A nest' })
  await site.delete(`/api/media/${file.id}`)
  t.equal((await site.fetch(file.url)).statusCode, 404)
  t.strictSame(await site.leftovers(), [])
  t.match(await trashOf(site), [{ kind: 'upload', title: 'Nest.png', path: file.path }])

  const scopes = ['content:read', 'content:write']
  const { token } = (await site.post('/api/tokens', { name: 'Job', scopes })).json().data
  const job = { headers: { authorization: `Bearer ${token}` } }
  t.strictSame(await trashOf(site, job), [])
  t.equal((await restore(site, job)).statusCode, 403)

  t.equal((await restore(site)).json().data.id, file.id)
  t.strictSame((await site.fetch(file.url)).rawPayload, bytes)
  t.match(await site.list(), [{ id: file.id, alt: 'A nest', createdAt: file.createdAt }])

  await site.delete(`/api/media/${file.id}`)
  await site.copyIn(file.url, await png(9, 9))
  t.match((await restore(site)).json().data.note, /Another file has its name/)
  await becomes(t, async () => (await site.list()).map(({ width }) => width).sort(), [4, 9])
  t.strictSame(await filesBelow(join(site.dir, '.aerie/trash')), [])
})

t.test('only an admin empties the trash, and then no word is left', async (t) => {
  const site = await openMediaSite(t, { files: filesIn('posts', { hawk: {} }) })
  await site.put('/api/posts/hawk/pending', { content: 'Pending.' })
  await site.delete('/api/posts/hawk')
  await site.delete(`/api/media/${(await site.add('a.png', await png())).id}`)
  t.equal((await site.delete('/api/trash', EDITOR)).statusCode, 403)
  t.equal((await site.delete('/api/trash')).json().removed, 2)
  for (const table of ['trash', 'revisions', 'pending_edits'])
    t.equal(await countOf(site, table), 0)
  t.strictSame(await filesBelow(join(site.dir, '.aerie/trash')), [])
})

t.test('an item is kept for 30 days', async (t) => {
  const clock = FakeTimers.install({ now: Date.parse('2030-01-01'), toFake: ['Date'] })
  t.teardown(() => clock.uninstall())
  const site = await openMediaSite(t, { files, config: { sessionHours: 1000 } })
  await site.delete('/api/posts/hawk')
  await site.restart(() => clock.setSystemTime(Date.parse('2030-01-30T23:59Z')))
  t.match(await trashOf(site), [{ expiresAt: '2030-01-31T00:00:00.000Z' }])
  await site.restart(() => clock.setSystemTime(Date.parse('2030-01-31')))
  t.equal(await countOf(site, 'trash'), 0)
})
