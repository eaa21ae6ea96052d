import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { toUrlPath } from '../lib/addresses.js'
import { allowedParents, foreseePlacement } from '../lib/management/placement.js'
import { CollectionParams } from '../schemas/collection.js'
import { Data, Failure, Listed } from '../schemas/envelope.js'
import {
  DEFAULT_CHOICES,
  Parent,
  ParentQuery,
  Placement,
  PlacementQuery,
} from '../schemas/form-help.js'
import { findCollection } from './find-collection.js'

const config = { permission: 'content:read' } as const

export const placementRoutes: FastifyPluginAsyncTypebox = async (app) => {
  const urlOf = (address: string) => app.config.basePath + toUrlPath(address)

  app.get(
    '/:collection',
    {
      config,
      schema: {
        operationId: 'getPlacement',
        summary: 'The address and template that a document would get',
        params: CollectionParams,
        querystring: PlacementQuery,
        response: { 200: Data(Placement), '4xx': Failure },
      },
    },
    async ({ params, query }) => {
      const site = { index: app.documents.index, theme: app.themes.active() }
      const collection = findCollection(app, params.collection)
      const { address, ...placement } = foreseePlacement(site, collection, query)
      const url = address === null ? null : urlOf(address)
      return { success: true, data: { url, ...placement } } as const
    },
  )

  app.get(
    '/pages/parents',
    {
      config,
      schema: {
        operationId: 'listParents',
        summary: 'Search the pages that may be the parent of a page',
        querystring: ParentQuery,
        response: { 200: Listed(Parent), '4xx': Failure },
      },
    },
    async ({ query: { search = '', limit = DEFAULT_CHOICES, ...page } }) => {
      const parents = allowedParents(app.documents.index, page, search)
      const data = parents
        .slice(0, limit)
        .map(({ address, ...parent }) => ({ ...parent, url: urlOf(address) }))
      return { success: true, data, meta: { total: parents.length } } as const
    },
  )
}
