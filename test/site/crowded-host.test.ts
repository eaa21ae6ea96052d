import cookie from '@fastify/cookie'
import cors from '@fastify/cors'
import formBody from '@fastify/formbody'
import multipart from '@fastify/multipart'
import fastifyStatic from '@fastify/static'
import swagger from '@fastify/swagger'
import Fastify from 'fastify'
import t from 'tap'
import aerie from '../../app.js'
import { RECIPES } from '../collections/support.js'
import { png } from '../media/pictures.js'
import { FORM_HEADERS, formOf } from '../media/support.js'
import { filesIn } from '../support/documents.js'
import { CHEAP_HASHES, makeSiteFolder, openSite, PASSWORD, writeDeep } from '../support/site.js'
import { startReceiver } from '../webhooks/support.js'

const ADMIN = { username: 'owner', password: PASSWORD }
const OPTIONS = {
  ...{ env: {}, admin: ADMIN, argon2: CHEAP_HASHES },
  webhooks: { allowedAddresses: ['loopback'], batchSeconds: 0 },
}
const NAMES = ['config', 'events', 'users', 'database', 'sessions', 'settings', 'hooks']
const SHOP = 'https://shop.example'

const files = filesIn('posts', { hawks: { tags: ['day'] }, owls: { tags: ['night'] } })
const [dir, otherDir] = [await makeSiteFolder(t, { files }), await makeSiteFolder(t)]
await writeDeep(`${dir}/content/collections/recipes.yml`, RECIPES)
await writeDeep(
  `${dir}/aerie.config.js`,
  `async function house(app) {
    app.hooks.addFilter('api_create_entry', (draft, name) => ({ ...draft, content: 'In ' + name }))
    app.get('/api/whoami', { config: { permission: 'account' } }, async ({ aerieCaller }) => aerieCaller.name)
  }
  export default { plugins: [house] }`,
)
await writeDeep(`${dir}/package.json`, '{"type": "module"}')

/** Turns `a[b]=1` into `{ a: { b: '1' } }`, as qs does. */
function nest(search) {
  const entries = [...new URLSearchParams(search)].map(([name, value]) => {
    const [outer, inner] = name.split(/[[\]]/)
    return [outer, inner ? { [inner]: value } : value]
  })
  return Object.fromEntries(entries)
}

const host = Fastify({ routerOptions: { querystringParser: nest, ignoreTrailingSlash: true } })
t.teardown(() => host.close())
for (const name of NAMES) host.decorate(name, `the host's ${name}`)
for (const name of ['user', 'caller', 'queryParams']) host.decorateRequest(name, null)
host.addHook('onRequest', async (request) => {
  request.caller = { name: 'A customer', permissions: ['content:read'] }
  request.queryParams = request.query
})
host.setErrorHandler((_error, _request, reply) => reply.code(500).send('Host error'))
host.setNotFoundHandler((_request, reply) => reply.code(404).send('Host 404'))
host.addContentTypeParser('application/json', { parseAs: 'string' }, async (_request, text) => text)
host.setValidatorCompiler(() => () => ({ error: new Error('Not my kind of schema') }))
host.setSerializerCompiler(() => () => 'Not my kind of schema')
await host.register(cookie)
await host.register(cors, { origin: SHOP, credentials: true })
await host.register(formBody)
await host.register(multipart, { attachFieldsToBody: true, limits: { fileSize: 10 } })
await host.register(fastifyStatic, { root: otherDir, serve: false })
await host.register(swagger, { openapi: {} })
await host.register(aerie, { ...OPTIONS, dir, prefix: '/cms/', publicUrl: 'https://birds.example' })
await host.register((scope) => scope.register(aerie, { ...OPTIONS, dir: otherDir }), {
  prefix: '/other',
})
host.post('/echo', async ({ body, query }) => ({ body, query }))

const send = (method, url, payload?, headers?) => host.inject({ method, url, payload, headers })
const { token } = (await send('POST', '/cms/api/auth/login', ADMIN)).json().data
const authorization = `Bearer ${token}`
const manage = (method, path, body?, headers?) =>
  send(method, `/cms/api/${path}`, body, { authorization, ...headers })

