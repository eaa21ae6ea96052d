import t from 'tap'
import { networkOf } from '../../lib/accounts/network.js'
import { openSite, PASSWORD } from '../support/site.js'
import {
  addUser,
  atOnce,
  countStatuses,
  fakeDate,
  login,
  MINUTE,
  openPeer,
  outcome,
  rowsOf,
  signIn,
  statusOfMe,
  watchChecks,
  WRONG,
} from './support.js'

const locked = (minutes) => `429 Account temporarily locked. Try again in ${minutes} minutes.`

async function fail(site, name, times, options) {
  for (let n = 0; n < times; n++) await login(site, name, WRONG, options)
}

/** Status, attempts left, seconds until the count clears, and Retry-After. */
function standing({ statusCode, headers }) {
  const reset = headers['x-ratelimit-reset'] - Date.now() / 1000
  return [statusCode, Number(headers['x-ratelimit-remaining']), reset, headers['retry-after']]
}

for (const name of ['owl', 'unknown']) {
  t.test(`five failures lock the name "${name}" for 15 minutes`, async (t) => {
    const clock = fakeDate(t)
    const site = await openSite(t)
    await addUser(site, 'owl')
    for (const remaining of [4, 3, 2, 1, 0]) {
      clock.tick(14 * MINUTE)
      const response = await login(site, remaining % 2 ? name : ` ${name.toUpperCase()}`, WRONG)
      t.same(standing(response), [401, remaining, 900, undefined])
      t.equal(response.headers['x-ratelimit-limit'], '5')
    }
    t.equal(outcome(await login(site, name)), locked(15))

    clock.tick(3.5 * MINUTE)
    await site.restart()
    const refused = await login(site, name, WRONG)
    t.equal(outcome(refused), locked(12))
    t.same(standing(refused), [429, 0, 690, '690'], 'neither a restart nor an attempt moves it')

    clock.tick(11.5 * MINUTE - 1)
    t.equal(outcome(await login(site, name)), locked(1))
    clock.tick(1)
    t.same(standing(await login(site, name, WRONG)), [401, 4, 900, undefined])
  })
}

t.test('a good login, or 15 quiet minutes, clears the count', async (t) => {
  const clock = fakeDate(t)
  const site = await openSite(t)
  await addUser(site, 'owl')
  await fail(site, 'owl', 4)
  t.same(standing(await login(site, 'owl')), [200, 5, 0, undefined])
  await fail(site, 'owl', 4)
  clock.tick(15 * MINUTE)
  t.same(standing(await login(site, 'owl', WRONG)), [401, 4, 900, undefined])
})

t.test('a wrong current password counts, and the open session goes on', async (t) => {
  const site = await openSite(t, { config: { lockout: { attempts: 2, minutes: 3 } } })
  await addUser(site, 'owl')
  const own = await signIn(site, 'owl')
  const change = (currentPassword) =>
    site.post('/api/auth/password', { currentPassword, newPassword: '12345678' }, own)
  await fail(site, 'owl', 1)
  t.equal((await change(WRONG)).statusCode, 403)
  t.equal(outcome(await change(PASSWORD)), locked(3))
  t.equal(outcome(await login(site, 'owl')), locked(3))
  t.equal(await statusOfMe(site, own), 200)
})

t.test('no name affects another, or an address', async (t) => {
  const site = await openSite(t, { config: { lockout: { addressFailures: 40 } } })
  await addUser(site, 'owl')
  await addUser(site, 'hawk')
  await fail(site, 'owl', 5)
  for (const name of ['owl_time', '__proto__', 'hawk\0', 'network:127.0.0.1']) {
    await fail(site, name, 4)
    t.equal((await login(site, name, WRONG)).statusCode, 401, JSON.stringify(name))
  }
  t.equal((await login(site, 'owl')).statusCode, 429)
  t.equal((await login(site, 'hawk')).statusCode, 200)
})

t.test('a huge name takes no more room than any other', async (t) => {
  const site = await openSite(t)
  await addUser(site, 'owl')
  t.equal((await login(site, `a${'\u0301\u0323'.repeat(500_000)}`, WRONG)).statusCode, 401)
  const sizes = (await rowsOf(site, 'login_failures')).map(({ subject }) => subject.length)
  t.same(sizes, [64, 64])
})

