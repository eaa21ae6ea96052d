import { readdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import FakeTimers from '@sinonjs/fake-timers'
import t from 'tap'
import { startSweeping } from '../../lib/state/sweeper.js'
import { openSite, PASSWORD, VISITOR } from '../support/site.js'
import {
  addUser,
  atOnce,
  bearer,
  countStatuses,
  fakeDate,
  login,
  MINUTE,
  outcome,
  rowsOf,
  signIn,
  statusOfMe,
  watchChecks,
  withHeaders,
  WRONG,
} from './support.js'

const REQUIRED = '400 Username and password are required'
const FAILED = '401 Invalid username or password'

t.test('login', async (t) => {
  const site = await openSite(t)
  await addUser(site, 'Zoé')
  const scenarios = [
    ['no body', undefined, REQUIRED],
    ['a bare string', 'Zoé', REQUIRED],
    ['null', null, REQUIRED],
    ['a list', [], REQUIRED],
    ['no password', { username: 'Zoé' }, REQUIRED],
    ['a blank name', { username: '  ', password: PASSWORD }, REQUIRED],
    ['a wrong type beside a missing field', { username: 7 }, REQUIRED],
    ['a wrong type', { username: 'Zoé', password: { $ne: '' } }, '400 Invalid data'],
    ['a wrong password', { username: 'Zoé', password: WRONG }, FAILED],
    ['a padded password', { username: 'Zoé', password: `${PASSWORD} ` }, FAILED],
    ['a password with no UTF-8 form', { username: 'Zoé', password: '\ud800\0' }, FAILED],
    ["an unknown name with someone's password", { username: 'x', password: PASSWORD }, FAILED],
    ['a name that goes on after a NUL', { username: 'Zoé\0x', password: PASSWORD }, FAILED],
    ['SQL', { username: "' or ''='", password: PASSWORD }, FAILED],
    ['the right password', { username: 'Zoé', password: PASSWORD, other: 1 }, '200'],
    ['another case and Unicode form', { username: ' ZOE\u0301 ', password: PASSWORD }, '200'],
  ]
  for (const [name, body, expected] of scenarios) {
    const options = withHeaders({ 'content-type': 'application/json' })
    t.equal(
      outcome(await site.post('/api/auth/login', JSON.stringify(body), options)),
      expected,
      name,
    )
  }
})

t.test('a login gives a new token, stored hashed, that lasts a day and a restart', async (t) => {
  const clock = fakeDate(t)
  const site = await openSite(t)
  const user = await addUser(site, 'owl')
  const response = await login(site, 'owl')
  const { token, ...rest } = response.json().data
  t.strictSame(rest, { user, expiresAt: Date.now() + 24 * 60 * MINUTE })
  t.match(token, /^[0-9a-f]{64}$/)
  t.not((await login(site, 'owl')).json().data.token, token)
  t.equal(response.headers['cache-control'], 'no-store')
  t.equal(response.headers['set-cookie'], undefined)

  await site.restart(async () => {
    const folder = join(site.dir, '.aerie')
    const files = (await readdir(folder)).filter((name) => name.startsWith('state.db'))
    const stored = await Promise.all(files.map((name) => readFile(join(folder, name), 'latin1')))
    t.ok(stored.join().includes(user.id))
    t.notOk(stored.join().includes(token))
    t.notOk(stored.join().includes(PASSWORD))
  })
  clock.tick(24 * 60 * MINUTE - 1)
  t.equal(await statusOfMe(site, bearer(token)), 200)
  clock.tick(1)
  t.equal(await statusOfMe(site, bearer(token)), 401)
  t.equal(outcome(await site.post('/api/auth/logout', {}, bearer(token))), '400 Invalid token')
})

t.test('expired rows are swept at a start, and live ones stay', async (t) => {
  const clock = fakeDate(t)
  const site = await openSite(t, { config: { sessionHours: 0.5 } })
  await addUser(site, 'owl')
  await signIn(site, 'owl')
  await login(site, 'nobody', WRONG)
  clock.tick(20 * MINUTE)
  const live = await signIn(site, 'owl')
  clock.tick(10 * MINUTE)
  await site.restart()
  t.equal((await rowsOf(site, 'sessions')).length, 1)
  t.same(await rowsOf(site, 'login_failures'), [])
  t.equal(await statusOfMe(site, live), 200)
})

t.test('sweeping repeats, outlives a failure, and stops', async (t) => {
  const clock = FakeTimers.install({ toFake: ['setInterval', 'clearInterval'] })
  t.teardown(() => clock.uninstall())
  const failures = []
  const stop = await startSweeping(
    () => Promise.reject(new Error('no disk')),
    (error) => failures.push(error),
  )
  clock.tick(20 * MINUTE)
  await stop()
  t.equal(failures.length, 3)
  t.equal(clock.countTimers(), 0)
})

t.test('logout ends one session', async (t) => {
  const site = await openSite(t)
  await addUser(site, 'owl')
  const [first, second] = [await signIn(site, 'owl'), await signIn(site, 'owl')]
  const logout = async (options) => outcome(await site.post('/api/auth/logout', undefined, options))
  t.equal(await logout(VISITOR), '400 No token provided')
  t.equal(await logout(bearer('0'.repeat(64))), '400 Invalid token')
  t.equal(await logout(first), '200')
  t.equal(await logout(first), '400 Invalid token')
  t.same([await statusOfMe(site, first), await statusOfMe(site, second)], [401, 200])
})

t.test('a password change', async (t) => {
  const site = await openSite(t)
  await addUser(site, 'owl')
  const [own, other] = [await signIn(site, 'owl'), await signIn(site, 'owl')]
  const required = '400 Current password and new password are required'
  const short = '400 Password must be at least 8 characters'
  const scenarios = [
    ['a visitor', {}, '401 Unauthorized', VISITOR],
    ['no new password', { currentPassword: PASSWORD }, required],
    ['no current password', { newPassword: 'short' }, required],
    ['a short one, before a wrong one', { currentPassword: WRONG, newPassword: '1234567' }, short],
    ['four emoji', { currentPassword: PASSWORD, newPassword: '🦉🦉🦉🦉' }, short],
    ['a number', { currentPassword: PASSWORD, newPassword: 12345678 }, '400 Invalid data'],
    [
      'a wrong one',
      { currentPassword: WRONG, newPassword: '12345678' },
      '403 Current password is incorrect',
    ],
    ['the right one', { currentPassword: PASSWORD, newPassword: '12345678' }, '200'],
  ]
  for (const [name, body, expected, options = own] of scenarios) {
    t.equal(outcome(await site.post('/api/auth/password', body, options)), expected, name)
  }
  t.same([await statusOfMe(site, own), await statusOfMe(site, other)], [200, 401])
  t.equal(outcome(await login(site, 'owl')), FAILED)
  t.equal(outcome(await login(site, 'owl', '12345678')), '200')
})

t.test('of simultaneous changes from one password, one wins', async (t) => {
  const site = await openSite(t)
  await addUser(site, 'owl')
  const own = await signIn(site, 'owl')
  const responses = await atOnce(3, (n) =>
    site.post(
      '/api/auth/password',
      { currentPassword: PASSWORD, newPassword: `password-${n}` },
      own,
    ),
  )
  t.same(countStatuses(responses), { 200: 1, 403: 2 })
  const winner = responses.findIndex(({ statusCode }) => statusCode === 200)
  t.equal(outcome(await login(site, 'owl', `password-${winner}`)), '200')
})

t.test('a password that changes during its check opens no session', async (t) => {
  const site = await openSite(t)
  const { id } = await addUser(site, 'owl')
  const verified = await site.app.users.verify({ username: 'owl' }, PASSWORD)
  await site.app.users.setPassword(id, 'a-new-password')
  await t.rejects(site.app.sessions.start(verified), { code: 'AERIE_LOGIN_FAILED' })
  t.same(await rowsOf(site, 'sessions'), [])
})

t.test('passwords are hashed with Argon2id at 64 MiB, 3 passes and 2 lanes', async (t) => {
  const site = await openSite(t, { config: { argon2: {} } })
  t.match(await site.app.passwords.hash(PASSWORD), /^\$argon2id\$v=19\$m=65536,t=3,p=2\$/)
})

t.test("an unknown name costs one check at the stored hashes' cost", async (t) => {
  const site = await openSite(t, { copy: 'aether-site' })
  const watch = watchChecks(site)
  await login(site, 'nobody', WRONG)
  t.equal(watch.hashes.length, 1)
  t.match(watch.hashes[0], '$m=65536,t=3,p=2$', 'not at the cheap cost that is configured here')
})

t.test('past the queue of password checks a login is refused, and not counted', async (t) => {
  const site = await openSite(t, { config: { passwordChecks: { concurrency: 1, queue: 2 } } })
  await addUser(site, 'owl')
  const watch = watchChecks(site)
  let release
  watch.held = new Promise((resolve) => (release = resolve))
  const pending = atOnce(5, () => login(site, 'owl', WRONG))
  while (watch.hashes.length < 5) await new Promise(setImmediate)
  release()

  const responses = await pending
  t.same(countStatuses(responses), { 401: 3, 429: 2 })
  const refused = responses.find(({ statusCode }) => statusCode === 429)
  t.equal(refused.json().code, 'AERIE_PASSWORD_QUEUE_FULL')
  t.has(refused.headers, { 'retry-after': '1', 'x-ratelimit-limit': '5' })
  t.equal((await login(site, 'owl', WRONG)).headers['x-ratelimit-remaining'], '1')
  t.same(await rowsOf(site, 'login_attempts'), [])
})
