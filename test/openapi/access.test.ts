import t from 'tap'
import { SCOPES } from '../../schemas/token.js'
import { openDeclaredSite, RECIPES } from '../collections/support.js'
import { PASSWORD, VISITOR } from '../support/site.js'
import { descriptionOf, operationsIn, urlOf } from './support.js'

const USERS = ['admin', 'editor']
const READERS = [...USERS, 'content:public', 'content:read']
/** Beside a token of each scope, those of two, for the routes that need both. */
const TOKENS = [...SCOPES, 'media:read content:read', 'media:write content:write']
const CALLERS = ['visitor', ...USERS, ...TOKENS]

const CONTENT_API = `
  GET /api/content/{collection}, GET /api/content/{collection}/{slug}, GET /api/content/route
  GET /api/content/tree, GET /api/content/search, GET /api/content/site
  GET /api/content/terms/categories, GET /api/content/terms/tags`

/**
 * Who may do what, from the manual and never from the routes. A new route needs a place here.
 * DOCS is each path at which a collection is managed. A scope admits every token that has it.
 */
const TABLE = [
  {
    who: CALLERS,
    may: `
      GET /api/health, GET /api/openapi.json, GET /api/docs, GET /content/uploads/{path}
      GET /api/auth/session, POST /api/auth/login, POST /api/auth/logout, POST /api/auth/setup`,
  },
  { who: USERS, may: 'GET /api/users/me, POST /api/auth/password' },
  {
    who: [...USERS, 'content:read'],
    may: `
      GET DOCS, GET DOCS/{id}, GET DOCS/{id}/revisions, GET DOCS/{id}/revisions/{number}
      GET DOCS/{id}/pending, POST DOCS/{id}/preview, GET /api/documents
      GET /api/collections, GET /api/pending, GET /api/trash, GET /api/problems
      GET /api/page-tree, GET /api/placement/{collection}, GET /api/placement/pages/parents
      GET /api/terms/{collection}/categories, GET /api/terms/{collection}/tags, GET /api/dates`,
  },
  {
    who: [...USERS, 'content:write'],
    may: `
      POST DOCS, PUT DOCS/{id}, DELETE DOCS/{id}, POST DOCS/{id}/revisions/{number}/restore
      PUT DOCS/{id}/pending, DELETE DOCS/{id}/pending, POST DOCS/{id}/pending/publish
      POST DOCS/{id}/move, POST /api/bulk/{type}, POST /api/trash/{id}/restore`,
  },
  { who: [...USERS, 'media:read'], may: 'GET /api/media, GET /api/media/{id}' },
  {
    who: [...USERS, 'media:write'],
    may: 'POST /api/media/upload, PUT /api/media/{id}, DELETE /api/media/{id}',
  },
  { who: [...USERS, 'media:read content:read'], may: 'GET /api/media/{id}/references' },
  { who: [...USERS, 'media:write content:write'], may: 'POST /api/media/{id}/propagate-metadata' },
  {
    who: [...USERS, 'settings:write'],
    may: `
      GET /api/settings, PUT /api/settings, GET /api/menu, PUT /api/menu, POST /api/menu
      PUT /api/menu/reorder, PUT /api/menu/{id}, DELETE /api/menu/{id}`,
  },
  {
    who: [...USERS, 'themes:write'],
    may: `
      GET /api/themes, GET /api/themes/active, GET /api/themes/refresh, GET /api/themes/{name}
      POST /api/themes/switch/{name}, DELETE /api/themes/{name}, POST /api/themes/upload
      GET /api/themes/marketplace, GET /api/themes/marketplace/{name}
      GET /api/themes/marketplace/categories, GET /api/themes/marketplace/metadata
      GET /api/themes/marketplace/check-updates, GET /api/themes/marketplace/changelog/{name}
      GET /api/themes/marketplace/changelog/{name}/{version}
      GET /api/themes/marketplace/screenshot/{name}
      POST /api/themes/marketplace/install, POST /api/themes/marketplace/update`,
  },
  { who: ['admin', 'static:build'], may: 'POST /api/static/generate, GET /api/static/status' },
  {
    who: ['admin'],
    may: `
      GET /api/users, POST /api/users, GET /api/users/{id}, PUT /api/users/{id}
      DELETE /api/users/{id}, GET /api/tokens, POST /api/tokens, DELETE /api/tokens/{id}
      GET /api/audit, DELETE /api/trash, DELETE /api/trash/{id}
      GET /api/webhooks, POST /api/webhooks, GET /api/webhooks/{id}, PUT /api/webhooks/{id}
      DELETE /api/webhooks/{id}, POST /api/webhooks/{id}/secret, POST /api/webhooks/{id}/ping
      GET /api/webhooks/{id}/deliveries, GET /api/webhooks/{id}/deliveries/{deliveryId}
      POST /api/webhooks/{id}/deliveries/{deliveryId}/resend`,
  },
]

