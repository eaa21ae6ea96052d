import t from 'tap'
import { EDITOR, openSite, PASSWORD, VISITOR } from '../support/site.js'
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
} from './support.js'

const REQUIRED = '400 Username, password, and email are required'
const SHORT = '400 Password must be at least 8 characters'
const TAKEN = '409 Username or email already exists'
const MALFORMED = (field) => `400 ${field} must be 1 to 254 characters, with no control characters`
const NEW_USER = { username: 'hawk', email: 'hawk@test.example', password: PASSWORD }

t.test('only an admin manages users, and is asked before anything else', async (t) => {
  const site = await openSite(t)
  const { id } = (await site.get('/api/users/me', EDITOR)).json().data
  const headers = { 'content-type': 'application/json' }
  for (const route of ['GET ', 'POST ', `GET /${id}`, `PUT /${id}`, `DELETE /${id}`, 'PUT /x']) {
    const [method, path] = route.split(' ')
    const send = (who) => site.request(method, `/api/users${path}`, '{', { ...who, headers })
    t.equal(outcome(await send(VISITOR)), '401 Unauthorized', route)
    t.equal(outcome(await send(EDITOR)), '403 Forbidden', route)
  }
})

t.test('create refuses', async (t) => {
  const site = await openSite(t)
  await addUser(site, 'Straße')
  const scenarios = [
    ['no name', { username: undefined }, REQUIRED],
    ['a blank email', { email: ' ' }, REQUIRED],
    ['a missing field, before all else', { password: null, role: 'owner', email: 5 }, REQUIRED],
    ['a short password, before the role', { password: '1234567', role: 'owner' }, SHORT],
    ['a role, before a conflict', { role: 'Admin', username: 'Straße' }, '400 Invalid role'],
    ['a role that is not text', { role: ['admin'] }, '400 Invalid role'],
    ['a name that is not text', { username: 5 }, '400 Invalid data'],
    ['a NUL', { username: 'Straße\0' }, MALFORMED('Username')],
    ['a long name', { username: 'a'.repeat(255) }, MALFORMED('Username')],
    ['a line break', { email: 'a@test.example\nBcc: b' }, MALFORMED('Email')],
    ['a taken name', { username: ' STRASSE ' }, TAKEN],
    ['a taken email', { email: 'straße@TEST.example' }, TAKEN],
  ]
  for (const [name, fields, expected] of scenarios) {
    t.equal(outcome(await site.post('/api/users', { ...NEW_USER, ...fields })), expected, name)
  }
  t.equal((await site.app.users.list()).length, 2, 'nobody was added')
})

t.test('create trims, sets no other field, and lists oldest first', async (t) => {
  fakeDate(t)
  const site = await openSite(t)
  const body = { ...NEW_USER, username: ' Hawk ', id: 'mine', createdAt: '2000-01-01', role: '' }
  const response = await site.post('/api/users', body)
  const { id, ...user } = response.json().data
  const now = new Date().toISOString()
  t.equal(response.statusCode, 201)
  t.match(id, /^[0-9a-f]{32}$/)
  t.strictSame(user, {
    username: 'Hawk',
    email: NEW_USER.email,
    role: 'editor',
    createdAt: now,
    updatedAt: now,
  })
  t.strictSame((await site.get(`/api/users/${id}`)).json().data, { id, ...user })

  for (const name of ['c', 'a', 'b']) await addUser(site, name)
  const names = (await site.get('/api/users')).json().data.map(({ username }) => username)
  t.same(names, ['test-admin', 'Hawk', 'c', 'a', 'b'], 'also within one millisecond')
})

t.test('of simultaneous creates at two servers, one wins', async (t) => {
  const first = await openSite(t)
  const sites = [first, await openPeer(t, first)]
  const admin = { ...VISITOR, headers: await first.headersFor('admin') }
  const responses = await atOnce(8, (n) =>
    sites[n % 2].post('/api/users', { ...NEW_USER, email: `${n}@test.example` }, admin),
  )
  t.same(countStatuses(responses), { 201: 1, 409: 7 })
})

