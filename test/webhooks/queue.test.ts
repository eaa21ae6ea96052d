import { join } from 'node:path'
import t from 'tap'
import { openStateFile } from '../../lib/state/state-file.js'
import { AddressRules } from '../../lib/webhooks/address-rules.js'
import { queueBatch } from '../../lib/webhooks/batching.js'
import { Dispatcher } from '../../lib/webhooks/dispatcher.js'
import { claim, settle } from '../../lib/webhooks/leases.js'
import { fakeDate, rowsOf } from '../accounts/support.js'
import { becomes } from '../support/eventually.js'
import { addWebhook, eventAbout, idsIn, openHookedSite, startReceiver, verify } from './support.js'

const HOUR = 3600
const site = await openHookedSite(t, { retrySeconds: [0.01, HOUR], timeoutSeconds: 300 })
const record = (...events) => site.app.events.record(...events)
const numbers = (count) => Array.from({ length: count }, (_, n) => String(n))
const failing = (times) => (response, count) =>
  count <= times ? response.writeHead(503).end('Busy\0') : response.end('Thanks')
const hasAttempts = (t, hook, count) =>
  becomes(t, async () => (await hook.deliveries())[0]?.attempts.length, count)

/** Runs `work` on the site's State while no server is on it. */
function whileStopped(work) {
  return site.restart(async () => {
    const state = await openStateFile(join(site.dir, '.aerie/state.db'))
    await work(state).finally(() => state.destroy())
  })
}

t.test('a receiver that fails twice gets a signed call after a restart', async (t) => {
  const clock = fakeDate(t)
  const receiver = await startReceiver(t, failing(2))
  const hook = await addWebhook(t, site, receiver)
  await site.put('/api/settings', { 'títle ✓': 'Owls' })

  await hasAttempts(t, hook, 1)
  t.ok(verify(hook.secret, receiver.calls[0]))
  clock.tick(10)
  await hasAttempts(t, hook, 2)
  t.ok(verify(hook.secret, receiver.calls[1]))
  const [waiting] = await hook.deliveries()
  const wait = (Date.parse(waiting.nextAttemptAt) - Date.now()) / 1000
  t.ok(wait >= 0.8 * HOUR && wait <= HOUR, `the second wait is ${wait} s`)

  await site.restart(() => clock.tick(HOUR * 1000))
  const [delivery] = await hook.settled('delivered')
  t.match(verify(hook.secret, receiver.calls[2]), {
    type: 'settings.updated',
    timestamp: /^\d{4}-.*Z$/,
    data: {
      events: [{ actor: { kind: 'user', name: 'test-admin' }, subject: { keys: ['títle ✓'] } }],
    },
  })
  t.same(
    receiver.calls.map(({ headers }) => headers['webhook-id']),
    Array(3).fill(delivery.id),
  )
  t.equal(new Set(receiver.calls.map(({ body }) => body)).size, 1)
  const busy = {
    status: 503,
    error: 'The receiver answered 503.',
    answer: 'Busy\0',
    durationMs: Number,
  }
  t.match(delivery.attempts, [busy, busy, { status: 200, error: null, answer: 'Thanks' }])
})

t.test('calls that fail together are not tried again together', async (t) => {
  const clock = fakeDate(t)
  const receiver = await startReceiver(t, failing(Infinity))
  const hooks = []
  for (let n = 0; n < 3; n++) hooks.push(await addWebhook(t, site, receiver))
  await record(eventAbout('a'))
  for (const hook of hooks) await hasAttempts(t, hook, 1)
  clock.tick(10)
  for (const hook of hooks) await hasAttempts(t, hook, 2)
  const times = hooks.map(async (hook) => (await hook.deliveries())[0].nextAttemptAt)
  t.ok(new Set(await Promise.all(times)).size > 1)
})

t.test('a delivery fails when its schedule ends, and a ping at once', async (t) => {
  const receiver = await startReceiver(t, failing(Infinity))
  const hook = await addWebhook(t, site, receiver)
  await record(eventAbout('a'))
  await hasAttempts(t, hook, 2)
  await site.put(hook.path, { url: `${receiver.url}/mended` })
  const [delivery] = await hook.settled('failed')
  t.has(delivery, { nextAttemptAt: null, attempts: { length: 3 } })
  t.equal(receiver.calls[2].path, '/hook/mended', 'a new URL is tried without the wait')
  t.ok(site.log.some((line) => line.delivery === delivery.id))

  await site.post(`${hook.path}/ping`)
  t.equal((await hook.settled('failed', 'failed'))[0].attempts.length, 1)
})

t.test('a webhook gets the events that it asks for, from its creation on', async (t) => {
  await record(eventAbout('earlier'))
  const types = [
    'auth.signed_in',
    'document.created',
    'user.created',
    'media.deleted',
    'document.deleted',
  ]
  const scenarios = [
    [undefined, ['document.created', 'media.deleted', 'document.deleted']],
    [['document.*'], ['document.created', 'document.deleted']],
    [
      ['auth.*', 'media.deleted', 'media.*'],
      ['auth.signed_in', 'media.deleted'],
    ],
  ]
  const receivers = []
  for (const [events] of scenarios) {
    receivers.push(await startReceiver(t))
    await addWebhook(t, site, receivers.at(-1), { events })
  }
  await record(...types.map((type) => eventAbout(type, type)))
  for (const [n, [, expected]] of scenarios.entries()) {
    await becomes(t, () => idsIn(receivers[n].events()), expected)
    t.same(
      receivers[n].calls.map(({ type }) => type),
      ['batch'],
    )
  }
})

