import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { type Collection, POSTS } from '../../lib/collections.js'
import { parseListQuery } from '../../lib/management/list-query.js'
import { narrowEntries, narrowRelatedPosts } from '../../lib/management/narrowing.js'
import { relatedPostsOf, toDoc, toEntry, toRelated } from '../../lib/management/shapes.js'
import { explainAbsence } from '../../lib/write-road/errors.js'
import { Doc, ListQuery, ReadQuery } from '../../schemas/document.js'
import { Data, Failure, IdParams, Success } from '../../schemas/envelope.js'
import { queryRulesOf } from '../query-rules.js'
import { entityTagOf } from './versions.js'

const config = { permission: 'content:read' } as const

const EntryList = Success({
  data: Type.Array(Type.Unknown({ description: 'An entry, or its bare front matter' })),
  meta: Type.Object({ total: Type.Integer() }),
})

export const documentReadRoutes: FastifyPluginAsyncTypebox<{ collection: Collection }> = async (
  app,
  { collection },
) => {
  const { name, type } = collection
  app.hooks.addFilter(`api_${name}`, narrowEntries).addFilter(`api_${type}`, narrowRelatedPosts)

  app.get(
    '/',
    {
      config,
      schema: {
        summary: `List ${name}, drafts included`,
        querystring: ListQuery,
        response: { 200: EntryList, '4xx': Failure },
      },
    },
    async (request) => {
      const { index } = app.documents
      const { documents, total } = index.list(
        parseListQuery(collection, request.query, queryRulesOf(app)),
      )
      const entries = documents.map((document) => toEntry(document, index.bodyOf(document)))
      const data = await app.hooks.applyFilters(`api_${name}`, entries, request)
      return { success: true, data, meta: { total } } as const
    },
  )

  app.get(
    '/:id',
    {
      config,
      schema: {
        summary: `Read a ${type}`,
        params: IdParams,
        querystring: ReadQuery,
        response: { 200: Data(Doc), '4xx': Failure },
      },
    },
    async (request, reply) => {
      const { index } = app.documents
      const document = index.byId(collection, request.params.id)
      if (!document) throw explainAbsence(index, collection, request.params.id)

      const doc = toDoc(document, index.bodyOf(document))
      const resolves = collection === POSTS && request.query.resolveRelated !== 'false'
      const related = resolves ? relatedPostsOf(index, document) : undefined
      if (related) doc.relatedPostsData = related.map(toRelated)

      const data = await app.hooks.applyFilters(`api_${type}`, doc, request)
      return reply.header('etag', entityTagOf(document)).send({ success: true, data })
    },
  )
}
