import type { FastifyReply, FastifyRequest } from 'fastify'
import { isCrossSite, sessionCookie } from '../../lib/accounts/credentials.js'
import { CrossSiteError, LoginFieldsError } from '../../lib/accounts/errors.js'
import { fieldsOf, isBlank, isEmpty } from '../../lib/accounts/fields.js'
import type { Session } from '../../lib/accounts/sessions.js'
import type { Verified } from '../../lib/accounts/user-rows.js'
import { authSubject } from '../../lib/events/subjects.js'
import type { SignedIn } from '../../schemas/auth.js'
import type { EventType } from '../../schemas/event.js'
import type { User } from '../../schemas/user.js'

function wantsCookie({ body }: FastifyRequest): boolean {
  const { cookie } = fieldsOf(body)
  return cookie === true || cookie === 'true'
}

export function refuseCrossSite(request: FastifyRequest): void {
  if (isCrossSite(request, request.server.config)) throw new CrossSiteError()
}

export function setCookie(reply: FastifyReply, session?: Session): void {
  const { basePath, publicUrl, adminOrigin } = reply.server.config
  const secure =
    reply.request.protocol === 'https' || /^https:/.test(adminOrigin ?? publicUrl ?? '')
  reply.header('set-cookie', sessionCookie({ basePath, secure }, session))
}

/** For the audit log. A route that is open has no caller to name, so this takes the user. */
export function note({ server, ip }: FastifyRequest, type: EventType, user: User): Promise<void> {
  const actor = { kind: 'user', name: user.username } as const
  return server.events.report({ type, actor, subject: authSubject(user, ip) })
}

export async function signIn(reply: FastifyReply, verified: Verified): Promise<SignedIn> {
  const session = await reply.server.sessions.start(verified)
  await note(reply.request, 'auth.signed_in', verified.user)
  reply.header('cache-control', 'no-store')
  if (!wantsCookie(reply.request)) return { user: verified.user, ...session }
  setCookie(reply, session)
  return { user: verified.user, expiresAt: session.expiresAt }
}

/** Runs before the schema, whose "Invalid data" is for when no other error fits. */
export async function checkLogin(request: FastifyRequest): Promise<void> {
  const { username, password } = fieldsOf(request.body)
  if (isBlank(username) || isEmpty(password)) throw new LoginFieldsError()
  if (wantsCookie(request)) refuseCrossSite(request)
}
