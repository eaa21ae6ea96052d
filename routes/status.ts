import createError from '@fastify/error'
import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { Failure, Success } from '../schemas/envelope.js'
import { Problem } from '../schemas/problem.js'

const UnhealthyError = createError<[reason: string]>('AERIE_UNHEALTHY', '%s', 503)

export const statusRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/health',
    {
      config: { permission: 'public', answersAtOnce: true },
      schema: {
        operationId: 'getHealth',
        summary: 'Whether the index is complete and the stores answer',
        response: { 200: Success({ status: Type.Literal('ok') }), 503: Failure },
      },
    },
    async (_request, reply) => {
      reply.header('cache-control', 'no-store')
      if (!app.documents.isComplete) throw new UnhealthyError('The index is being built')
      try {
        app.documents.index.steadySpan()
        await app.database.selectFrom('users').select('id').limit(1).execute()
        await app.source.probe()
        await app.blobs.probe()
      } catch (cause) {
        throw Object.assign(new UnhealthyError('A store does not answer'), { cause })
      }
      return { success: true, status: 'ok' } as const
    },
  )

  app.get(
    '/problems',
    {
      config: { permission: 'content:read' },
      schema: {
        operationId: 'listProblems',
        summary: 'What `aerie check` reports',
        querystring: Type.Object({
          file: Type.Optional(
            Type.String({
              description: 'Only those of this file, such as `content/data/menu.json`',
            }),
          ),
        }),
        response: { 200: Success({ problems: Type.Array(Problem) }), '4xx': Failure },
      },
    },
    async ({ query }) => ({
      success: true as const,
      problems: await app.problems.find(query.file || undefined),
    }),
  )
}