t.test('update refuses', async (t) => {
  const site = await openSite(t)
  const owl = await addUser(site, 'owl')
  const admin = (await site.get('/api/users/me')).json().data
  const scenarios = [
    ['an unknown id, before all else', 'x', { password: 'short', email: 5 }, '404 User not found'],
    ['an id with a NUL', `${owl.id}%00`, {}, '404 User not found'],
    ['a short password', owl.id, { password: 'short', email: 5 }, SHORT],
    ['a role', owl.id, { role: 'owner' }, '400 Invalid role'],
    ['an email that is not text', owl.id, { email: 5 }, '400 Invalid data'],
    ['a taken name', owl.id, { username: 'TEST-ADMIN', password: 'a-new-password' }, TAKEN],
    ['a conflict, before the last admin', admin.id, { email: owl.email, role: 'editor' }, TAKEN],
    ['the last admin', admin.id, { role: 'editor' }, '400 Cannot demote the last admin user'],
  ]
  for (const [name, id, body, expected] of scenarios) {
    t.equal(outcome(await site.put(`/api/users/${id}`, body)), expected, name)
  }
  t.same(await site.app.users.list(), [owl, admin])
  t.equal(outcome(await login(site, 'owl')), '200')
})

t.test('update changes what was sent, and open sessions see it', async (t) => {
  const clock = fakeDate(t)
  const site = await openSite(t)
  const owl = await addUser(site, 'owl')
  const session = await signIn(site, 'owl')
  clock.tick(MINUTE)
  const changes = { username: 'Owl', role: 'admin', email: ' ', password: null, id: 'mine' }
  const expected = { ...owl, username: 'Owl', role: 'admin', updatedAt: new Date().toISOString() }
  t.strictSame((await site.put(`/api/users/${owl.id}`, changes)).json().data, expected)
  t.strictSame((await site.get('/api/users/me', session)).json().data, expected)
  t.equal(outcome(await site.get('/api/users', session)), '200')
})

t.test('a new password ends every session but the one that set it', async (t) => {
  const site = await openSite(t)
  const { id } = await addUser(site, 'owl', { role: 'admin' })
  const [own, other] = [await signIn(site, 'owl'), await signIn(site, 'owl')]
  await site.put(`/api/users/${id}`, { password: 'set-by-myself' }, own)
  t.same([await statusOfMe(site, own), await statusOfMe(site, other)], [200, 401])
  await site.put(`/api/users/${id}`, { password: 'set-by-another' })
  t.same([await statusOfMe(site, own), await statusOfMe(site)], [401, 200])
  t.equal(outcome(await login(site, 'owl', 'set-by-another')), '200')
})

t.test('delete', async (t) => {
  const site = await openSite(t)
  const owl = await addUser(site, 'owl')
  const session = await signIn(site, 'owl')
  const admin = (await site.get('/api/users/me')).json().data
  t.equal(
    outcome(await site.delete(`/api/users/${admin.id}`)),
    '400 Cannot delete your own account',
  )
  t.equal(outcome(await site.delete('/api/users/x')), '404 User not found')
  await t.rejects(site.app.users.remove(admin.id), { message: 'Cannot delete the last admin user' })

  const headers = { 'content-type': 'application/json' }
  const response = await site.request('DELETE', `/api/users/${owl.id}`, `"${admin.id}"`, {
    headers,
  })
  t.strictSame(response.json(), { success: true })
  t.same(await site.app.users.list(), [admin], 'the id comes from the URL')
  t.equal(await statusOfMe(site, session), 401)
  t.equal((await rowsOf(site, 'sessions')).length, 1)
})

const departures = {
  deleted: (users, id) => users.remove(id),
  demoted: (users, id) => users.update(id, { role: 'editor' }),
}
for (const [name, leave] of Object.entries(departures)) {
  t.test(`of two admins ${name} at once by two servers, one remains`, async (t) => {
    const first = await openSite(t)
    const sites = [first, await openPeer(t, first)]
    const admins = await atOnce(2, (n) => addUser(first, `admin-${n}`, { role: 'admin' }))
    const results = await Promise.allSettled(
      admins.map(({ id }, n) => leave(sites[n].app.users, id)),
    )
    t.same(
      results.flatMap(({ reason }) => reason?.code ?? []),
      ['AERIE_LAST_ADMIN'],
    )
    t.equal((await first.app.users.list()).filter(({ role }) => role === 'admin').length, 1)
  })
}
