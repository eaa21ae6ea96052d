import type { FastifyReply, FastifyRequest, RouteOptions } from 'fastify'
import fp from 'fastify-plugin'
import { type Credential, credentialIn, isCrossSite } from '../lib/accounts/credentials.js'
import { CrossSiteError, ForbiddenError, UnauthorizedError } from '../lib/accounts/errors.js'
import {
  type Caller,
  isOpen,
  type Permission,
  PERMISSIONS,
  permissionsOf,
  ROLE_PERMISSIONS,
  scopeFor,
} from '../lib/accounts/permissions.js'
import { isApiToken } from '../lib/accounts/tokens.js'
import { withAnswer } from '../lib/errors.js'
import { VISITOR } from '../lib/events/actors.js'
import type { Actor } from '../schemas/event.js'
import type { User } from '../schemas/user.js'

export interface Access {
  /** Who is calling, for an open route that wants to know. Also sets `request.aerieCaller`. */
  identify(request: FastifyRequest): Promise<Caller | null>
}

declare module 'fastify' {
  interface FastifyInstance {
    access: Access
  }
  interface FastifyRequest {
    /** Set on every route that is not open. A host application may have a `caller` of its own. */
    aerieCaller: Caller | null
  }
  interface FastifyContextConfig {
    /** What the caller must be allowed. A route without it fails the boot. */
    permission?: Permission
  }
}

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS']

/** The caller of a route that is not open. */
export function callerOf(request: FastifyRequest): Caller {
  if (!request.aerieCaller) throw new UnauthorizedError()
  return request.aerieCaller
}

/** The user who calls a route that no API token reaches. */
export function userOf(request: FastifyRequest): User {
  const { user } = callerOf(request)
  if (!user) throw new ForbiddenError()
  return user
}

/** Who the audit log names for a request. */
export function actorOf({ aerieCaller: caller }: FastifyRequest): Actor {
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

/** Finds out who is calling, and holds each route to the permission that it names. */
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
        return { name: user.username, user, permissions: ROLE_PERMISSIONS[user.role] }
      }
      // A browser sends a cookie unasked, and a token has no password to confirm that with.
      if (credential.carrier !== 'header') return null
      const token = await app.tokens.use(credential.token)
      return token ? { name: token.name, permissions: permissionsOf(token.scopes) } : null
    }

    const access: Access = {
      async identify(request) {
        if (request.aerieCaller) return request.aerieCaller
        const credential = credentialIn(request, app.config)
        if (!credential || isForged(request)) return null
        return (request.aerieCaller = await callerWith(credential))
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

    app.decorate('access', access)
    app.decorateRequest('aerieCaller', null)
    app.addHook('onRoute', (route) => {
      const permission = permissionOf(route)
      if (isOpen(permission, contentApi)) return
      route.onRequest = [demand(permission), route.onRequest ?? []].flat()
    })
  },
  {
    name: 'access',
    dependencies: ['config', 'sessions', 'tokens'],
    fastify: '5.x',
  },
)
