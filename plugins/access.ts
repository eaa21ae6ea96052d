import type { FastifyReply, FastifyRequest, RouteOptions } from 'fastify'
import fp from 'fastify-plugin'
import { credentialIn, isCrossSite } from '../lib/accounts/credentials.js'
import {
  CrossSiteError,
  ForbiddenError,
  PasswordNeededError,
  UnauthorizedError,
  WrongPasswordError,
} from '../lib/accounts/errors.js'
import { fieldsOf } from '../lib/accounts/fields.js'
import type { Lock, Standing } from '../lib/accounts/lockouts.js'
import {
  type Caller,
  type Credential,
  isOpen,
  type Permission,
  PERMISSIONS,
  permissionsOf,
  ROLE_PERMISSIONS,
  scopeFor,
} from '../lib/accounts/permissions.js'
import { isApiToken } from '../lib/accounts/tokens.js'
import type { Verified } from '../lib/accounts/user-rows.js'
import { onField, withAnswer } from '../lib/errors.js'
import { VISITOR } from '../lib/events/actors.js'
import { reportFailedSignIn } from '../lib/events/failed-sign-ins.js'
import type { Actor } from '../schemas/event.js'
import type { User } from '../schemas/user.js'

export type { Caller, Permission }

export interface Access {
  /** Who is calling, for an open route that wants to know. Also sets `request.caller`. */
  identify(request: FastifyRequest): Promise<Caller | null>
  /** Checks a password under the lockout, notes a failure, and sets the rate-limit headers. */
  checkPassword(
    reply: FastifyReply,
    who: { username: string; id?: string },
    password: string,
  ): Promise<Verified | undefined>
}

declare module 'fastify' {
  interface FastifyInstance {
    access: Access
  }
  interface FastifyRequest {
    /** Set on every route that is not open. */
    caller: Caller | null
  }
  interface FastifyContextConfig {
    /** What the caller must be allowed. A route without it fails the boot. */
    permission?: Permission
    /**
     * Under cookie sign-in, the body must hold the caller's `currentPassword`. Script in a theme
     * can use the cookie, so set this on whatever would give it access that outlasts the session.
     */
    confirmPassword?: boolean
  }
}

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS']

/** The caller of a route that is not open. */
export function callerOf(request: FastifyRequest): Caller {
  if (!request.caller) throw new UnauthorizedError()
  return request.caller
}

/** The user who calls a route that no API token reaches. */
export function userOf(request: FastifyRequest): User {
  const { user } = callerOf(request)
  if (!user) throw new ForbiddenError()
  return user
}

/** Who the audit log names for a request. */
export function actorOf({ caller }: FastifyRequest): Actor {
  return caller ? { kind: caller.user ? 'user' : 'token', name: caller.name } : VISITOR
}

/** Throws the 403, for a route that at times needs more than its own permission. */
export function requirePermission(request: FastifyRequest, permission: Permission): void {
  const { permissions, user } = callerOf(request)
  if (permission === 'public' || permissions.includes(permission)) return
  if (user) throw new ForbiddenError()
  const scope = scopeFor(permission)
  const message = scope ? `This needs the scope ${scope}.` : 'No API token may do this.'
  throw withAnswer(new ForbiddenError(), { fields: { message } })
}

function permissionOf({ config, method, url }: RouteOptions): Permission {
  const permission = PERMISSIONS.find((known) => known === config?.permission)
  if (permission) return permission
  // @fastify/cors adds this route for preflights, which carry no credentials, and takes no config.
  if (method === 'OPTIONS' && url.endsWith('*') && !config?.permission) return 'public'
  throw new Error(
    `${String(method)} ${url} must set config.permission to one of ${PERMISSIONS.join(', ')}.`,
  )
}

function rateLimitHeaders({ limit, remaining, resetAt }: Standing) {
  // A client that waits for this second must find the count cleared, unless it already is.
  const round = remaining === limit ? Math.floor : Math.ceil
  return {
    'x-ratelimit-limit': limit,
    'x-ratelimit-remaining': remaining,
    'x-ratelimit-reset': round(resetAt / 1000),
  }
}

export default fp(
  async (app) => {
    const { contentApi } = app.config

    /** Whether another site is making a browser change something with its cookie. */
    const isForged = (request: FastifyRequest) =>
      !SAFE_METHODS.includes(request.method) &&
      credentialIn(request, app.config)?.carrier === 'cookie' &&
      isCrossSite(request, app.config)

    async function callerWith(credential: Credential): Promise<Caller | null> {
      if (!isApiToken(credential.token)) {
        const user = await app.sessions.userOf(credential.token)
        if (!user) return null
        return { name: user.username, user, permissions: ROLE_PERMISSIONS[user.role], credential }
      }
      // A browser sends a cookie unasked, and a token has no password to confirm that with.
      if (credential.carrier !== 'header') return null
      const token = await app.tokens.use(credential.token)
      return token
        ? { name: token.name, permissions: permissionsOf(token.scopes), credential }
        : null
    }

    const access: Access = {
      async identify(request) {
        if (request.caller) return request.caller
        const credential = credentialIn(request, app.config)
        if (!credential || isForged(request)) return null
        return (request.caller = await callerWith(credential))
      },

      checkPassword(reply, who, password) {
        const onStanding = (standing: Standing) => reply.headers(rateLimitHeaders(standing))
        const { username } = who
        const address = reply.request.ip
        const onFailure = async (locks: Lock[]) => {
          const user = await app.users.findByName(username)
          await reportFailedSignIn(app.events, { user, address, locks })
        }
        const guess = { username, address, onStanding, onFailure }
        return app.lockouts.attempt(guess, () => app.users.verify(who, password))
      },
    }

    const demand =
      (permission: Permission) => async (request: FastifyRequest, reply: FastifyReply) => {
        // A shared cache would not know that the answer depends on the cookie.
        reply.header('cache-control', 'no-store')
        if (isForged(request)) throw new CrossSiteError()
        if (!(await access.identify(request))) {
          throw withAnswer(new UnauthorizedError(), { headers: { 'www-authenticate': 'Bearer' } })
        }
        requirePermission(request, permission)
      }

    async function confirmPassword(request: FastifyRequest, reply: FastifyReply) {
      if (callerOf(request).credential.carrier !== 'cookie') return
      const { currentPassword } = fieldsOf(request.body)
      if (typeof currentPassword !== 'string' || currentPassword === '') {
        throw onField('currentPassword', new PasswordNeededError())
      }
      if (!(await access.checkPassword(reply, userOf(request), currentPassword))) {
        throw onField('currentPassword', new WrongPasswordError())
      }
    }

    app.decorate('access', access)
    app.decorateRequest('caller', null)
    app.addHook('onRoute', (route) => {
      const permission = permissionOf(route)
      if (isOpen(permission, contentApi)) return
      route.onRequest = [demand(permission), route.onRequest ?? []].flat()
      if (route.config?.confirmPassword) {
        route.preValidation = [confirmPassword, route.preValidation ?? []].flat()
      }
    })
  },
  {
    name: 'access',
    dependencies: ['config', 'events', 'users', 'sessions', 'tokens', 'rate-limit'],
    fastify: '5.x',
  },
)
