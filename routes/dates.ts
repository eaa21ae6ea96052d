import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { readDate } from '../lib/dates/index.js'
import { Data, Failure } from '../schemas/envelope.js'
import { DateMeaning, DateQuery } from '../schemas/form-help.js'

export const dateRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/',
    {
      config: { permission: 'content:read' },
      schema: {
        operationId: 'readDate',
        summary: 'The moment that a date in a file stands for',
        querystring: DateQuery,
        response: { 200: Data(DateMeaning), '4xx': Failure },
      },
    },
    async ({ query }) => {
      const reading = readDate(query.text, app.documents.timezone)
      const data = reading.ok
        ? { time: new Date(reading.time).toISOString(), problem: null }
        : { time: null, problem: reading.reason }
      return { success: true, data } as const
    },
  )
}
