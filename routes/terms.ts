import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { CollectionParams } from '../schemas/collection.js'
import { Failure, Listed } from '../schemas/envelope.js'
import { ChoiceQuery, DEFAULT_CHOICES, TermCount } from '../schemas/form-help.js'
import { findCollection } from './find-collection.js'

const KINDS = { categories: 'category', tags: 'tag' } as const

export const termRoutes: FastifyPluginAsyncTypebox = async (app) => {
  for (const [plural, kind] of Object.entries(KINDS)) {
    app.get(
      `/:collection/${plural}`,
      {
        config: { permission: 'content:read' },
        schema: {
          operationId: kind === 'tag' ? 'searchTags' : 'searchCategories',
          summary: `Search a collection's ${plural}, those of drafts included`,
          params: CollectionParams,
          querystring: ChoiceQuery,
          response: { 200: Listed(TermCount), '4xx': Failure },
        },
      },
      async ({ params, query: { search = '', limit = DEFAULT_CHOICES } }) => {
        const collection = findCollection(app, params.collection)
        const { terms, total } = app.documents.index.terms.inUse(collection, kind, search, limit)
        return { success: true, data: terms, meta: { total } } as const
      },
    )
  }
}
