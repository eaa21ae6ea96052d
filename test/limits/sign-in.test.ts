import t from 'tap'
import { ConfigValues } from '../../schemas/config.js'
import { ADMIN, startServer } from '../support/process.js'
import { makeSiteFolder } from '../support/site.js'

const [AT_ONCE, QUEUE, MIB_EACH, ADDRESS_FAILURES] = [2, 32, 64, 100]
const CAPPED = { timeout: 120_000, skip: process.platform !== 'linux' && 'Only Linux tells memory' }

/** Each guess is at another name, so that no name's lockout comes first. */
async function guess(server, count, prefix) {
  const names = Array.from({ length: count }, (_, n) => `${prefix}-${n}`)
  const answers = await Promise.all(
    names.map((username) => server.signIn({ username, password: 'wrong' })),
  )
  const withStatus = (wanted) => answers.filter(({ status }) => status === wanted)
  return { checked: withStatus(401), refused: withStatus(429) }
}

t.test('by default, at least as many may wait as below', async (t) => {
  t.ok(ConfigValues.properties.passwordChecks.properties.queue.default >= QUEUE)
})

t.test('password checks at 64 MiB each', CAPPED, async (t) => {
  const env = {
    AERIE_ARGON2_MEMORY_KB: String(MIB_EACH * 1024),
    // One pass and a short queue keep the test cheap.
    AERIE_ARGON2_PASSES: '1',
    AERIE_PASSWORD_CHECKS_QUEUE: String(QUEUE),
    // More threads than checks, or Node's four would be the limit.
    UV_THREADPOOL_SIZE: '16',
    AERIE_LOCKOUT_ADDRESS_FAILURES: '1000',
  }
  const server = await startServer(t, await makeSiteFolder(t), { env })
  // The sign-in at the start has already taken one check's memory.
  const cap = server.peakMegabytes() + AT_ONCE * MIB_EACH

  const under = await guess(server, AT_ONCE + QUEUE, 'under')
  t.equal(under.checked.length, AT_ONCE + QUEUE, 'a full queue is served')

  const over = await guess(server, 200, 'over')
  t.equal(over.checked.length + over.refused.length, 200, 'far more are all answered')
  t.ok(over.checked.length >= AT_ONCE + QUEUE, `${over.checked.length} of them are checked`)
  t.same(
    [
      ...new Set(
        over.refused.map(({ error, headers }) => `${headers.get('retry-after')} ${error}`),
      ),
    ],
    ['1 Too many password checks: at most 32 may wait. Try again in a moment.'],
  )
  t.equal((await server.signIn()).status, 200)
  const peak = server.peakMegabytes()
  t.ok(peak < cap, `the peak of ${peak} MB is below ${cap}`)
})

t.test('failures from one address', CAPPED, async (t) => {
  const server = await startServer(t, await makeSiteFolder(t), {
    env: { AERIE_TRUSTED_PROXIES: '127.0.0.1' },
  })
  const cap = server.peakMegabytes() + 100

  const under = [await guess(server, 50, 'a'), await guess(server, ADDRESS_FAILURES - 51, 'b')]
  t.equal(under.flatMap(({ checked }) => checked).length, ADDRESS_FAILURES - 1)
  t.equal((await server.signIn()).status, 200, 'one short of the limit, a user signs in')

  const over = await guess(server, 200, 'over')
  t.same([over.checked.length, over.refused.length], [1, 199])
  const refusals = [...over.refused, await server.signIn()].map(({ error }) => error)
  t.same(
    [...new Set(refusals)],
    ['Too many failed logins from this address: the limit is 100. Try again in 15 minutes.'],
  )

  const elsewhere = { token: null, headers: { 'x-forwarded-for': '192.0.2.1' } }
  t.equal((await server.post('/api/auth/login', ADMIN, elsewhere)).status, 200)
  t.equal((await server.get('/api/users/me')).status, 200, 'an open session goes on')
  const peak = server.peakMegabytes()
  t.ok(peak < cap, `the peak of ${peak} MB is below ${cap}`)
})
