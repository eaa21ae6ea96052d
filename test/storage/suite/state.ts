import { Lockouts } from '../../../lib/accounts/lockouts.js'
import { Sessions } from '../../../lib/accounts/sessions.js'
import { Tokens } from '../../../lib/accounts/tokens.js'
import { Users } from '../../../lib/accounts/users.js'
import { searchEvents } from '../../../lib/events/audit-search.js'
import { EventLog, lastEventNumber } from '../../../lib/events/event-log.js'
import { trimEvents } from '../../../lib/events/retention.js'
import { storeDifferences } from '../../../lib/history/differences.js'
import { PendingEdits } from '../../../lib/history/pending-edits.js'
import { listRevisions, readRevision } from '../../../lib/history/revisions.js'
import { listTrash, purgeTrash } from '../../../lib/history/trash-rows.js'
import { exclusively } from '../../../lib/state/exclusively.js'
import { readFact, writeFact } from '../../../lib/state/facts.js'
import { AddressRules } from '../../../lib/webhooks/address-rules.js'
import { queueBatch } from '../../../lib/webhooks/batching.js'
import { claim, settle } from '../../../lib/webhooks/leases.js'
import { Webhooks } from '../../../lib/webhooks/webhooks.js'

const atOnce = (count, work) => Promise.all(Array.from({ length: count }, (_, n) => work(n)))
const actor = { kind: 'user', name: 'ann' }
const eventAbout = (id) => ({ type: 'document.updated', actor, subject: { id } })

const headOf = (digest) => ({
  ...{ document_id: 'a', collection: 'posts', path: 'posts/a.md', slug: 'a', title: 'A', digest },
  ...{ public_address: null, is_public: 0 },
})

