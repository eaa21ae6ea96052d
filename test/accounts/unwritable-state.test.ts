import { setImmediate as nextTurn } from 'node:timers/promises'
import FakeTimers from '@sinonjs/fake-timers'
import { sql } from 'kysely'
import t from 'tap'
import { filesIn } from '../support/documents.js'
import { addWebhook, eventAbout, openHookedSite, startReceiver } from '../webhooks/support.js'
import { atOnce, bearer, countStatuses, login, MINUTE } from './support.js'

const files = filesIn('posts', { owls: {} })
const setReadOnly = (site, value) =>
  sql.raw(`pragma query_only = ${value}`).execute(site.app.database)
const complaintsOf = (site) => site.log.filter(({ level }) => level >= 40).map(({ msg }) => msg)

function fakeTime(t) {
  const toFake = ['Date', 'performance', 'setTimeout', 'clearTimeout', 'setInterval']
  const clock = FakeTimers.install({ now: Date.now(), toFake: [...toFake, 'clearInterval'] })
  t.teardown(() => clock.uninstall())
  return clock
}

t.test('sessions and tokens go on reading, and no use floods the log', async (t) => {
  const site = await openHookedSite(t, {}, { files })
  const scopes = ['content:read', 'media:read']
  const { token } = (await site.post('/api/tokens', { name: 'ci', scopes })).json().data
  await setReadOnly(site, true)

  const paths = ['users', 'users/me', 'auth/session', 'tokens', 'webhooks', 'audit', 'settings']
  const content = ['posts', 'posts/owls', 'posts/owls/revisions', 'trash', 'media', 'problems']
  for (const path of [...paths, ...content]) {
    t.equal((await site.get(`/api/${path}`)).statusCode, 200, path)
  }
  t.equal((await site.get('/post/owls')).statusCode, 200)
  for (let round = 0; round < 2; round++) {
    const responses = await atOnce(10, () => site.get('/api/posts/owls', bearer(token)))
    t.same(countStatuses(responses), { 200: 10 })
  }
  t.same(complaintsOf(site), ['The use of a token could not be noted'])

  const guesses = [await login(site, 'test-admin'), await login(site, 'test-admin', 'wrong')]
  t.match(guesses[0].json(), { error: 'read-only' })
  t.equal(guesses[1].body, guesses[0].body, 'a guess that cannot be counted is not checked')
  await setReadOnly(site, false)
})

t.test('background work waits without a flood, and catches up afterwards', async (t) => {
  const receiver = await startReceiver(t)
  const clock = fakeTime(t)
  const site = await openHookedSite(t, {}, { files })
  await addWebhook(t, site, receiver)
  await site.app.events.record(eventAbout('waiting'))
  await setReadOnly(site, true)

  let writes = 0
  const { database } = site.app
  const transaction = database.transaction.bind(database)
  database.transaction = () => ++writes && transaction()
  await clock.tickAsync(11 * MINUTE)
  t.ok(writes > 10 && writes < 60, `${writes} writes were tried in 11 minutes`)
  const complaints = complaintsOf(site)
  t.ok(complaints.some((sentence) => sentence.startsWith('Webhooks could not be served')))
  t.ok(complaints.includes('Expired sessions could not be removed'))
  t.same(complaints, [...new Set(complaints)], 'each is made once')

  await site.app.events.report(eventAbout('lost'))
  t.match(site.log.at(-1), { level: 50, events: [{ subject: { id: 'lost' } }] })

  await setReadOnly(site, false)
  await clock.tickAsync(15_000)
  while (receiver.calls.length === 0) await nextTurn()
  t.match(receiver.events(), [{ subject: { id: 'waiting' } }])
})
