import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { FastifyRequest } from 'fastify'
import { fieldsOf } from '../../lib/accounts/fields.js'
import { Setup, SignedIn } from '../../schemas/auth.js'
import { Data, Failure } from '../../schemas/envelope.js'
import { checkLogin, note, signIn } from './signing-in.js'

async function checkSetup(request: FastifyRequest): Promise<void> {
  await request.server.firstAdmin.checkToken(fieldsOf(request.body).token)
  await checkLogin(request)
}

export const setupRoutes: FastifyPluginAsyncTypebox = async (app) => {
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
}
