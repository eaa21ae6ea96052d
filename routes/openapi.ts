import type { FastifyPluginAsync } from 'fastify'
import { jsonAnswer } from '../lib/http/answer.js'
import { JsonObject } from '../schemas/json.js'
import { cached } from '../schemas/notes.js'

const config = { permission: 'public' } as const

export const openApiRoutes: FastifyPluginAsync = async (app) => {
  app.get(
    '/openapi.json',
    {
      config,
      schema: {
        operationId: 'getOpenApi',
        summary: 'This API, described in OpenAPI 3.1',
        openapi: cached({ answers: { 200: { schema: JsonObject } } }),
      },
    },
    (_request, reply) =>
      app.responseCache.serve(reply, async () => jsonAnswer(await app.openApi.describe())),
  )

  app.get(
    '/docs',
    {
      config,
      schema: {
        operationId: 'getDocs',
        summary: 'This API, as a page to browse',
        openapi: cached({ answers: { 200: { type: 'text/html' } } }),
      },
    },
    ({ protocol, host }, reply) =>
      app.responseCache.serve(reply, async () => {
        const pageFor = await app.openApi.docsPage()
        const { publicUrl, basePath } = app.config
        return pageFor(publicUrl ?? `${protocol}://${host}${basePath}`)
      }),
  )
}