/** What State must do on each database, through the code that uses it. `open` gives a new one. */
export async function testState(t, open) {
  t.test('holders of a lock take turns, and one that fails stores nothing', async (t) => {
    const state = await open(t)
    const add = (n) =>
      exclusively(state, 'count', async (transaction) => {
        const before = Number((await readFact(transaction, 'last-event-at-trim')) ?? 0)
        await writeFact(transaction, 'last-event-at-trim', String(before + 1))
        if (n % 10 === 0) throw new Error('Refused')
      }).catch(({ message }) => message)
    t.equal((await atOnce(30, add)).filter((outcome) => outcome === 'Refused').length, 3)
    t.equal(await readFact(state, 'last-event-at-trim'), '27')
  })

  t.test('a name has one user, whose sessions go with them', async (t) => {
    const state = await open(t)
    const users = new Users(state, { hash: async (password) => password, verify: async () => true })
    const create = (n) => users.create({ username: n % 2 ? 'Åsa' : 'åsa', password: 'long-enough' })
    const made = (await atOnce(6, (n) => create(n).catch(() => undefined))).filter(Boolean)
    t.strictSame(await users.list(), made)
    t.equal(made.length, 1)
    t.equal(await users.findByName('\0'), undefined)

    const sessions = new Sessions(state, 1)
    const { token } = await sessions.start(await users.verify({ username: 'ÅSA' }, ''))
    t.strictSame(await sessions.userOf(token), made[0])
    await users.remove(made[0].id)
    t.strictSame(await state.selectFrom('sessions').selectAll().execute(), [])
  })

  t.test('no more guesses are checked than the lockout allows', async (t) => {
    const lockouts = new Lockouts(await open(t), { attempts: 3, minutes: 1, addressFailures: 100 })
    let checks = 0
    const guess = () =>
      lockouts.attempt({ username: 'ann', address: '127.0.0.1' }, async () => void checks++)
    const outcomes = await atOnce(10, () => guess().catch(({ statusCode }) => statusCode))
    t.strictSame([checks, outcomes.filter((status) => status === 429).length], [3, 7])
  })

  t.test('a token keeps its times', async (t) => {
    const tokens = new Tokens(await open(t), t.error)
    const expiresAt = '2099-01-01T00:00:00.001Z'
    const { token, id } = await tokens.create({ name: 'ci', scopes: ['media:read'], expiresAt })
    t.match(await tokens.use(token), { id, expiresAt })
    t.match(await tokens.revoke(id), { lastUsedAt: /^20\d\d-/ })
    t.equal(await tokens.use(token), undefined)
  })

  t.test('events are numbered without gaps, paged, and trimmed', async (t) => {
    const state = await open(t)
    const events = await EventLog.open(state, console)
    await atOnce(12, (n) => events.record(eventAbout(n === 0 ? 'nul\0' : `id-${n}`)))
    const first = await searchEvents(state, { limit: 7, type: 'document' })
    const rest = await searchEvents(state, { cursor: first.meta.nextCursor, actor: 'ann' })
    const numbers = [...first.data, ...rest.data].map(({ number }) => number)
    t.strictSame(numbers, [12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1])
    t.strictSame((await searchEvents(state, { subject: 'nul\0' })).data[0].subject, { id: 'nul\0' })

    await trimEvents(state, -1)
    t.strictSame([(await searchEvents(state, {})).data, await lastEventNumber(state)], [[], 12])
  })

  t.test('revisions and the trash keep any bytes', async (t) => {
    const state = await open(t)
    const store = (difference) =>
      storeDifferences(state, [{ actor, ...difference }], { basePath: '', mostRevisions: 2 })
    const bytes = Buffer.from([0, 255, 92, 120, 39])
    await store({ after: headOf('1'), bytes: Buffer.from('One') })
    await store({ before: headOf('1'), after: headOf('2'), bytes: Buffer.from('Two') })
    await store({ before: headOf('2'), after: headOf('3'), bytes })
    await t.rejects(store({ before: headOf('2'), after: headOf('4'), bytes }), /meanwhile/)
    t.strictSame(
      (await listRevisions(state, 'a')).map(({ number }) => number),
      [3, 2],
    )
    t.strictSame((await readRevision(state, 'a', 3)).bytes, bytes)

    await store({ before: headOf('3') })
    const trash = (query) => listTrash(state, query, { kinds: ['document'], keptMs: 60_000 })
    t.match(await trash({}), { total: 1, items: [{ itemId: 'a', deletedBy: actor }] })
    t.equal((await trash({ itemId: 'b\0' })).total, 0)
    await purgeTrash(state, await state.selectFrom('trash').selectAll().execute())
    t.strictSame(await listRevisions(state, 'a'), [])
  })

  t.test('of pending edits from one version, one is kept', async (t) => {
    const edits = new PendingEdits(await open(t), 1000)
    const document = { id: 'a', digest: '1' }
    const put = (n) => edits.put(document, { draft: { content: `\0${n}` }, actor, replaces: 0 })
    const [kept, ...others] = (await atOnce(5, (n) => put(n).catch(() => undefined))).filter(
      Boolean,
    )
    t.strictSame([await edits.find(document), others], [kept, []])
    await edits.drop(document, kept.version)
    t.notOk(await edits.exists(document))
  })

  t.test('an event is queued once, and its delivery has one sender', async (t) => {
    const state = await open(t)
    const settings = {
      batchSeconds: 0,
      batchKb: 96,
      timeoutSeconds: 5,
      retrySeconds: [],
      keptDeliveries: 5,
    }
    const rules = new AddressRules(['loopback'])
    const webhooks = new Webhooks({ state, settings, rules, onDue() {} })
    const webhook = await webhooks.create({ url: 'http://127.0.0.1:9/' })
    await (await EventLog.open(state, console)).record(eventAbout('a'), eventAbout('b'))
    await atOnce(4, () => queueBatch(state, webhook.id, settings))
    const claims = (await atOnce(4, () => claim(state, webhook.id, settings))).filter(Boolean)
    t.equal(claims.length, 1)
    t.equal(await settle(state, claims[0], { status: 200, error: null }, settings), 'delivered')
    const { data } = await webhooks.deliveries.list(webhook, {})
    t.strictSame(
      data.map(({ eventCount }) => eventCount),
      [2],
    )
  })
}
