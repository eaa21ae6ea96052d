import { join } from 'node:path'
import { Kysely } from 'kysely'
import t from 'tap'
import { searchEvents } from '../../lib/events/audit-search.js'
import { trimEvents } from '../../lib/events/retention.js'
import { Connection } from '../../lib/sqlite/connection.js'
import { sqliteDialect } from '../../lib/state/sqlite-dialect.js'
import { fakeDate, rowsOf } from '../accounts/support.js'
import { openSite } from '../support/site.js'
import { eventAbout, idsIn, startReceiver } from '../webhooks/support.js'

const DAY = 86_400_000
const clock = fakeDate(t)
const webhooks = { allowedAddresses: ['loopback'], batchSeconds: 3600 }
const site = await openSite(t, { config: { auditDays: 10, sessionHours: 10_000, webhooks } })
const record = (...events) => site.app.events.record(...events)
const search = async (query) => (await site.get(`/api/audit?${query}`)).json()

await site.headersFor('admin')
for (const event of [
  { ...eventAbout('a', 'document.created'), actor: { kind: 'user', name: "o'wl%" } },
  { ...eventAbout('b', 'media.created'), actor: { kind: 'token', name: 'ci' } },
  eventAbout('a', 'document.deleted'),
  eventAbout('c', 'theme.deleted'),
]) {
  clock.tick(DAY)
  await record(event)
}

t.test('filters combine, newest first', async (t) => {
  const scenarios = {
    '': [5, 4, 3, 2, 1],
    'type=&actor=&since=': [5, 4, 3, 2, 1],
    'type=document': [4, 2],
    'type=document.*,media.created': [4, 3, 2],
    "actor=o'wl%25": [2],
    'actor=%25': [],
    'actor=ci%00': [],
    'actorKind=disk': [5, 4],
    'subject=a': [4, 2],
    'subject=a&actorKind=disk': [4],
    'since=2030-01-03&until=2030-01-05T00:00:00Z': [4, 3],
    [`until=2030-01-05&cursor=${Date.UTC(2030, 0, 3)}-3`]: [2, 1],
    [`until=2030-01-03&cursor=${Date.UTC(2030, 0, 5)}-5`]: [2, 1],
    'until=2030-01-02T01:00:00%2B01:00': [1],
  }
  for (const [query, numbers] of Object.entries(scenarios)) {
    t.strictSame(
      (await search(query)).data.map(({ number }) => number),
      numbers,
      query,
    )
  }
  t.strictSame(await search('subject=b'), {
    success: true,
    data: [
      {
        number: 3,
        type: 'media.created',
        at: '2030-01-03T00:00:00.000Z',
        actor: { kind: 'token', name: 'ci' },
        subject: { id: 'b' },
      },
    ],
    meta: { limit: 50, nextCursor: null },
  })
})

t.test('a wrong parameter is named', async (t) => {
  for (const query of [
    'type=doc',
    'since=soon',
    'until=2030-13-45',
    'cursor=1',
    'limit=0',
    'limit=101',
    'actorKind=cat',
    'user=owl',
    'actor=a&actor=b',
  ]) {
    t.equal((await search(query)).details?.[0].field, query.split('=')[0], query)
  }
})

t.test('pages neither skip nor repeat while events arrive', async (t) => {
  const ids = Array.from({ length: 250 }, (_, n) => String(n))
  await record(...ids.map((id) => eventAbout(id)))
  const seen = []
  for (let cursor = ''; cursor !== null;) {
    const { data, meta } = await search(`type=document.updated&limit=50&cursor=${cursor}`)
    t.equal(data.length, 50)
    seen.push(...idsIn(data))
    cursor = meta.nextCursor
    await record(eventAbout('later'))
  }
  t.strictSame(seen, ids.toReversed())
})

t.test('a page at any depth is found through an index, with no sorting', async (t) => {
  const connection = new Connection(join(site.dir, '.aerie/state.db'))
  t.teardown(() => connection.close())
  const queries = []
  const state = new Kysely({
    dialect: sqliteDialect(connection),
    log: ({ query }) => queries.push(query),
  })
  const filters = [
    {},
    { type: 'user.created' },
    { actor: 'a' },
    { actorKind: 'disk' },
    { subject: 'a' },
    { since: '2030-01-01' },
  ]
  for (const filter of filters) {
    await searchEvents(state, { ...filter, cursor: '5-5' })
    const { sql, parameters } = queries.at(-1)
    const plan = connection.all(`explain query plan ${sql}`, parameters).map(({ detail }) => detail)
    t.match(plan.join('\n'), /^SEARCH events USING INDEX .*\(.*\bat\b.*$/)
  }
})

t.test(
  'old events go, except what a webhook has yet to queue, and no number returns',
  async (t) => {
    const numbers = async () => (await rowsOf(site, 'events')).map(({ number }) => number)
    await site.restart(() => clock.tick(9 * DAY))
    t.equal(Math.min(...(await numbers())), 4, 'the start trims')

    const { url } = await startReceiver(t)
    await record(...Array(2500).fill(eventAbout('many')))
    await site.app.webhooks.create({ url, enabled: false })
    const { id } = await site.app.webhooks.create({ url })
    const last = Math.max(...(await numbers()))
    await record(eventAbout('unqueued'))
    // Less than the batch's wait, so that the webhook cannot move on in the meantime.
    clock.tick(60_000)
    await trimEvents(site.app.database, 1 / DAY)
    t.same(await numbers(), [last + 1])

    await site.app.webhooks.remove(id)
    await trimEvents(site.app.database, 1 / DAY)
    t.same(await numbers(), [])
    await site.restart()
    await record(eventAbout('next'))
    t.same(await numbers(), [last + 2])
  },
)