const routesOf = (text) => text.trim().split(/\s*[,\n]\s*/)

const rowKeyOf = ({ method, path }) =>
  `${method} ${path}`
    .replace(/\/api\/(posts|pages|collections\/[^/]+)/, 'DOCS')
    .replace(/\/content\/(posts|pages|recipes)/, '/content/{collection}')

const holds = (caller, needed) => needed.every((each) => caller.split(' ').includes(each))

function isPromised(caller, { security, 'x-roles': roles }) {
  if (!roles) return true
  return (
    roles.includes(caller) || security.some(({ apiToken }) => apiToken && holds(caller, apiToken))
  )
}

async function walk(t, contentApi, rows, within = '') {
  const site = await openDeclaredSite(t, { 'recipes.yml': RECIPES }, { config: { contentApi } })
  const headers = { visitor: {} }
  for (const role of USERS) headers[role] = await site.headersFor(role)
  for (const name of TOKENS) {
    const { data } = (await site.post('/api/tokens', { name, scopes: name.split(' ') })).json()
    headers[name] = { authorization: `Bearer ${data.token}` }
  }

  /** Whether the caller gets past the guard. No id is real, so little happens beyond it. */
  async function isAdmitted(caller, operation) {
    const { method, operationId } = operation
    const body = method === 'GET' ? undefined : { outputDir: '..' }
    const options = { ...VISITOR, headers: headers[caller] }
    const response = await site.request(method, urlOf(operation), body, options)
    if (operationId === 'signOut' && USERS.includes(caller)) {
      const user = { username: `test-${caller}`, password: PASSWORD }
      const { data } = (await site.post('/api/auth/login', user, VISITOR)).json()
      headers[caller] = { authorization: `Bearer ${data.token}` }
    }
    const { statusCode } = response
    if (statusCode !== 401 && statusCode !== 403) return true
    if (response.json().code === 'AERIE_INVALID_SETUP_TOKEN') return true
    const isRight = statusCode === (caller === 'visitor' ? 401 : 403)
    if (!isRight) t.fail(`${operationId} answers ${caller} with ${statusCode}`)
    return false
  }

  const table = new Map(rows.flatMap(({ who, may }) => routesOf(may).map((route) => [route, who])))
  const operations = operationsIn(await descriptionOf(site)).filter((each) =>
    each.path.startsWith(within),
  )
  t.strictSame([...new Set(operations.map(rowKeyOf))].sort(), [...table.keys()].sort())
  for (const operation of operations) {
    const who = table.get(rowKeyOf(operation)) ?? []
    const wanted = CALLERS.filter((caller) => who.some((each) => holds(caller, each.split(' '))))
    const admitted = []
    for (const caller of CALLERS) if (await isAdmitted(caller, operation)) admitted.push(caller)
    const promised = CALLERS.filter((caller) => isPromised(caller, operation))
    t.strictSame(
      { admitted, promised },
      { admitted: wanted, promised: wanted },
      operation.operationId,
    )
  }
}

t.test('every operation admits those whom the table names, and says so', (t) =>
  walk(t, 'open', [...TABLE, { who: CALLERS, may: CONTENT_API }]),
)

t.test('a closed content API needs a user or a scope that reads', (t) =>
  walk(t, 'token', [{ who: READERS, may: CONTENT_API }], '/api/content/'),
)
