import Fastify from 'fastify'
import t from 'tap'
import { aerie } from '../../app.js'
import { makeSiteFolder, openSite, PASSWORD, VISITOR } from '../support/site.js'
import { addUser, fakeDate, login, outcome, statusOfMe, withHeaders, WRONG } from './support.js'

const COOKIE_LOGIN = { username: 'owl', password: PASSWORD, cookie: true }
const REFUSED = '403 Cross-site request refused'

async function openWithCookie(t, config) {
  const site = await openSite(t, { config })
  await addUser(site, 'owl', { role: 'admin' })
  const response = await site.post('/api/auth/login', COOKIE_LOGIN, VISITOR)
  return { site, response, cookie: response.headers['set-cookie'].split(';')[0] }
}

t.test('a cookie login returns no token, and logout clears the cookie', async (t) => {
  const { site, response, cookie } = await openWithCookie(t)
  t.same(Object.keys(response.json().data), ['user', 'expiresAt'])
  t.match(cookie, /^authToken=[0-9a-f]{64}$/)

  const scenarios = [
    ['under another name', { cookie: `old_${cookie}` }, 401],
    ['beside a wrong Bearer token', { cookie, authorization: 'Bearer wrong' }, 401],
    ['among other cookies', { cookie: `a=%E0%A4; ${cookie}; b` }, 200],
    ["beside a proxy's Basic header", { cookie, authorization: 'Basic YTpi' }, 200],
    ['on a link from another site', { cookie, 'sec-fetch-site': 'cross-site' }, 200],
  ]
  for (const [name, headers, status] of scenarios) {
    t.equal(await statusOfMe(site, withHeaders(headers)), status, name)
  }

  const logout = await site.post('/api/auth/logout', undefined, withHeaders({ cookie }))
  t.equal(outcome(logout), '200')
  t.match(logout.headers['set-cookie'], /^authToken=; Max-Age=0; Path=\/;/)
  t.equal(await statusOfMe(site, withHeaders({ cookie })), 401)
})

const scopes = [
  { name: 'plain HTTP', tail: '' },
  { name: 'a proxy that is not trusted', proto: 'https', tail: '' },
  { name: 'a trusted proxy', proto: 'https', trustedProxies: ['127.0.0.1'], tail: '; Secure' },
  { name: 'a sub-path', publicUrl: 'https://cms.example/blog/', path: '/blog', tail: '; Secure' },
]
for (const { name, proto = 'http', path = '', tail, ...config } of scopes) {
  t.test(`the cookie's attributes under ${name}`, async (t) => {
    fakeDate(t)
    const site = await openSite(t, { config })
    await addUser(site, 'owl')
    const form = { 'content-type': 'application/x-www-form-urlencoded', 'x-forwarded-proto': proto }
    const body = String(new URLSearchParams(COOKIE_LOGIN))
    const { headers } = await site.post(`${path}/api/auth/login`, body, withHeaders(form))
    t.equal(
      headers['set-cookie'].replace(/^[^;]*; /, ''),
      `Max-Age=86400; Path=${path || '/'}; HttpOnly; SameSite=Strict${tail}`,
    )
  })
}

t.test('a request from another site cannot set or use the cookie', async (t) => {
  const { site, cookie } = await openWithCookie(t, { publicUrl: 'https://cms.example' })
  const change = { currentPassword: PASSWORD, newPassword: PASSWORD }
  const scenarios = [
    [{ 'sec-fetch-site': 'cross-site' }, REFUSED],
    [{ 'sec-fetch-site': 'same-site' }, REFUSED],
    [{ origin: 'https://other.example' }, REFUSED],
    [{ origin: 'https://cms.example.other.example' }, REFUSED],
    [{ origin: 'http://localhost:3000', host: 'localhost:8080' }, REFUSED],
    [{ origin: 'null' }, REFUSED],
    [{ 'sec-fetch-site': 'same-origin', origin: 'https://alias.example' }, '200'],
    [{ origin: 'https://cms.example' }, '200'],
    [{ origin: 'http://localhost:8080', host: 'localhost:8080' }, '200'],
    [{}, '200'],
  ]
  for (const [headers, expected] of scenarios) {
    const send = async (path, body) =>
      outcome(await site.post(`/api/auth/${path}`, body, withHeaders({ ...headers, cookie })))
    const name = JSON.stringify(headers)
    t.equal(await send('login', COOKIE_LOGIN), expected, `login with ${name}`)
    t.equal(await send('password', change), expected, `a change with ${name}`)
    if (expected === REFUSED) t.equal(await send('logout'), expected, `logout with ${name}`)
  }

  const headers = { 'sec-fetch-site': 'cross-site', cookie }
  t.equal(
    outcome(await login(site, 'owl', PASSWORD, { headers })),
    '200',
    'tokens are for any site',
  )
  t.equal(outcome(await site.post('/api/auth/password', change, { headers })), '200')
})

t.test("under cookie sign-in a change to users needs the caller's password", async (t) => {
  const { site, cookie } = await openWithCookie(t)
  const { id } = await addUser(site, 'hawk')
  const send = (method, path, body) =>
    site.request(method, `/api/users${path}`, body, withHeaders({ cookie }))
  const changes = [
    ['POST', '', { username: 'kite', email: 'kite@test.example', password: PASSWORD }, '201'],
    ['PUT', `/${id}`, { role: 'admin' }, '200'],
    ['DELETE', `/${id}`, {}, '200'],
  ]
  for (const [method, path, body, success] of changes) {
    const before = await site.app.users.list()
    t.equal(outcome(await send(method, path, body)), '403 Current password is required')
    const wrong = await send(method, path, { ...body, currentPassword: WRONG })
    t.equal(outcome(wrong), '403 Current password is incorrect')
    t.same((await send('GET', '')).json().data, before)
    t.equal(outcome(await send(method, path, { ...body, currentPassword: PASSWORD })), success)
  }

  for (let n = 0; n < 5; n++) await send('DELETE', '/x', { currentPassword: WRONG })
  t.equal((await send('DELETE', '/x', { currentPassword: PASSWORD })).statusCode, 429)
  t.equal((await login(site, 'owl')).statusCode, 429, 'guesses count as logins do')
})

t.test('a host application keeps its own cookies and routes', async (t) => {
  const host = Fastify()
  t.teardown(() => host.close())
  await host.register(import('@fastify/cookie'))
  host.addHook('onRequest', async (_request, reply) => void reply.setCookie('visit', '1'))
  await host.register(aerie, {
    dir: await makeSiteFolder(t),
    prefix: '/cms',
    env: {},
    admin: { username: 'owl', password: PASSWORD },
  })
  host.get('/own', async (request) => ({ hasCaller: 'caller' in request }))

  const { cookies } = await host.inject().post('/cms/api/auth/login').body(COOKIE_LOGIN)
  t.match(cookies, [{ name: 'authToken', path: '/cms' }, { name: 'visit' }])
  const me = await host.inject().get('/cms/api/users/me').cookies({ authToken: cookies[0].value })
  t.equal(me.json().data.username, 'owl')
  t.same((await host.inject('/own')).json(), { hasCaller: false })
  for (const name of ['database', 'users', 'sessions', 'access']) t.notOk(host.hasDecorator(name))
})
