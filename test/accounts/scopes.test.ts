import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import t from 'tap'
import { PERMISSIONS } from '../../lib/accounts/permissions.js'
import { SCOPES } from '../../schemas/token.js'
import { openSite, VISITOR } from '../support/site.js'
import { bearer, openAccounts } from './support.js'

/** The permissions that a scope gives, and the routes that it may open. */
const OPENS = {
  'content:public': [['content:public'], /^GET \/api\/content\//],
  'content:read': [
    ['content:public', 'content:read'],
    /^GET \/api\/(content|posts|pages|collections|documents|pending|trash|terms|placement|dates|page-tree|problems)\b|^POST \S+\/preview$/,
  ],
  'content:write': [
    ['content:write'],
    /^(POST|PUT|DELETE) \/api\/(posts|pages|collections|bulk|trash\/:id\/restore)\b/,
  ],
  'media:read': [['media:read'], /^GET \/api\/media\b/],
  'media:write': [['media:write'], /^(POST \/api\/media\/upload|(PUT|DELETE) \/api\/media\/:id)$/],
  'themes:write': [['themes:read', 'themes:write'], /^\w+ \/api\/themes\b/],
  'settings:write': [['settings:read', 'settings:write'], /^\w+ \/api\/(settings|menu)\b/],
  'static:build': [['static:build'], /^\w+ \/api\/static\b/],
}

const holderOf = async (app, scopes) =>
  bearer((await app.tokens.create({ name: 'ci', scopes })).token)

/** A site whose content API is closed, and every route of it that refuses a visitor. */
async function openWithClosedRoutes(t) {
  const routes = []
  const collect = ({ fastify }) =>
    fastify.addHook('onRoute', ({ method, url }) => {
      routes.push(...[method].flat().map((each) => [each, url]))
    })
  subscribe('fastify.initialization', collect)
  // No marketplace answers here, so that the walk stays on this machine.
  const config = { contentApi: 'token', themeMarketplaceCdn: 'http://127.0.0.1:1' }
  const site = await openSite(t, { config })
  unsubscribe('fastify.initialization', collect)

  async function statusOf([method, url], who) {
    return (await site.request(method, url.replace(/:\w+|\*/g, 'x'), undefined, who)).statusCode
  }
  const closed = []
  for (const route of routes) if ((await statusOf(route, VISITOR)) === 401) closed.push(route)

  async function openedBy(scopes) {
    const holder = await holderOf(site.app, scopes)
    const opened = []
    for (const route of closed)
      if ((await statusOf(route, holder)) !== 403) opened.push(nameOf(route))
    return opened
  }
  return { site, closed: closed.map(nameOf), openedBy }
}

const nameOf = ([method, url]) => `${method === 'HEAD' ? 'GET' : method} ${url.replace(/\/$/, '')}`

t.test('each scope gives its permissions and no other', async (t) => {
  const app = await openAccounts(t, { contentApi: 'token' })
  const asked = PERMISSIONS.filter((permission) => permission !== 'public')
  asked.forEach((permission, n) => app.get(`/${n}`, { config: { permission } }, async () => ({})))

  for (const scope of SCOPES) {
    const { headers } = await holderOf(app, [scope])
    const answers = await Promise.all(asked.map((_, n) => app.inject({ url: `/${n}`, headers })))
    const expected = asked.map((permission) => (OPENS[scope][0].includes(permission) ? 200 : 403))
    t.same(
      answers.map(({ statusCode }) => statusCode),
      expected,
      scope,
    )
  }
})

t.test('on every route of a site, a token gets 403 outside its scopes', async (t) => {
  const { site, closed, openedBy } = await openWithClosedRoutes(t)

  for (const scope of SCOPES) {
    const opened = await openedBy([scope])
    const [, allowed] = OPENS[scope]
    t.same(
      opened.filter((route) => !allowed.test(route)),
      [],
      `${scope} opens nothing else`,
    )
    t.equal(
      opened.length > 0,
      closed.some((route) => allowed.test(route)),
      `${scope} opens its own`,
    )
  }

  const isForPeople = (route) => /^\w+ \/api\/(users|tokens|auth)\b/.test(route)
  for (const route of [
    'GET /api/users/me',
    'POST /api/auth/password',
    'POST /api/tokens',
    'POST /api/media/upload',
  ]) {
    t.ok(closed.includes(route), `the walk passes ${route}`)
  }
  t.same((await openedBy([...SCOPES])).filter(isForPeople), [], 'no scope reaches accounts')

  const frontend = await holderOf(site.app, ['content:public'])
  t.equal((await site.get('/api/content/posts', frontend)).statusCode, 200)
  t.equal((await site.visit('/api/content/posts')).statusCode, 401, 'a cached answer stays closed')
})
