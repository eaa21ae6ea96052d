import FakeTimers from '@sinonjs/fake-timers'
import Fastify from 'fastify'
import { loadConfig } from '../../lib/config/index.js'
import access from '../../plugins/access.js'
import audit from '../../plugins/audit.js'
import cluster from '../../plugins/cluster.js'
import configPlugin from '../../plugins/config.js'
import database from '../../plugins/database.js'
import errors from '../../plugins/errors.js'
import events from '../../plugins/events.js'
import firstAdmin from '../../plugins/first-admin.js'
import passwordGuard from '../../plugins/password-guard.js'
import passwords from '../../plugins/passwords.js'
import rateLimit from '../../plugins/rate-limit.js'
import requestBodies from '../../plugins/request-bodies.js'
import schemas from '../../plugins/schemas.js'
import sessions from '../../plugins/sessions.js'
import tokens from '../../plugins/tokens.js'
import users from '../../plugins/users.js'
import { authRoutes } from '../../routes/auth/index.js'
import { userRoutes } from '../../routes/users.js'
import { CHEAP_HASHES, makeSiteFolder, PASSWORD, VISITOR } from '../support/site.js'

export const MINUTE = 60_000
export const WRONG = 'not-the-password'

export function fakeDate(t) {
  const clock = FakeTimers.install({ now: Date.UTC(2030, 0, 1), toFake: ['Date'] })
  t.teardown(() => clock.uninstall())
  return clock
}

export const addUser = (site, username, fields = {}) =>
  site.app.users.create({
    username,
    email: `${username}@test.example`,
    password: PASSWORD,
    ...fields,
  })

export const login = (site, username, password = PASSWORD, options = {}) =>
  site.post('/api/auth/login', { username, password }, { ...VISITOR, ...options })

export const withHeaders = (headers) => ({ ...VISITOR, headers })
export const bearer = (token) => withHeaders({ authorization: `Bearer ${token}` })

/** Request options for a new session of that user. */
export async function signIn(site, username, password = PASSWORD) {
  return bearer((await login(site, username, password)).json().data.token)
}

export const statusOfMe = async (site, options) =>
  (await site.get('/api/users/me', options)).statusCode

/** The status of a response, and its error if it has one. */
export function outcome(response) {
  const { error } = response.json()
  return error === undefined ? `${response.statusCode}` : `${response.statusCode} ${error}`
}

/** How many responses had each status. */
export function countStatuses(responses) {
  const counts = {}
  for (const { statusCode } of responses) counts[statusCode] = (counts[statusCode] ?? 0) + 1
  return counts
}

export const atOnce = (count, send) => Promise.all(Array.from({ length: count }, (_, n) => send(n)))

export const rowsOf = (site, table) => site.app.database.selectFrom(table).selectAll().execute()

/** Records each real password check. While `held` is a pending promise, none can start. */
export function watchChecks(site) {
  const watch = { hashes: [], held: undefined }
  const verify = site.app.passwords.verify.bind(site.app.passwords)
  site.app.passwords.verify = async (hash, password) => {
    watch.hashes.push(hash)
    await watch.held
    return verify(hash, password)
  }
  return watch
}

/** Accounts alone, in an app that has not booted, so that a test can add routes of its own. */
export async function openAccounts(t, overrides = {}) {
  const dir = await makeSiteFolder(t)
  const config = await loadConfig({ dir, env: {}, argon2: CHEAP_HASHES, ...overrides })
  const app = Fastify()
  t.teardown(() => app.close())
  await app.register(configPlugin, { config })
  const foundations = [errors, requestBodies, schemas, cluster, database, events]
  const accounts = [passwords, users, sessions, tokens, rateLimit, access, passwordGuard]
  for (const plugin of [...foundations, ...accounts, audit, firstAdmin]) await app.register(plugin)
  await app.register(authRoutes, { prefix: '/api/auth' })
  await app.register(userRoutes, { prefix: '/api/users' })
  return app
}

/** A second server on the accounts of `site`. It shares nothing with it but the database. */
export async function openPeer(t, site) {
  const app = await openAccounts(t, { dir: site.dir })
  const post = (url, payload, { headers }) => app.inject({ method: 'POST', url, payload, headers })
  return { app, post }
}
