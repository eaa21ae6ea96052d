import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { credentialIn, isCrossSite, sessionCookie } from '../lib/accounts/credentials.js'
import {
  CrossSiteError,
  InvalidTokenError,
  LoginFailedError,
  LoginFieldsError,
  NoTokenError,
  PasswordFieldsError,
  WrongPasswordError,
} from '../lib/accounts/errors.js'
import { checkPassword, fieldsOf, isBlank, isEmpty } from '../lib/accounts/fields.js'
import type { Session } from '../lib/accounts/sessions.js'
import type { Verified } from '../lib/accounts/user-rows.js'
import { onField } from '../lib/errors.js'
import { authSubject } from '../lib/events/subjects.js'
import { callerOf, userOf } from '../plugins/access.js'
import {
  LOCKED_OUT,
  Login,
  PasswordChange,
  SessionState,
  Setup,
  SignedIn,
} from '../schemas/auth.js'
import { Data, Done, Failure } from '../schemas/envelope.js'
import type { EventType } from '../schemas/event.js'
import type { User } from '../schemas/user.js'

function wantsCookie({ body }: FastifyRequest): boolean {
  const { cookie } = fieldsOf(body)
  return cookie === true || cookie === 'true'
}

function refuseCrossSite(request: FastifyRequest): void {
  if (isCrossSite(request, request.server.config)) throw new CrossSiteError()
}

function setCookie(reply: FastifyReply, session?: Session): void {
  const { basePath, publicUrl, adminOrigin } = reply.server.config
  const secure =
    reply.request.protocol === 'https' || /^https:/.test(adminOrigin ?? publicUrl ?? '')
  reply.header('set-cookie', sessionCookie({ basePath, secure }, session))
}

/** These routes are open, so the request itself names no caller. */
function note({ server, ip }: FastifyRequest, type: EventType, user: User): Promise<void> {
  const actor = { kind: 'user', name: user.username } as const
  return server.events.report({ type, actor, subject: authSubject(user, ip) })
}

async function signIn(reply: FastifyReply, verified: Verified): Promise<SignedIn> {
  const session = await reply.server.sessions.start(verified)
  await note(reply.request, 'auth.signed_in', verified.user)
  reply.header('cache-control', 'no-store')
  if (!wantsCookie(reply.request)) return { user: verified.user, ...session }
  setCookie(reply, session)
  return { user: verified.user, expiresAt: session.expiresAt }
}

// These run before the schema, whose "Invalid data" is for when no other error fits.

async function checkLogin(request: FastifyRequest): Promise<void> {
  const { username, password } = fieldsOf(request.body)
  if (isBlank(username) || isEmpty(password)) throw new LoginFieldsError()
  if (wantsCookie(request)) refuseCrossSite(request)
}

async function checkSetup(request: FastifyRequest): Promise<void> {
  await request.server.firstAdmin.checkToken(fieldsOf(request.body).token)
  await checkLogin(request)
}

async function checkPasswordChange({ body }: FastifyRequest): Promise<void> {
  const { currentPassword, newPassword } = fieldsOf(body)
  if (isEmpty(currentPassword) || isEmpty(newPassword)) throw new PasswordFieldsError()
  if (typeof newPassword === 'string') checkPassword(newPassword, 'newPassword')
}

export const authRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/session',
    {
      config: { permission: 'public' },
      schema: {
        operationId: 'getSession',
        summary: 'Who is signed in, if anyone, and whether the site still needs its first admin',
        response: { 200: Data(SessionState), '4xx': Failure },
      },
    },
    async (request, reply) => {
      const user = (await app.access.identify(request))?.user ?? null
      reply.header('cache-control', 'no-store')
      return { success: true as const, data: { user, needsSetup: await app.users.isEmpty() } }
    },
  )

  app.post(
    '/login',
    {
      config: { permission: 'public' },
      schema: {
        operationId: 'signIn',
        summary: 'Sign in, for a token or a cookie',
        body: Login,
        openapi: { answers: { 429: LOCKED_OUT } },
        response: { 200: Data(SignedIn), '4xx': Failure },
      },
      preValidation: checkLogin,
    },
    async ({ body: { username, password } }, reply) => {
      const verified = await app.access.checkPassword(reply, { username }, password)
      if (!verified) throw new LoginFailedError()
      return { success: true as const, data: await signIn(reply, verified) }
    },
  )

  app.post(
    '/setup',
    {
      config: { permission: 'public' },
      schema: {
        operationId: 'createFirstAdmin',
        summary: 'Create the first admin with the one-time link, and sign in',
        body: Setup,
        response: { 201: Data(SignedIn), '4xx': Failure },
      },
      preValidation: checkSetup,
    },
    async ({ body: { token, username, email, password } }, reply) => {
      const admin = await app.firstAdmin.redeem(token, { username, email, password })
      await note(reply.request, 'auth.set_up', admin.user)
      return reply.code(201).send({ success: true, data: await signIn(reply, admin) })
    },
  )

  app.post(
    '/logout',
    {
      config: { permission: 'public' },
      schema: {
        operationId: 'signOut',
        summary: 'End the session that the request is sent with',
        openapi: { readsSession: true },
        response: { 200: Done, '4xx': Failure },
      },
    },
    async (request, reply) => {
      const credential = credentialIn(request, app.config)
      if (!credential) throw new NoTokenError()
      if (credential.carrier === 'cookie') {
        refuseCrossSite(request)
        setCookie(reply)
      }
      const user = await app.sessions.userOf(credential.token)
      if (!user || !(await app.sessions.end(credential.token))) throw new InvalidTokenError()
      await note(request, 'auth.signed_out', user)
      return { success: true as const }
    },
  )

  app.post(
    '/password',
    {
      config: { permission: 'account' },
      schema: {
        operationId: 'changePassword',
        summary: "Change the caller's password, and end their other sessions",
        body: PasswordChange,
        openapi: { answers: { 429: LOCKED_OUT } },
        response: { 200: Done, '4xx': Failure },
      },
      preValidation: checkPasswordChange,
    },
    async (request, reply) => {
      const user = userOf(request)
      const keepSession = callerOf(request).credential.token
      const { currentPassword, newPassword } = request.body
      const verified = await app.access.checkPassword(reply, user, currentPassword)
      if (!verified) throw onField('currentPassword', new WrongPasswordError())
      await app.users.setPassword(user.id, newPassword, { verified, keepSession })
      await note(request, 'auth.password_changed', user)
      return { success: true as const }
    },
  )
}
