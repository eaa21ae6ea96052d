import type { FastifyReply, FastifyRequest } from 'fastify'
import fp from 'fastify-plugin'
import { credentialIn } from '../lib/accounts/credentials.js'
import { PasswordRequiredError, WrongPasswordError } from '../lib/accounts/errors.js'
import { fieldsOf } from '../lib/accounts/fields.js'
import type { Lock, Standing } from '../lib/accounts/lockouts.js'
import { isOpen } from '../lib/accounts/permissions.js'
import type { Verified } from '../lib/accounts/user-rows.js'
import { onField } from '../lib/errors.js'
import { reportFailedSignIn } from '../lib/events/failed-sign-ins.js'
import { userOf } from './access.js'

export interface PasswordGuard {
  /** Checks a password under the lockout, notes a failure, and sets the rate-limit headers. */
  check(
    reply: FastifyReply,
    who: { username: string; id?: string },
    password: string,
  ): Promise<Verified | undefined>
}

declare module 'fastify' {
  interface FastifyInstance {
    passwordGuard: PasswordGuard
  }
  interface FastifyContextConfig {
    /**
     * Under cookie sign-in, the body must hold the caller's `currentPassword`. Script in a theme
     * can use the cookie, so set this on whatever would give it access that outlasts the session.
     */
    confirmPassword?: boolean
  }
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

/** The one way by which a password in a request is checked. */
export default fp(
  async (app) => {
    const guard: PasswordGuard = {
      check(reply, who, password) {
        const { username } = who
        const address = reply.request.ip
        const onStanding = (standing: Standing) => reply.headers(rateLimitHeaders(standing))
        const onFailure = async (locks: Lock[]) => {
          const user = await app.users.findByName(username)
          await reportFailedSignIn(app.events, { user, address, locks })
        }
        const checkRoom = () => app.passwords.checkRoom()
        const guess = { username, address, checkRoom, onStanding, onFailure }
        return app.lockouts.attempt(guess, () => app.users.verify(who, password))
      },
    }

    async function confirmPassword(request: FastifyRequest, reply: FastifyReply) {
      if (credentialIn(request, app.config)?.carrier !== 'cookie') return
      const { currentPassword } = fieldsOf(request.body)
      if (typeof currentPassword !== 'string' || currentPassword === '') {
        throw onField('currentPassword', new PasswordRequiredError())
      }
      if (!(await guard.check(reply, userOf(request), currentPassword))) {
        throw onField('currentPassword', new WrongPasswordError())
      }
    }

    app.decorate('passwordGuard', guard)
    app.addHook('onRoute', (route) => {
      const { permission = 'public', confirmPassword: isAsked } = route.config ?? {}
      if (!isAsked || isOpen(permission, app.config.contentApi)) return
      route.preValidation = [confirmPassword, route.preValidation ?? []].flat()
    })
  },
  {
    name: 'password-guard',
    dependencies: ['config', 'events', 'passwords', 'users', 'rate-limit', 'access'],
    fastify: '5.x',
  },
)
