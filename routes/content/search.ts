import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { jsonAnswer } from '../../lib/http/answer.js'
import { describePage, parsePaging } from '../../lib/query/paging.js'
import { checkSearchText, invalidQuery } from '../../lib/query/parameters.js'
import { PageOf, SearchHit, SearchQuery } from '../../schemas/content.js'
import { Failure } from '../../schemas/envelope.js'
import { cached } from '../../schemas/notes.js'
import { findCollection } from '../find-collection.js'
import { queryRulesOf } from '../query-rules.js'
import { config, serve, sourcesFor } from './context.js'

/** A position in the results is how many came before, and the id of the last of them. */
const BY_RANK = { order: '_rank', length: 2 }

export const searchRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/search',
    {
      config,
      schema: {
        operationId: 'searchItems',
        summary: 'Search the public documents, best match first',
        querystring: SearchQuery,
        openapi: cached(),
        response: { 200: PageOf(SearchHit), '4xx': Failure },
      },
    },
    (request, reply) =>
      serve(reply, (content) => {
        const { query } = request
        if (query.q === undefined) throw invalidQuery('q', 'is required')
        const rules = queryRulesOf(app)
        const paging = parsePaging(query, rules, BY_RANK)
        const [before, lastId] = paging.after ?? []
        const { links } = sourcesFor(request, content)

        const { hits, total, offset } = app.documents.index.search({
          text: checkSearchText('q', query.q, rules),
          collection: query.collection ? findCollection(app, query.collection) : undefined,
          limit: paging.limit,
          offset: Number.isSafeInteger(before) ? Number(before) : paging.offset,
          afterId: typeof lastId === 'string' ? lastId : undefined,
        })
        const data = hits.map((hit) => {
          const { id, collection, title, slug, snippet } = hit
          return { id, collection, title, slug, url: links.toDocument(hit), snippet }
        })
        const [shown, last] = [offset + data.length, data.at(-1)]
        const next = last && shown < total ? [shown, last.id] : undefined
        return jsonAnswer({
          success: true,
          data,
          meta: describePage(paging, total, BY_RANK.order, next),
        })
      }),
  )
}
