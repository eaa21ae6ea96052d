import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { FastifyRequest } from 'fastify'
import { Type } from 'typebox'
import { fieldsOf } from '../lib/accounts/fields.js'
import { readTokenTerms } from '../lib/accounts/token-rules.js'
import { tokenSubject } from '../lib/events/subjects.js'
import { callerOf } from '../plugins/access.js'
import { Data, Done, Failure, IdParams } from '../schemas/envelope.js'
import { ApiToken, IssuedToken, NewToken } from '../schemas/token.js'
import { reshapeForm } from './form-fields.js'

const READ = { permission: 'tokens:manage' } as const
const CHANGE = { permission: 'tokens:manage', confirmPassword: true } as const

/** Runs before the schema, whose "Invalid data" is for when no other error fits. */
async function checkNewToken({ body }: FastifyRequest): Promise<void> {
  readTokenTerms(fieldsOf(body))
}

export const tokenRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/',
    {
      config: READ,
      schema: {
        operationId: 'listTokens',
        summary: 'The API tokens, without their secrets',
        response: { 200: Data(Type.Array(ApiToken)), '4xx': Failure },
      },
    },
    async () => ({ success: true as const, data: await app.tokens.list() }),
  )

  app.post(
    '/',
    {
      config: CHANGE,
      schema: {
        operationId: 'createToken',
        summary: 'Create an API token, whose secret only this answer shows',
        body: NewToken,
        response: { 201: Data(IssuedToken), '4xx': Failure },
      },
      preValidation: [reshapeForm({ lists: ['scopes'] }), checkNewToken],
    },
    async (request, reply) => {
      const token = await app.tokens.create(request.body, callerOf(request).name)
      await app.audit.note(request, 'token.created', tokenSubject(token))
      return reply.code(201).send({ success: true, data: token })
    },
  )

  app.delete(
    '/:id',
    {
      config: CHANGE,
      schema: {
        operationId: 'revokeToken',
        summary: 'Revoke an API token',
        params: IdParams,
        response: { 200: Done, '4xx': Failure },
      },
    },
    async (request) => {
      const token = await app.tokens.revoke(request.params.id)
      await app.audit.note(request, 'token.revoked', tokenSubject(token))
      return { success: true as const }
    },
  )
}
