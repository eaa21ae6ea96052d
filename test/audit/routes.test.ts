import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { once } from 'node:events'
import { createServer } from 'node:http'
import t from 'tap'
import { bearer } from '../accounts/support.js'
import { openMediaSite } from '../media/support.js'
import { becomes } from '../support/eventually.js'
import { PASSWORD, VISITOR } from '../support/site.js'
import { manifest, themeFiles, upload, zipOf } from '../themes/support.js'
import { followLog, typesOf } from './support.js'

/** Routes that may change something, and need no step below. */
const EXCEPTIONS = [
  // An unpublished edit and a link to look at it change nothing on the site.
  /\/(pending|preview)$/,
  // The write road records these, and its own tests hold that.
  /^\w+ \/api\/(posts|pages|collections\/[^/]+|bulk|trash)(\/|$)/,
  /^(DELETE \/api\/media\/:id|POST \/api\/media\/:id\/propagate-metadata)$/,
]

/** Serves as the marketplace, and takes the calls of the webhook. */
const listing = manifest({
  marketplaceName: 'heron',
  title: 'Heron',
  version: '2.0.0',
  downloadUrl: 'heron.zip',
})
const outside = createServer(({ url }, response) => {
  response.end(
    url === '/heron.zip' ? zipOf(themeFiles({ title: 'Heron' })) : JSON.stringify([listing]),
  )
})
await once(outside.listen(0, '127.0.0.1'), 'listening')
t.teardown(() => outside.close().closeAllConnections())
const origin = `http://127.0.0.1:${outside.address().port}`

const [declared, called] = [new Set(), new Set()]
function watchRoutes({ fastify }) {
  const nameOf = (method, url) => `${method} ${url.replace(/\/$/, '')}`
  fastify.addHook('onRoute', ({ method, url }) => {
    const changing = [method].flat().filter((each) => !/^(GET|HEAD|OPTIONS)$/.test(each))
    for (const each of changing) if (!url.endsWith('*')) declared.add(nameOf(each, url))
  })
  fastify.addHook('onSend', async ({ method, routeOptions }, { statusCode }) => {
    if (statusCode < 300) called.add(nameOf(method, routeOptions.url))
  })
}
subscribe('fastify.initialization', watchRoutes)
const config = { themeMarketplaceCdn: origin, webhooks: { allowedAddresses: ['loopback'] } }
const site = await openMediaSite(t, { config })
unsubscribe('fastify.initialization', watchRoutes)

const ADMIN = { kind: 'user', name: 'test-admin' }
const OWL = { kind: 'user', name: 'owl' }
const setup = { token: await site.app.firstAdmin.prepare(), username: 'owl', password: PASSWORD }
const owl = (await site.post('/api/auth/setup', setup, VISITOR)).json().data
const news = await followLog(site)

/** Asserts that a request succeeds and leaves just these events, by type. Returns its data. */
async function leaves(t, request, subjects, actor = ADMIN) {
  const response = await request
  t.ok(response.statusCode < 300, response.json().error)
  const events = await news()
  t.strictSame(typesOf(events), Object.keys(subjects))
  t.has(
    events,
    Object.values(subjects).map((subject) => ({ actor, subject })),
  )
  return response.json().data
}

t.test('signing in', async (t) => {
  const subject = { id: owl.user.id, username: 'owl', address: '127.0.0.1' }
  t.has((await site.get('/api/audit?type=auth.set_up')).json().data, [{ actor: OWL, subject }])
  const login = site.post('/api/auth/login', setup, VISITOR)
  const session = bearer((await leaves(t, login, { 'auth.signed_in': subject }, OWL)).token)
  const change = { currentPassword: PASSWORD, newPassword: 'another-password' }
  await leaves(
    t,
    site.post('/api/auth/password', change, session),
    { 'auth.password_changed': subject },
    OWL,
  )
  await leaves(t, site.post('/api/auth/logout', {}, session), { 'auth.signed_out': subject }, OWL)
})

t.test('users', async (t) => {
  const fields = { username: 'wren', email: 'wren@test.example', password: PASSWORD }
  const { id } = await leaves(t, site.post('/api/users', fields), {
    'user.created': { username: 'wren', role: 'editor' },
  })
  await leaves(t, site.put(`/api/users/${id}`, { username: 'wren' }), {})
  await leaves(t, site.put(`/api/users/${id}`, { role: 'admin', password: PASSWORD }), {
    'user.updated': { id, role: 'admin', changed: ['role'] },
    'auth.password_changed': { id },
  })
  await leaves(t, site.delete(`/api/users/${id}`), { 'user.deleted': { id, username: 'wren' } })
})

