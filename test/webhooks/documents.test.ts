import { rename } from 'node:fs/promises'
import { join } from 'node:path'
import FakeTimers from '@sinonjs/fake-timers'
import t from 'tap'
import { filesIn } from '../support/documents.js'
import { writeDeep } from '../support/site.js'
import { addWebhook, idsIn, openHookedSite, startReceiver, verify } from './support.js'

const site = await openHookedSite(t, {}, { files: filesIn('posts', { old: {} }) })
await site.app.history.catchUp()

/** A new webhook, and the events that its receiver has verified. */
async function listen(t, site, events?) {
  const receiver = await startReceiver(t)
  const { secret } = await addWebhook(t, site, receiver, { events })
  async function received(count) {
    await receiver.hasEvents(count)
    return receiver.calls.flatMap((call) => verify(secret, call).data.events)
  }
  return { receiver, received }
}

t.test('saves through the API reach a receiver, with who made them', async (t) => {
  const { received } = await listen(t, site)
  const metadata = { title: 'Owls', slug: 'owls', status: 'draft' }
  const { id } = (await site.post('/api/posts', { metadata })).json()
  await site.put(`/api/posts/${id}`, { metadata: { status: 'published' } })
  await site.delete(`/api/posts/${id}`)

  const actor = { kind: 'user', name: 'test-admin' }
  t.has(await received(5), [
    { type: 'document.created', actor, subject: { id, collection: 'posts', url: null } },
    { type: 'document.updated', actor, subject: { isPublic: true, wasPublic: false } },
    { type: 'document.published', actor, subject: { url: '/post/owls' } },
    { type: 'document.deleted', actor, subject: { formerUrl: '/post/owls' } },
    { type: 'document.unpublished', actor, subject: { id } },
  ])
})

t.test('a scheduled post is announced when it goes live, with no request', async (t) => {
  const { received } = await listen(t, site, ['document.published'])
  const clock = FakeTimers.install({ now: Date.now(), toFake: ['Date'] })
  t.teardown(() => clock.uninstall())
  const publishDate = new Date(Date.now() + 200).toISOString()
  const metadata = { title: 'Soon', slug: 'soon', status: 'published', publishDate }
  await site.post('/api/posts', { metadata })
  clock.tick(200)

  const [event] = await received(1)
  t.has(event, { actor: { kind: 'clock' }, subject: { url: '/post/soon', isPublic: true } })
  t.equal(event.at, publishDate)
})

t.test('many files that arrive on disk together are one call', async (t) => {
  const site = await openHookedSite(t, { batchSeconds: 2 })
  await site.app.history.catchUp()
  const { receiver, received } = await listen(t, site, ['document.created'])
  const ids = Array.from({ length: 250 }, (_, n) => `post-${n}`)
  const files = filesIn('pulled', Object.fromEntries(ids.map((id) => [id, {}])))
  for (const [path, text] of Object.entries(files)) await writeDeep(join(site.dir, path), text)
  await rename(join(site.dir, 'pulled'), site.pathOf('posts'))

  const events = await received(250)
  t.same(idsIn(events).sort(), ids.sort())
  t.same([...new Set(events.map(({ actor }) => actor.kind))], ['disk'])
  t.equal(receiver.calls.length, 1)
})
