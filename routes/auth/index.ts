import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { credentialIn } from '../../lib/accounts/credentials.js'
import { InvalidTokenError, LoginFailedError, NoTokenError } from '../../lib/accounts/errors.js'
import { LOCKED_OUT, Login, SessionState, SignedIn } from '../../schemas/auth.js'
import { Data, Done, Failure } from '../../schemas/envelope.js'
import { passwordRoutes } from './password.js'
import { setupRoutes } from './setup.js'
import { checkLogin, note, refuseCrossSite, setCookie, signIn } from './signing-in.js'

export const authRoutes: FastifyPluginAsyncTypebox = async (app) => {
  await app.register(setupRoutes)
  await app.register(passwordRoutes)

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
      const verified = await app.passwordGuard.check(reply, { username }, password)
      if (!verified) throw new LoginFailedError()
      return { success: true as const, data: await signIn(reply, verified) }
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
}
