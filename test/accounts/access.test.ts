import t from 'tap'
import { PASSWORD } from '../support/site.js'
import { openAccounts } from './support.js'

const whoCalls = async (request) => ({ name: request.aerieCaller?.name ?? null })

async function headersOfEachRole(app) {
  const all = [{}]
  for (const role of ['editor', 'admin']) {
    const user = { username: role, password: PASSWORD }
    await app.users.create({ ...user, role })
    const { token } = (await app.inject().post('/api/auth/login').body(user)).json().data
    all.push({ authorization: `bearer ${token}` })
  }
  return all
}

for (const config of [undefined, {}, { permission: 'content:wirte' }]) {
  t.test(`a route with the config ${JSON.stringify(config)} fails the boot`, async (t) => {
    const app = await openAccounts(t)
    app.register(async (routes) => routes.get('/forgotten', { config }, whoCalls))
    await t.rejects(app.ready(), /GET \/forgotten must set config\.permission/)
  })
}

t.test('the preflight route of @fastify/cors is open', async (t) => {
  const app = await openAccounts(t)
  await app.register(import('@fastify/cors'))
  const headers = { origin: 'https://other.example', 'access-control-request-method': 'GET' }
  t.equal((await app.inject({ method: 'OPTIONS', url: '/any', headers })).statusCode, 204)
})

for (const contentApi of ['open', 'token']) {
  t.test(`who may do what, with the content API ${contentApi}`, async (t) => {
    const signedIn = [401, 200, 200]
    // As a visitor, an editor and an admin.
    const table = Object.entries({
      'users:manage': [401, 403, 200],
      'static:build': [401, 403, 200],
      account: signedIn,
      'content:read': signedIn,
      'content:write': signedIn,
      'media:read': signedIn,
      'media:write': signedIn,
      'themes:read': signedIn,
      'themes:write': signedIn,
      'settings:read': signedIn,
      'settings:write': signedIn,
      'content:public': contentApi === 'open' ? [200, 200, 200] : signedIn,
      public: [200, 200, 200],
    })
    const app = await openAccounts(t, { contentApi })
    table.forEach(([permission], n) => app.get(`/${n}`, { config: { permission } }, whoCalls))
    const callers = await headersOfEachRole(app)

    for (const [n, [permission, expected]] of table.entries()) {
      for (const method of ['GET', 'HEAD']) {
        const sent = callers.map((headers) => app.inject({ method, url: `/${n}`, headers }))
        const statuses = (await Promise.all(sent)).map(({ statusCode }) => statusCode)
        t.same(statuses, expected, `${method} ${permission}`)
      }
    }
  })
}

t.test("the check comes before a route's own hooks, and open routes get none", async (t) => {
  const app = await openAccounts(t)
  const hooks = {}
  app.addHook('onRoute', ({ url, onRequest }) => (hooks[url] = onRequest))
  const seen = []
  const onRequest = async (request) => void seen.push(request.aerieCaller.name)
  app.get('/closed', { config: { permission: 'account' }, onRequest }, whoCalls)
  app.get('/open', { config: { permission: 'content:public' } }, whoCalls)
  const [, editor] = await headersOfEachRole(app)

  t.has((await app.inject('/closed')).headers, { 'www-authenticate': 'Bearer' })
  t.has((await app.inject({ url: '/closed', headers: editor })).headers, {
    'cache-control': 'no-store',
  })
  t.same(seen, ['editor'])
  t.strictSame(hooks['/open'], undefined)
  t.same((await app.inject({ url: '/open', headers: editor })).json(), { name: null })
})

t.test('a caller holds no secret', async (t) => {
  const app = await openAccounts(t)
  app.get('/', { config: { permission: 'account' } }, async ({ aerieCaller }) => aerieCaller)
  const [, headers] = await headersOfEachRole(app)
  const caller = (await app.inject({ url: '/', headers })).json()
  t.same(Object.keys(caller), ['name', 'user', 'permissions'])
})

t.test('an open route can ask who is calling', async (t) => {
  const app = await openAccounts(t)
  app.post('/', { config: { permission: 'public' } }, async (request) => ({
    name: (await app.access.identify(request))?.name ?? null,
  }))
  const [, editor] = await headersOfEachRole(app)
  const cookie = editor.authorization.replace('bearer ', 'authToken=')
  const scenarios = [
    ['a visitor', {}, null],
    ['an unknown token', { authorization: 'Bearer x' }, null],
    ['a cookie sent by another site', { cookie, 'sec-fetch-site': 'cross-site' }, null],
    ['a cookie', { cookie }, 'editor'],
    ['a token', editor, 'editor'],
  ]
  for (const [label, headers, name] of scenarios) {
    t.strictSame((await app.inject({ method: 'POST', url: '/', headers })).json(), { name }, label)
  }
})