t.test('tokens, and what one does', async (t) => {
  const fields = { name: 'ci', scopes: ['settings:write'] }
  const { id, token } = await leaves(t, site.post('/api/tokens', fields), {
    'token.created': fields,
  })
  const saving = site.put('/api/settings', { apiKey: 'hush-hush' }, bearer(token))
  await leaves(
    t,
    saving,
    { 'settings.updated': { keys: ['apiKey'] } },
    { kind: 'token', name: 'ci' },
  )
  await leaves(t, site.put('/api/settings', { apiKey: 'hush-hush' }), {})
  await leaves(t, site.delete(`/api/tokens/${id}`), { 'token.revoked': { id, name: 'ci' } })
  const { body } = await site.get('/api/audit?limit=100')
  t.same(
    [token, PASSWORD, 'another-password', 'hush-hush', setup.token].filter((secret) =>
      body.includes(secret),
    ),
    [],
  )
})

t.test('the menu', async (t) => {
  const item = (id) => ({ id, title: id, url: `/${id}` })
  const holding = (itemCount) => ({ 'menu.updated': { itemCount } })
  await leaves(t, site.put('/api/menu', [item('a')]), holding(1))
  await leaves(t, site.post('/api/menu', item('b')), holding(2))
  await leaves(t, site.put('/api/menu/reorder', { orderedIds: ['b', 'a'] }), holding(2))
  await leaves(t, site.put('/api/menu/a', { title: 'First' }), holding(2))
  await leaves(t, site.put('/api/menu/a', { title: 'First' }), {})
  await leaves(t, site.delete('/api/menu/a'), holding(1))
})

t.test('media', async (t) => {
  const { id, filename, url } = await leaves(t, site.upload('notes.txt', 'Owls'), {
    'media.created': {},
  })
  await leaves(t, site.upload('again.txt', 'Owls', { dedupe: 'true' }), {})
  await leaves(t, site.put(`/api/media/${id}`, { alt: 'Notes' }), {
    'media.updated': { id, filename, url },
  })
  await leaves(t, site.put(`/api/media/${id}`, { alt: 'Notes' }), {})
})

t.test('themes', async (t) => {
  const heron = { themeName: 'heron' }
  await leaves(t, upload(site, zipOf(themeFiles())), {
    'theme.installed': { id: 'kestrel', version: '1.0.0' },
  })
  await leaves(t, site.post('/api/themes/switch/kestrel'), {
    'settings.updated': { keys: ['activeTheme'] },
    'theme.switched': { id: 'kestrel' },
  })
  await leaves(t, site.post('/api/themes/marketplace/install', heron), {
    'theme.installed': { id: 'heron' },
  })
  await leaves(t, site.post('/api/themes/marketplace/update', heron), {
    'theme.updated': { id: 'heron', formerVersion: '1.0.0' },
  })
  await leaves(t, site.delete('/api/themes/heron'), { 'theme.deleted': { id: 'heron' } })
})

t.test('webhooks', async (t) => {
  const { id } = await leaves(t, site.post('/api/webhooks', { url: `${origin}/hook` }), {
    'webhook.created': { origin },
  })
  const path = `/api/webhooks/${id}`
  await leaves(t, site.put(path, { name: 'Build' }), {
    'webhook.updated': { id, changed: ['name'] },
  })
  await leaves(t, site.post(`${path}/secret`), { 'webhook.secret_rotated': { id } })
  const { id: delivery } = await leaves(t, site.post(`${path}/ping`), { 'webhook.pinged': { id } })
  await leaves(t, site.post(`${path}/deliveries/${delivery}/resend`), {
    'webhook.resent': { delivery },
  })
  await leaves(t, site.delete(path), { 'webhook.deleted': { id, name: 'Build' } })
})

t.test('static builds', async (t) => {
  // With a filter the build runs in this process, and can be made to fail.
  site.app.hooks.addFilter('template_data', (data) => data)
  async function build() {
    const response = await site.post('/api/static/generate', { outputDir: 'out' })
    await becomes(
      t,
      async () => (await site.app.staticBuilds.status()).status === 'generating',
      false,
    )
    return response
  }
  await leaves(t, build(), { 'build.started': {}, 'build.finished': { outputDir: 'out' } })
  site.app.hooks.addFilter('template_data', () => Promise.reject(new Error('No data today')))
  await leaves(t, build(), { 'build.started': {}, 'build.failed': {} })
  const [failed, started] = (await site.get('/api/audit?type=build')).json().data
  t.match(failed.subject, { id: started.subject.id, error: /No data today/ })
})

t.test('every route that changes something has a step above', async (t) => {
  t.ok(declared.has('DELETE /api/users/:id'), 'the routes were seen')
  const isExcepted = (route) => EXCEPTIONS.some((exception) => exception.test(route))
  t.strictSame(
    [...declared].filter((route) => !called.has(route) && !isExcepted(route)),
    [],
  )
})
