import Fastify from 'fastify'
import t from 'tap'
import aerie from '../../app.js'
import { makeSiteFolder, openSite } from '../support/site.js'

t.test('two sites share a host application, and nothing leaks into it', async (t) => {
  const dirs = {}
  for (const name of ['one', 'two']) {
    dirs[name] = await makeSiteFolder(t, { files: { [`posts/${name}.md`]: '# Post' } })
  }
  const host = Fastify()
  t.teardown(() => host.close())
  host.decorate('config', 'the host')
  const ownKeys = Object.keys(host)
  for (const [name, dir] of Object.entries(dirs)) {
    await host.register(aerie, { dir, prefix: `/${name}`, env: {} })
  }
  host.post('/echo', async (request) => ({ body: request.body, leaked: 'aerieCaller' in request }))
  host.get('/fail', async () => Promise.reject(new Error('Own words')))

  for (const name of Object.keys(dirs)) {
    const { data } = (await host.inject(`/${name}/api/content/posts?fields=url`)).json()
    t.strictSame(data, [{ url: `/${name}/post/${name}` }])
  }
  t.strictSame(Object.keys(host), ownKeys)
  t.equal(host.config, 'the host')

  const post = (type) =>
    host.inject({ method: 'POST', url: '/echo', body: 'a=1', headers: { 'content-type': type } })
  const echo = await post('text/plain')
  t.strictSame(echo.json(), { body: 'a=1', leaked: false })
  t.equal(echo.headers['x-frame-options'], undefined)
  t.equal((await post('application/x-www-form-urlencoded')).statusCode, 415)
  t.equal((await host.inject('/fail')).json().message, 'Own words')
})

t.test('a route that declares no permission fails the boot', async (t) => {
  const careless = async (app) => app.get('/open', async () => 'Hello')
  await t.rejects(openSite(t, { config: { plugins: [careless] } }), /GET \/open .*permission/)
})

t.test('a second server on one folder is refused until the first has stopped', async (t) => {
  const site = await openSite(t)
  await t.rejects(openSite(t, { dir: site.dir }), /already serving/)
  await site.restart()
  t.equal((await site.visit('/api/health')).statusCode, 200)
})
