import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { BUILT_IN } from '../../lib/collections.js'
import { narrowEntries, narrowRelatedPosts } from '../../lib/management/narrowing.js'
import { toSummary } from '../../lib/management/summary.js'
import { CollectionSummary } from '../../schemas/collection.js'
import { DocumentSummary } from '../../schemas/document.js'
import { Data, Failure } from '../../schemas/envelope.js'
import { bulkRoutes } from './bulk.js'
import { Mount } from './mount.js'
import { overviewRoutes } from './overview.js'
import { pendingRoutes } from './pending.js'
import { previewRoutes } from './preview.js'
import { documentReadRoutes, LIST_FILTERS } from './read.js'
import { revisionRoutes } from './revisions.js'
import { documentWriteRoutes } from './write.js'

const config = { permission: 'content:read' } as const

const FOR_EACH_MOUNT = [
  ...[documentReadRoutes, documentWriteRoutes],
  ...[revisionRoutes, pendingRoutes, previewRoutes],
]

/** The management of documents. Posts and pages answer under Aether's paths as well. */
export const documentRoutes: FastifyPluginAsyncTypebox = async (app) => {
  for (const [kind, listFilter] of Object.entries(LIST_FILTERS)) {
    app.hooks.addFilter(listFilter, narrowEntries).addFilter(`api_${kind}`, narrowRelatedPosts)
  }
  for (const fixed of [...BUILT_IN, undefined]) {
    const prefix = fixed ? `/${fixed.name}` : '/collections/:collection'
    for (const routes of FOR_EACH_MOUNT)
      await app.register(routes, { prefix, mount: new Mount(fixed) })
  }
  await app.register(bulkRoutes, { prefix: '/bulk' })
  await app.register(overviewRoutes)

  app.get(
    '/collections',
    {
      config,
      schema: {
        operationId: 'listCollections',
        summary: 'The collections, with their declared fields',
        response: { 200: Data(Type.Array(CollectionSummary)), '4xx': Failure },
      },
    },
    async () => {
      const data = app.documents.collections.all.map(
        ({ name, label, singular, url, kind, fields }) => {
          return { name, label, singular, url, isBuiltIn: kind !== 'entry', fields }
        },
      )
      return { success: true, data } as const
    },
  )

  app.get(
    '/pending',
    {
      config,
      schema: {
        operationId: 'listPendingEdits',
        summary: 'The documents that have a pending edit, the most recently edited first',
        response: { 200: Data(Type.Array(DocumentSummary)), '4xx': Failure },
      },
    },
    async () => {
      const ids = await app.pendingEdits.documentIds()
      const facts = { basePath: app.config.basePath, hasPending: true }
      const documents = ids.flatMap((id) => app.documents.index.withId(id) ?? [])
      return { success: true as const, data: documents.map((each) => toSummary(each, facts)) }
    },
  )
}
