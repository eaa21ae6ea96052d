import t from 'tap'
import { openSite, PASSWORD, VISITOR } from '../support/site.js'
import {
  addUser,
  atOnce,
  bearer,
  countStatuses,
  login,
  openPeer,
  outcome,
  rowsOf,
  statusOfMe,
} from './support.js'

const DEAD = '403 This set-up link is not valid, or has been used'

const setUp = (site, fields) =>
  site.post('/api/auth/setup', { username: 'owl', password: PASSWORD, ...fields }, VISITOR)

t.test('the link makes one admin', async (t) => {
  const site = await openSite(t)
  t.equal(outcome(await login(site, 'admin', 'admin')), '401 Invalid username or password')
  t.equal(outcome(await setUp(site, { token: '' })), DEAD, 'before any link is made')

  const replaced = await site.app.firstAdmin.prepare()
  const token = await site.app.firstAdmin.prepare()
  const [{ value: stored }] = await rowsOf(site, 'facts')
  const refusals = [
    ['no token', {}, DEAD],
    ['an earlier token', { token: replaced }, DEAD],
    ['what State holds', { token: stored }, DEAD],
    ['no name', { token, username: '' }, '400 Username and password are required'],
    [
      'a short password',
      { token, password: 'short' },
      '400 Password must be at least 8 characters',
    ],
    ['an email that is not text', { token, email: 5 }, '400 Invalid data'],
  ]
  for (const [name, fields, expected] of refusals) {
    t.equal(outcome(await setUp(site, fields)), expected, name)
  }

  const response = await setUp(site, { token, role: 'editor' })
  t.equal(response.statusCode, 201)
  t.has(response.json().data.user, { username: 'owl', email: '', role: 'admin' })
  t.equal(await statusOfMe(site, bearer(response.json().data.token)), 200)
  t.equal(outcome(await setUp(site, { token, username: 'hawk' })), DEAD)
  t.equal(await site.app.firstAdmin.prepare(), undefined)
})

t.test('the link can sign in with a cookie', async (t) => {
  const site = await openSite(t)
  const token = await site.app.firstAdmin.prepare()
  const response = await setUp(site, { token, cookie: true, email: 'owl@test.example' })
  t.equal(response.json().data.user.email, 'owl@test.example')
  t.equal(response.json().data.token, undefined)
  t.match(response.cookies, [{ name: 'authToken', httpOnly: true }])
})

t.test('of simultaneous calls to two servers, one wins', async (t) => {
  const first = await openSite(t)
  const sites = [first, await openPeer(t, first)]
  const token = await first.app.firstAdmin.prepare()
  const responses = await atOnce(8, (n) => setUp(sites[n % 2], { token, username: `owl-${n}` }))
  t.same(countStatuses(responses), { 201: 1, 403: 7 })
  t.equal((await first.app.users.list()).length, 1)
})

t.test('the link is dead once there is any user', async (t) => {
  const site = await openSite(t)
  const token = await site.app.firstAdmin.prepare()
  await addUser(site, 'hawk')
  t.equal(outcome(await setUp(site, { token })), DEAD)
})

const wrongAdmins = [
  [{ username: 'owl' }, /admin\.password \(AERIE_ADMIN_PASSWORD\) is required/],
  [{ password: PASSWORD }, /admin\.username \(AERIE_ADMIN_USERNAME\) is required/],
  [{ username: ' ', password: PASSWORD }, /admin\.username .* is not a valid username/],
  [{ username: 'owl', password: 'short' }, /admin\.password .* at least 8 characters/],
]
for (const [admin, message] of wrongAdmins) {
  t.test(`the configured admin ${JSON.stringify(admin)} stops the start`, async (t) => {
    await t.rejects(openSite(t, { config: { admin } }), message)
  })
}

t.test('the configured admin is made once', async (t) => {
  const site = await openSite(t, { config: { admin: { username: 'owl', password: PASSWORD } } })
  const { user } = (await login(site, 'owl')).json().data
  t.has(user, { email: '', role: 'admin' })
  t.equal(await site.app.firstAdmin.prepare(), undefined)

  const renamed = await site.app.users.update(user.id, { username: 'hawk' })
  await site.restart()
  t.same(await site.app.users.list(), [renamed])
})