for (const servers of [1, 2]) {
  async function openServers(t) {
    const sites = [await openSite(t)]
    if (servers === 2) sites.push(await openPeer(t, sites[0]))
    await addUser(sites[0], 'owl')
    return sites
  }

  t.test(`of 20 simultaneous wrong guesses at ${servers} server(s), 5 are checked`, async (t) => {
    const sites = await openServers(t)
    const watches = sites.map(watchChecks)
    const responses = await atOnce(20, (n) => login(sites[n % servers], 'owl', WRONG))
    t.same(countStatuses(responses), { 401: 5, 429: 15 })
    t.equal(watches.flatMap(({ hashes }) => hashes).length, 5)
  })

  t.test(`100 simultaneous good logins at ${servers} server(s) all succeed`, async (t) => {
    const sites = await openServers(t)
    await fail(sites[0], 'owl', 4)
    const responses = await atOnce(100, (n) => login(sites[n % servers], 'owl'))
    t.same(countStatuses(responses), { 200: 100 })
  })
}

t.test('attempts whose process died give up their places', async (t) => {
  const clock = fakeDate(t)
  const site = await openSite(t)
  await addUser(site, 'owl')
  const watch = watchChecks(site)
  watch.held = new Promise(() => {})
  void atOnce(5, () => login(site, 'owl'))
  while (watch.hashes.length < 5) await new Promise(setImmediate)
  await site.restart()
  const waiting = login(site, 'owl')
  clock.tick(30_000)
  t.equal(outcome(await waiting), '200')
})

t.test('failures from one address', async (t) => {
  const clock = fakeDate(t)
  const site = await openSite(t, { config: { lockout: { addressFailures: 3 } } })
  await addUser(site, 'owl')
  const from = (remoteAddress) => ({ remoteAddress })

  for (const n of [1, 2, 3, 4]) {
    await login(site, `slow-${n}`, WRONG, from('192.0.2.1'))
    clock.tick(10 * MINUTE)
  }
  t.equal(outcome(await login(site, 'owl', PASSWORD, from('192.0.2.1'))), '200', 'do not add up')

  await login(site, 'first', WRONG, from('2001:db8::1'))
  await login(site, 'owl', PASSWORD, from('2001:db8::1'))
  clock.tick(5 * MINUTE)
  const responses = await atOnce(10, (n) => login(site, `name-${n}`, WRONG, from(`2001:db8::${n}`)))
  t.same(countStatuses(responses), { 401: 2, 429: 8 }, 'count across a /64 and a good login')

  const refused = await login(site, 'owl', PASSWORD, from('2001:db8::ff'))
  t.equal(
    outcome(refused),
    '429 Too many failed logins from this address: the limit is 3. Try again in 15 minutes.',
  )
  t.same(standing(refused), [429, 5, 0, '900'])
  t.equal(outcome(await login(site, 'owl', PASSWORD, from('2001:db8:0:1::1'))), '200')
  clock.tick(15 * MINUTE)
  t.equal(outcome(await login(site, 'owl', PASSWORD, from('2001:db8::1'))), '200')
})

for (const [trustedProxies, status] of [
  [[], 429],
  [['127.0.0.1'], 401],
]) {
  t.test(`X-Forwarded-For with the trusted proxies [${trustedProxies}]`, async (t) => {
    const site = await openSite(t, { config: { trustedProxies, lockout: { addressFailures: 1 } } })
    const via = (address) => ({ headers: { 'x-forwarded-for': address } })
    await login(site, 'one', WRONG, via('192.0.2.1'))
    t.equal((await login(site, 'two', WRONG, via('192.0.2.2'))).statusCode, status)
  })
}

t.test('the network of an address', async (t) => {
  const scenarios = [
    ['192.0.2.1', '192.0.2.1'],
    ['192.0.2.1:4711', '192.0.2.1'],
    ['::ffff:192.0.2.1', '192.0.2.1'],
    ['::1', '0:0:0:0::/64'],
    ['2001:0DB8:0:1:2:3:4:5', '2001:db8:0:1::/64'],
    ['2001:db8::1:2:3:4:5', '2001:db8:0:1::/64'],
    ['[2001:db8::1]:443', '2001:db8:0:0::/64'],
    ['fe80::1%eth0', 'fe80:0:0:0::/64'],
    ['unknown', 'unknown'],
    [undefined, ''],
  ]
  for (const [address, network] of scenarios) t.equal(networkOf(address), network, address)
})
