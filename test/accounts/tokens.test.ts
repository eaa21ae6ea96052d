import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { sql } from 'kysely'
import t from 'tap'
import { requirePermission } from '../../plugins/access.js'
import { EDITOR, openSite, PASSWORD, VISITOR } from '../support/site.js'
import {
  addUser,
  atOnce,
  bearer,
  fakeDate,
  MINUTE,
  outcome,
  rowsOf,
  withHeaders,
  WRONG,
} from './support.js'

const CI = { name: 'ci', scopes: ['content:read'] }

const issue = async (site, fields) =>
  (await site.post('/api/tokens', { ...CI, ...fields })).json().data
const listed = async (site) => (await site.get('/api/tokens')).json().data
const statusWith = async (site, token) => (await site.get('/api/posts', bearer(token))).statusCode

t.test('wrong fields are named, and nothing is stored', async (t) => {
  fakeDate(t)
  const site = await openSite(t)
  const scenarios = [
    [
      { name: undefined, scopes: undefined, expiresAt: 1 },
      'name scopes expiresAt',
      /name.*scopes.*expiry/,
    ],
    [{ name: '  ' }, 'name', /1 to 254/],
    [{ name: 7 }, 'name', /1 to 254/],
    [{ name: 'a\0b' }, 'name', /control/],
    [{ name: 'x'.repeat(255) }, 'name', /1 to 254/],
    [{ scopes: [] }, 'scopes', /one or more/],
    [{ scopes: 'content:read' }, 'scopes', /must be a list/],
    [{ scopes: ['content:read', 'users:manage'] }, 'scopes', /"users:manage" is not one of/],
    [{ scopes: ['account'] }, 'scopes', /"account"/],
    [{ scopes: [null] }, 'scopes', /null/],
    [{ expiresAt: Date.now() }, 'expiresAt', /in the future/],
    [{ expiresAt: 0 }, 'expiresAt', /in the future/],
    [{ expiresAt: '2029-12-31T23:59:59Z' }, 'expiresAt', /in the future/],
    [{ expiresAt: '2031-02-30' }, 'expiresAt', /such as/],
    [{ expiresAt: 'soon' }, 'expiresAt', /such as/],
    [{ expiresAt: false }, 'expiresAt', /such as/],
    [{ expiresAt: 1e18 }, 'expiresAt', /year 10000/],
  ]
  for (const [fields, named, sentence] of scenarios) {
    const response = await site.post('/api/tokens', { ...CI, ...fields })
    const { error, details } = response.json()
    const got = [response.statusCode, details.map(({ field }) => field).join(' ')]
    t.same(got, [400, named], JSON.stringify(fields).slice(0, 50))
    t.match(error, sentence)
  }
  t.same(await listed(site), [])
})

t.test('only an admin manages tokens, and with the password under a cookie', async (t) => {
  const site = await openSite(t)
  const { id } = await issue(site)
  await addUser(site, 'owl', { role: 'admin' })
  const login = { username: 'owl', password: PASSWORD, cookie: true }
  const { headers } = await site.post('/api/auth/login', login, VISITOR)
  const cookie = withHeaders({ cookie: headers['set-cookie'].split(';')[0] })

  t.equal(outcome(await site.get('/api/tokens', EDITOR)), '403 Forbidden')
  t.equal(outcome(await site.get('/api/tokens', cookie)), '200')
  for (const [method, url, success] of [
    ['POST', '/api/tokens', '201'],
    ['DELETE', `/api/tokens/${id}`, '200'],
  ]) {
    const send = async (who, currentPassword) =>
      outcome(await site.request(method, url, { ...CI, currentPassword }, who))
    const before = await listed(site)
    t.equal(await send(VISITOR), '401 Unauthorized')
    t.equal(await send(EDITOR), '403 Forbidden')
    t.equal(await send(cookie), '403 Current password is required')
    t.equal(await send(cookie, WRONG), '403 Current password is incorrect')
    t.same(await listed(site), before)
    t.equal(await send(cookie, PASSWORD), success)
  }
})

t.test('a token is shown once, outlives a restart, and ends when deleted', async (t) => {
  fakeDate(t)
  const site = await openSite(t)
  const scopes = ['media:write', 'content:read', 'media:write']
  const response = await site.post('/api/tokens', { name: ' Déploy ', scopes })
  const { token, ...described } = response.json().data
  t.same([response.statusCode, response.headers['cache-control']], [201, 'no-store'])
  t.match(token, /^aerie_[0-9a-f]{64}$/)
  t.strictSame(described, {
    id: described.id,
    name: 'Déploy',
    scopes: ['media:write', 'content:read'],
    createdAt: '2030-01-01T00:00:00.000Z',
    createdBy: 'test-admin',
    expiresAt: null,
    lastUsedAt: null,
  })
  t.strictSame(await listed(site), [described])

  await site.restart(async () => {
    const stored = await readFile(join(site.dir, '.aerie/state.db'), 'latin1')
    t.same([stored.includes(described.id), stored.includes(token.slice(6))], [true, false])
  })
  t.equal(await statusWith(site, token), 200)
  t.equal(outcome(await site.delete(`/api/tokens/${described.id}`)), '200')
  t.equal(await statusWith(site, token), 401)
  for (const id of [described.id, '%00']) {
    t.equal(outcome(await site.delete(`/api/tokens/${id}`)), '404 Token not found')
  }
})

