import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { openSite } from '../support/site.js'

const failing = async (app) =>
  app.get('/api/fail', { config: { permission: 'public' } }, async () => {
    throw new Error('/secret/path')
  })

const JSON_TYPE = 'application/json'
const failures = [
  { url: '/api/nothing', status: 404, error: 'Endpoint not found' },
  {
    method: 'PATCH',
    url: '/api/posts',
    body: '<a/>',
    type: 'text/xml',
    status: 404,
    error: 'Endpoint not found',
  },
  { url: '/api/posts/%ff', status: 400, error: 'Invalid data' },
  { url: '/api/fail', status: 500, error: 'Internal server error' },
  { body: '{', type: JSON_TYPE, as: 'visitor', status: 401, error: 'Unauthorized' },
  { body: '{', type: JSON_TYPE, status: 400, error: 'Invalid data' },
  { body: '{"__proto__": {}}', type: JSON_TYPE, status: 400, error: 'Invalid data' },
  { body: 'Text', type: 'text/plain', status: 415, error: 'Unsupported Media Type' },
  { body: 'Text', status: 415, error: 'Unsupported Media Type' },
  {
    body: `"${'a'.repeat(5 * 2 ** 20)}"`,
    type: JSON_TYPE,
    status: 413,
    error: 'Request Entity Too Large',
  },
  { body: '', type: JSON_TYPE, status: 400, error: 'Title is required' },
  { body: '', type: 'text/plain', status: 400, error: 'Title is required' },
]

t.test('every failure has the envelope and the security headers', async (t) => {
  const site = await openSite(t, { config: { plugins: [failing] } })
  for (const { url = '/api/posts', body, type, as, status, error, ...row } of failures) {
    const method = row.method ?? (body === undefined ? 'GET' : 'POST')
    const response = await site.request(method, url, body, {
      as,
      headers: type && { 'content-type': type },
    })
    t.equal(response.statusCode, status, `${method} ${url} ${type}`)
    t.match(response.json(), { success: false, error, code: /^AERIE_/ })
    t.notMatch(response.body, '/secret')
    t.has(response.headers, { 'x-content-type-options': 'nosniff', 'x-frame-options': 'DENY' })
  }
  t.ok(
    site.log.some(({ err }) => err?.message === '/secret/path'),
    'the cause goes to the log',
  )
})

t.test('health fails when the content is out of reach', async (t) => {
  const site = await openSite(t)
  t.strictSame((await site.visit('/api/health')).json(), { success: true, status: 'ok' })
  await rm(join(site.dir, 'content'), { recursive: true })
  t.equal((await site.visit('/api/health')).statusCode, 503)
})
