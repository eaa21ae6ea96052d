import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { parseSearch } from '../../lib/management/list-query.js'
import { toSummary } from '../../lib/management/summary.js'
import { sitePathOf } from '../../lib/source/source.js'
import { Overview, OverviewQuery } from '../../schemas/document.js'
import { Failure } from '../../schemas/envelope.js'
import { queryRulesOf } from '../query-rules.js'

const DEFAULT_LIMIT = 10

/** A file outside the documents' folder gets a path that no document has. */
function sourcePathOf(file: string): string {
  const folder = sitePathOf('')
  return file.startsWith(folder) ? file.slice(folder.length) : ''
}

export const overviewRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/documents',
    {
      config: { permission: 'content:read' },
      schema: {
        operationId: 'listAllDocuments',
        summary: 'List the documents of all collections, drafts included',
        description: 'The latest edit comes first, or with `state=scheduled`, the next to appear.',
        querystring: OverviewQuery,
        response: { 200: Overview, '4xx': Failure },
      },
    },
    async (request) => {
      const { state, file, limit = DEFAULT_LIMIT, offset = 0 } = request.query
      const search = parseSearch(request.query.search, queryRulesOf(app))
      const path = file === undefined ? undefined : sourcePathOf(file)
      const pending = new Set(await app.pendingEdits.documentIds())
      const { documents, totals } = app.documents.index.overview({
        state,
        search,
        path,
        limit,
        offset,
      })

      const data = documents.map((document) =>
        toSummary(document, {
          basePath: app.config.basePath,
          hasPending: pending.has(document.id),
        }),
      )
      const total = Object.values(totals).reduce((sum, count) => sum + count, 0)
      return { success: true, data, meta: { total, totals } } as const
    },
  )
}