t.test('a token expires at its time, however that was written', async (t) => {
  const clock = fakeDate(t)
  const site = await openSite(t)
  const time = Date.now() + 60 * MINUTE
  const form = { headers: { 'content-type': 'application/x-www-form-urlencoded' } }
  const fromForm = await site.post(
    '/api/tokens',
    `name=ci&scopes=content:read&expiresAt=${time}`,
    form,
  )
  const tokens = [fromForm.json().data]
  for (const expiresAt of [time, '2030-01-01T03:00:00+02:00', '2030-01-01T01:00']) {
    tokens.push(await issue(site, { expiresAt }))
  }
  const statuses = () => Promise.all(tokens.map(({ token }) => statusWith(site, token)))

  clock.setSystemTime(time - 1)
  t.same(await statuses(), [200, 200, 200, 200])
  clock.tick(1)
  t.same(await statuses(), [401, 401, 401, 401])
  const expiries = (await listed(site)).map(({ expiresAt }) => expiresAt)
  t.same(expiries, Array(4).fill('2030-01-01T01:00:00.000Z'), 'expired tokens stay listed')
})

t.test('the first use is noted at once, and later ones once a minute', async (t) => {
  const clock = fakeDate(t)
  const site = await openSite(t)
  const { token } = await issue(site)
  const writes = async () =>
    (await sql`select total_changes() as n`.execute(site.app.database)).rows[0].n
  const steps = [
    [0, 1, '2030-01-01T00:00:00.000Z'],
    [MINUTE - 1, 0, '2030-01-01T00:00:00.000Z'],
    [1, 1, '2030-01-01T00:01:00.000Z'],
  ]
  for (const [later, written, lastUsedAt] of steps) {
    clock.tick(later)
    const before = await writes()
    await atOnce(10, () => statusWith(site, token))
    t.equal((await writes()) - before, written)
    t.has(await listed(site), [{ lastUsedAt }])
  }
})

t.test('a token counts only as a Bearer header, and is no sign-in', async (t) => {
  const site = await openSite(t, {
    files: { 'posts/owls.md': '---\nstatus: published\n---\nHoot' },
  })
  const { token } = await issue(site, { scopes: ['content:read', 'content:write'] })
  const [{ token_digest }] = await rowsOf(site, 'tokens')
  const refused = [
    ['/api/posts', withHeaders({ cookie: `authToken=${token}` })],
    ['/api/posts', withHeaders({ authorization: token })],
    [`/api/posts?token=${token}&access_token=${token}`, VISITOR],
    ['/api/posts', bearer(token.slice(6))],
    ['/api/posts', bearer(`aerie_${token_digest}`)],
  ]
  for (const [url, who] of refused) t.equal(outcome(await site.get(url, who)), '401 Unauthorized')

  const pageFor = async (who) => (await site.get('/post/owls', who)).body
  t.equal(await pageFor(bearer(token)), await pageFor(VISITOR))
  t.not(await pageFor(EDITOR), await pageFor(VISITOR), 'a user does see another page')

  t.equal(outcome(await site.post('/api/auth/logout', {}, bearer(token))), '400 Invalid token')
  t.equal(await statusWith(site, token), 200)
})

t.test("a token's name is the default author", async (t) => {
  const site = await openSite(t)
  const { token } = await issue(site, { name: 'Importer', scopes: ['content:write'] })
  const post = { metadata: { title: 'Owls', slug: 'owls' }, content: 'Hoot' }
  t.equal(outcome(await site.post('/api/posts', post, bearer(token))), '201')
  t.match(await site.read('posts/owls.md'), /^author: "?Importer"?$/m)
})

t.test('a route can require a further permission', async (t) => {
  const plugin = async (app) =>
    app.get('/both', { config: { permission: 'media:read' } }, async (request) => {
      requirePermission(request, 'content:read')
      return {}
    })
  const site = await openSite(t, { config: { plugins: [plugin] } })
  const answerTo = async (...scopes) =>
    site.get('/both', bearer((await issue(site, { scopes })).token))

  const refusal = await answerTo('media:read')
  t.equal(outcome(refusal), '403 Forbidden')
  t.equal(refusal.json().message, 'This needs the scope content:read.')
  t.equal(outcome(await answerTo('media:read', 'content:read')), '200')
  t.equal(outcome(await site.get('/both', EDITOR)), '200')
})