t.test('thousands of events arrive once, in order, in calls of a bounded size', async (t) => {
  const receiver = await startReceiver(t)
  await addWebhook(t, site, receiver)
  const huge = eventAbout('huge', 'document.updated', { title: 'é'.repeat(60_000) })
  await record(...numbers(3000).map((id) => eventAbout(id)), huge, eventAbout('last'))
  await receiver.hasEvents(3002)
  t.same(idsIn(receiver.events()), [...numbers(3000), 'huge', 'last'])
  const oversized = receiver.calls.filter(({ body }) => Buffer.byteLength(body) > 96 * 1024)
  t.same(
    oversized.map(({ data }) => idsIn(data.events)),
    [['huge']],
  )
  t.equal(receiver.calls.length, 6)
})

t.test('a silent receiver holds up no save, no other webhook and no shutdown', async (t) => {
  const [silent, healthy] = [await startReceiver(t, () => undefined), await startReceiver(t)]
  const hook = await addWebhook(t, site, silent)
  await addWebhook(t, site, healthy)
  for (const count of [1, 2, 3]) {
    t.equal((await site.put('/api/settings', { count })).statusCode, 200)
    await healthy.hasCalls(count)
  }
  await silent.hasCalls(1)

  await site.restart(() => (silent.answer = (response) => response.end()))
  const log = await hook.settled('delivered', 'delivered', 'delivered')
  t.equal(silent.calls[1].headers['webhook-id'], silent.calls[0].headers['webhook-id'])
  t.same(
    log.map(({ attempts }) => attempts.length),
    [1, 1, 1],
    'the broken-off call is no failure',
  )
})

t.test('a call whose process died is made again when its lease lapses', async (t) => {
  const receiver = await startReceiver(t)
  const hook = await addWebhook(t, site, receiver, { enabled: false })
  const clock = fakeDate(t)
  const settings = site.app.config.webhooks
  let lost
  receiver.answer = () => undefined
  await site.post(`${hook.path}/ping`)
  await receiver.hasCalls(1)
  await whileStopped(async (state) => {
    receiver.answer = (response) => response.end()
    lost = await claim(state, hook.id, settings)
    clock.tick(319_999)
    t.equal(await claim(state, hook.id, settings), undefined, 'the lease holds')
    clock.tick(1)
  })
  const [delivery] = await hook.settled('delivered')
  t.equal(delivery.id, lost.message.id)
  const late = { ...delivery.attempts[0], error: 'Late' }
  t.equal(await settle(site.app.database, lost, late, settings), undefined)
  t.same(await hook.deliveries(), [delivery], 'the former holder changes nothing')
})

t.test('several senders on one State send each event once, one call at a time', async (t) => {
  let [open, mostOpen] = [0, 0]
  const receiver = await startReceiver(t, (response) => {
    mostOpen = Math.max(mostOpen, ++open)
    for (const peer of peers) peer.wake()
    setTimeout(() => response.end(String(open--)), 10)
  })
  const hook = await addWebhook(t, site, receiver)
  const peers = []
  for (let n = 0; n < 2; n++) {
    const state = await openStateFile(join(site.dir, '.aerie/state.db'))
    const [settings, rules] = [site.app.config.webhooks, new AddressRules(['loopback'])]
    const peer = new Dispatcher({ state, settings, rules, log: site.app.log })
    t.teardown(() => peer.stop().then(() => state.destroy()))
    peers.push(peer)
    peer.start()
  }
  const title = 'x'.repeat(50_000)
  await record(...numbers(12).map((id) => eventAbout(id, 'document.updated', { title })))
  for (const peer of peers) peer.wake()
  await hook.settled(...Array(12).fill('delivered'))
  t.same(idsIn(receiver.events()), numbers(12))
  t.equal(mostOpen, 1)
})

t.test('batching', async (t) => {
  const clock = fakeDate(t)
  const site = await openHookedSite(t, { batchSeconds: HOUR })
  const receiver = await startReceiver(t)
  const hook = await addWebhook(t, site, receiver)
  const queue = (settings?) =>
    queueBatch(site.app.database, hook.id, { batchSeconds: 1, batchKb: 96, ...settings })
  const counts = async () => (await hook.deliveries()).map(({ eventCount }) => eventCount).reverse()

  await site.app.events.record(eventAbout('a'))
  clock.tick(999)
  await site.app.events.record(eventAbout('b'))
  t.equal(await queue(), Date.now() + 1000, 'each event starts the wait anew')
  clock.tick(1000)
  await queue()
  t.same(await counts(), [2])

  for (let n = 0; n < 11; n++) {
    await site.app.events.record(eventAbout('c'))
    await queue()
    clock.tick(500)
  }
  t.same(await counts(), [2, 11], 'a steady stream is held back for five seconds at most')

  await site.app.events.record(eventAbout('d'), eventAbout('unasked', 'user.created'))
  await site.put(hook.path, { events: ['user.*'] })
  await receiver.hasCalls(3)
  t.same(idsIn(receiver.calls[2].data.events), ['d'], 'a change does not reach back')

  await hook.settled('delivered', 'delivered', 'delivered')
  const [row] = await rowsOf(site, 'deliveries')
  const waiting = { ...row, status: 'pending', due_at: Date.now() + HOUR * 1000 }
  const backlog = numbers(1000).map((id) => ({ ...waiting, id, number: 10 + Number(id) }))
  await site.app.database.insertInto('deliveries').values(backlog).execute()
  await site.app.events.record(eventAbout('held', 'user.created'))
  await queue({ batchSeconds: 0 })
  t.equal((await hook.deliveries())[0].id, '999', 'behind a long queue, an event waits in the log')
  await site.app.database.deleteFrom('deliveries').where('id', '=', '0').execute()
  await queue({ batchSeconds: 0 })
  t.equal((await hook.deliveries())[0].type, 'user.created', 'until there is room')
})
