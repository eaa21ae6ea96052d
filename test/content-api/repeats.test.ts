import fp from 'fastify-plugin'
import t from 'tap'
import { filesIn } from '../support/documents.js'
import { overHttp } from '../support/http.js'
import { openSite } from '../support/site.js'

const files = filesIn('posts', { owls: { featuredImage: '/images/a.png' } })
const [LIST, PAGE] = ['/api/content/posts', '/post/owls']

async function open(t, config?) {
  const site = await openSite(t, { files, config })
  const visit = await overHttp(site)
  async function warm(path, headers?) {
    for (let n = 0; n < 3; n++) t.equal((await visit(path, headers)).statusCode, 200)
  }
  return { site, visit, warm }
}

t.test('a repeat gets just what the first visitor got, without reaching its route', async (t) => {
  const { site, visit } = await open(t)
  const { responseCache } = site.app
  const routed = ['serve', 'serveContent'].map((name) =>
    t.capture(responseCache, name, responseCache[name]),
  )
  for (const path of [LIST, PAGE]) {
    for (const encoding of ['identity', 'gzip', 'br']) {
      const ask = () => visit(path, { 'accept-encoding': encoding, cookie: 'theme=dark' })
      const first = await ask()
      t.has(first, { statusCode: 200, headers: { 'x-content-type-options': 'nosniff' } })
      t.strictSame([await ask(), await ask()], [first, first])
      t.equal(routed.flatMap((calls) => calls()).length, 1)
    }
  }
  const { etag } = (await visit(PAGE)).headers
  t.equal((await visit(PAGE, { 'if-none-match': etag })).statusCode, 304)
})

t.test('a closed content API stays closed', async (t) => {
  const { site, visit, warm } = await open(t, { contentApi: 'token' })
  await warm(LIST, await site.headersFor('admin'))
  t.equal((await visit(LIST)).statusCode, 401)
})

t.test("an editor's page and a visitor's never change places", async (t) => {
  const { site, visit, warm } = await open(t)
  const bearer = await site.headersFor('editor')
  const cookie = { cookie: `a=b; authToken=${bearer.authorization.slice(7)}` }
  const anonymous = await visit(PAGE)
  for (const headers of [bearer, cookie]) {
    await warm(PAGE)
    t.equal((await visit(PAGE, headers)).headers['cache-control'], 'private, no-store')
    t.strictSame(await visit(PAGE), anonymous)
  }
})

t.test("a plugin's hook sees every request", async (t) => {
  const guard = fp(async (app) =>
    app.addHook('preHandler', async ({ headers }, reply) =>
      headers.key ? undefined : reply.code(403).send(),
    ),
  )
  const { visit, warm } = await open(t, { plugins: [guard] })
  await warm(PAGE, { key: '1' })
  t.equal((await visit(PAGE)).statusCode, 403)
})

t.test('a list of origins holds', async (t) => {
  const { visit } = await open(t, { corsOrigins: ['https://a.example'] })
  const [friend, stranger] = [{ origin: 'https://a.example' }, { origin: 'https://b.example' }]
  const allowed = []
  for (const headers of [friend, friend, stranger, {}, {}, friend]) {
    allowed.push('access-control-allow-origin' in (await visit(LIST, headers)).headers)
  }
  t.strictSame(allowed, [true, true, false, false, false, true])
})

t.test("a proxy's forwarded host holds", async (t) => {
  const { visit, warm } = await open(t, { trustedProxies: ['127.0.0.1'] })
  await warm(LIST)
  t.match((await visit(LIST, { 'x-forwarded-host': 'far.example' })).body, 'http://far.example/')
})

t.test("no page is repeated at the admin's origin", async (t) => {
  const { visit, warm } = await open(t, {
    publicUrl: 'https://site.example',
    adminOrigin: 'https://admin.example',
  })
  await warm(PAGE, { host: 'site.example' })
  t.equal((await visit(PAGE, { host: 'admin.example' })).statusCode, 302)
})
