import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { buildItem, listItems } from '../../lib/content-api/item.js'
import { parseShape } from '../../lib/content-api/shape.js'
import { jsonAnswer, jsonTextAnswer } from '../../lib/http/answer.js'
import { joinTexts } from '../../lib/long-text.js'
import { describePage, parsePaging } from '../../lib/query/paging.js'
import { parseFilters, parseSort } from '../../lib/query/parameters.js'
import { DocumentNotFoundError } from '../../lib/write-road/errors.js'
import { Item, ItemListQuery, ItemQuery, PageOf, Redirect } from '../../schemas/content.js'
import { Data, Failure } from '../../schemas/envelope.js'
import { cached } from '../../schemas/notes.js'
import { findCollection } from '../find-collection.js'
import { queryRulesOf } from '../query-rules.js'
import { answerWith, config, serve, serveContent, sourcesFor } from './context.js'

const NEWEST_FIRST = '-publishDate'

const RENAMED = {
  description: 'The document has another slug now',
  headers: { Location: 'Its address in this API' },
  schema: Data(Redirect),
}

export const itemRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/:collection',
    {
      config: { ...config, takesFilters: true },
      schema: {
        operationId: 'listItems',
        summary: 'List the public documents of a collection',
        params: Type.Object({ collection: Type.String() }),
        querystring: ItemListQuery,
        openapi: cached(),
        response: { 200: PageOf(Item), '4xx': Failure },
      },
    },
    (request, reply) =>
      serve(reply, async (content) => {
        const { params, query } = request
        const collection = findCollection(app, params.collection)
        const rules = queryRulesOf(app)
        const order = query.sort?.trim() || NEWEST_FIRST
        const [sort, filters] = [parseSort(order), parseFilters(query, rules, collection)]
        const paging = parsePaging(query, rules, { order, length: sort.length + 1 })
        const shape = parseShape(query, 'none', [collection])

        const wanted = { collection, audience: 'visitors', filters, sort, ...paging } as const
        const page = await listItems(
          app.documents.index,
          wanted,
          shape,
          sourcesFor(request, content),
        )
        const meta = JSON.stringify(describePage(paging, page.total, order, page.next))
        const items = page.documents.flatMap((item, n) => (n === 0 ? [item] : [',', item]))
        return jsonTextAnswer(
          joinTexts(['{"success":true,"data":[', ...items, `],"meta":${meta}}`]),
        )
      }),
  )

  app.get(
    '/:collection/:slug',
    {
      config,
      schema: {
        operationId: 'getItem',
        summary: 'Read a public document. A former slug answers 301',
        params: Type.Object({ collection: Type.String(), slug: Type.String() }),
        querystring: ItemQuery,
        openapi: cached({ answers: { 301: RENAMED } }),
        response: { 200: Data(Item), '4xx': Failure },
      },
    },
    (request, reply) =>
      serveContent(reply, async (content) => {
        const { params, query, url } = request
        const collection = findCollection(app, params.collection)
        const shape = parseShape(query, 'html', [collection])
        const sources = sourcesFor(request, content)

        const document = content.named(collection.name, params.slug)
        if (document) return answerWith(await buildItem(document, shape, sources))
        const renamed = content.formerlyNamed(collection.name, params.slug)
        if (!renamed) throw new DocumentNotFoundError(collection.singular)
        const path = `${app.prefix}/${collection.name}/${encodeURIComponent(renamed.slug)}`
        const location = path + (/\?.*/.exec(url)?.[0] ?? '')
        const { headers, ...answer } = jsonAnswer(
          { success: true, data: { redirect: location } },
          301,
        )
        return { ...answer, headers: { ...headers, location } }
      }),
  )
}