t.test('collections, hooks, previews and webhooks work', async (t) => {
  const receiver = await startReceiver(t)
  await manage('POST', 'webhooks', { url: receiver.url, events: ['document.created'] })
  const metadata = { title: 'Soup', slug: 'soup', minutes: 5 }
  const { id } = (await manage('POST', 'collections/recipes', { metadata })).json()
  const { url } = (await manage('POST', `collections/recipes/${id}/preview`)).json().data
  t.match(url, /^https:\/\/birds\.example\/cms\/recipes\/soup\?preview=/)
  t.match((await host.inject(url)).body, 'In recipes')
  await receiver.hasEvents(1)
  t.equal((await manage('GET', 'whoami')).body, 'owner')
})

t.test("the host's parsers and handlers are set aside", async (t) => {
  for (const list of ['content/posts', 'posts']) {
    t.equal((await manage('GET', `${list}?filter[tags]=day`)).json().meta.total, 1)
  }
  const narrowed = await manage('GET', 'posts?frontmatterOnly=true&properties=slug&sort=slug')
  t.strictSame(narrowed.json().data, [{ slug: 'hawks' }, { slug: 'owls' }])
  t.equal((await send('GET', '/cms/api/posts')).statusCode, 401, "the host's caller is not ours")
  t.match((await manage('POST', 'posts', {})).json(), { error: 'Title is required' })
  t.match((await manage('DELETE', 'nothing')).json(), { error: 'Endpoint not found' })
  const bytes = await png()
  const form = formOf([{ filename: 'a.png', value: bytes }])
  const { data } = (await manage('POST', 'media/upload', form, FORM_HEADERS)).json()
  t.strictSame((await host.inject(`/cms/content/uploads${data.url}`)).rawPayload, bytes)

  const signedIn = await send('POST', '/cms/api/auth/login', { ...ADMIN, cookie: true })
  t.match(signedIn.cookies, [{ name: 'authToken', path: '/cms' }])
  const headers = { cookie: `own=1; authToken=${signedIn.cookies[0].value}` }
  t.equal((await host.inject({ url: '/cms/api/users/me', headers })).statusCode, 200)
})

t.test('the content API keeps its own CORS policy', async (t) => {
  const headers = { origin: 'https://blog.example', 'access-control-request-method': 'GET' }
  const allowed = async (method, url) => {
    const response = await send(method, url, undefined, headers)
    return ['origin', 'credentials'].map((name) => response.headers[`access-control-allow-${name}`])
  }
  for (const method of ['GET', 'OPTIONS']) {
    t.strictSame(await allowed(method, '/cms/api/content/posts'), ['*', undefined])
    t.strictSame(await allowed(method, '/cms/api/posts'), [SHOP, 'true'])
  }
})

t.test('each site has its own description, addresses and accounts', async (t) => {
  const describe = async (base) => (await host.inject(`${base}/api/openapi.json`)).json()
  const [own, other] = [await describe('/cms'), await describe('/other')]
  t.strictSame(
    [...own.servers, ...other.servers],
    [{ url: 'https://birds.example/cms' }, { url: '/other' }],
  )
  for (const path of ['/api/content/recipes', '/api/whoami']) {
    t.strictSame([path in own.paths, path in other.paths], [true, false])
  }
  t.match((await host.inject('/other/api/docs')).body, 'href="/other/api/openapi.json"')
  t.equal((await host.inject('/other/')).statusCode, 200)
  t.equal((await send('GET', '/other/api/posts', undefined, { authorization })).statusCode, 401)
})

t.test('the host keeps what is its own', async (t) => {
  for (const name of NAMES) t.equal(host[name], `the host's ${name}`)
  const echo = await send('POST', '/echo?a[b]=1', { c: 2 })
  t.strictSame(echo.json(), { body: '{"c":2}', query: { a: { b: '1' } } })
  t.equal((await host.inject('/nothing')).body, 'Host 404')
  t.strictSame(Object.keys(host.swagger().paths), ['/echo'])
})

t.test('a prefix that cannot work is refused', async (t) => {
  const mount = async (options) => Fastify().register(aerie, { dir, env: {}, ...options })
  await t.rejects(mount({ prefix: '/:tenant' }), /fixed prefix/)
  await t.rejects(mount({ prefix: '/cms', publicUrl: `${SHOP}/blog` }), /"\/blog".*"\/cms"/)
})

t.test('closing the host lets go of the folders', async (t) => {
  await host.close()
  const site = await openSite(t, { dir })
  t.equal((await site.visit('/api/health')).statusCode, 200)
})
