import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { parseListQuery } from '../../lib/management/list-query.js'
import { relatedPostsOf, toDoc, toEntry } from '../../lib/management/shapes.js'
import { entityTagOf, toSummary } from '../../lib/management/summary.js'
import { timeSlices } from '../../lib/time-slices.js'
import {
  DocAnswer,
  ListedDocument,
  ListQuery,
  ReadQuery,
  SENDS_VERSION,
} from '../../schemas/document.js'
import { Failure, Listed } from '../../schemas/envelope.js'
import { queryRulesOf } from '../query-rules.js'
import type { MountOptions } from './mount.js'
import { hookSuffixOf, summaryOf } from './saving.js'

const config = { permission: 'content:read' } as const

export const LIST_FILTERS = { post: 'api_posts', page: 'api_pages', entry: 'api_entries' }

export const documentReadRoutes: FastifyPluginAsyncTypebox<MountOptions> = async (
  app,
  { mount },
) => {
  app.get(
    '/',
    {
      config: { ...config, takesFilters: true },
      schema: {
        operationId: 'listDocuments',
        summary: `List ${mount.many}, drafts included`,
        params: mount.params({}),
        querystring: ListQuery,
        response: { 200: Listed(ListedDocument), '4xx': Failure },
      },
    },
    async (request) => {
      const wantsSummaries = request.query.summary === 'true'
      const pending = new Set(wantsSummaries ? await app.pendingEdits.documentIds() : [])
      const [{ index }, collection] = [app.documents, mount.collectionOf(request)]
      // Aether lists pages all at once, whatever is asked.
      const isPaged = mount.fixed?.kind !== 'page'
      const query = parseListQuery(collection, request.query, { ...queryRulesOf(app), isPaged })
      const { documents, total } = index.list(query)

      if (wantsSummaries) {
        const data = documents.map((document) => {
          const facts = { basePath: app.config.basePath, hasPending: pending.has(document.id) }
          return { ...toSummary(document, facts), frontmatter: document.fields }
        })
        return { success: true, data, meta: { total } } as const
      }
      const entries = await Promise.all(
        documents.map(async (document) => toEntry(document, await index.bodyOf(document))),
      )
      const filter = LIST_FILTERS[collection.kind]
      const data = await app.hooks.applyFilters(
        filter,
        entries,
        request,
        ...hookSuffixOf(collection),
      )
      return { success: true, data, meta: { total } } as const
    },
  )

  app.get(
    '/:id',
    {
      config,
      schema: {
        operationId: 'getDocument',
        summary: `Read a ${mount.one}`,
        params: mount.idParams,
        querystring: ReadQuery,
        openapi: SENDS_VERSION,
        response: { 200: DocAnswer, '4xx': Failure },
      },
    },
    async (request, reply) => {
      const pause = timeSlices()
      const [{ index }, document] = [app.documents, mount.documentOf(request)]
      const { collection } = document
      const resolves = collection.kind === 'post' && request.query.resolveRelated !== 'false'
      const body = await index.bodyOf(document)
      await pause()
      const doc = toDoc(document, body)
      await pause()
      const findPost = (id: string) => app.documents.index.byId(collection, id)
      const related = resolves ? await relatedPostsOf(document, findPost) : undefined
      if (related) doc.relatedPostsData = related

      const filter = `api_${collection.kind}`
      const data = await app.hooks.applyFilters(filter, doc, request, ...hookSuffixOf(collection))
      const meta = await summaryOf(app, document)
      return reply.header('etag', entityTagOf(document)).send({ success: true, data, meta })
    },
  )
}
