import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { actorOf, callerOf, requirePermission } from '../plugins/access.js'
import { Data, Done, Failure, IdParams, Listed, Success } from '../schemas/envelope.js'
import { Restored, TrashItem, TrashQuery } from '../schemas/history.js'
import { announce } from './documents/saving.js'

export const trashRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/',
    {
      config: { permission: 'content:read' },
      schema: {
        operationId: 'listTrash',
        summary: 'What was deleted and can be restored, newest first',
        description: 'Uploads are listed for those who may read media.',
        querystring: TrashQuery,
        response: { 200: Listed(TrashItem), '4xx': Failure },
      },
    },
    async (request) => {
      const seesUploads = callerOf(request).permissions.includes('media:read')
      const kinds = ['document' as const, ...(seesUploads ? ['upload' as const] : [])]
      const { items, total } = await app.trash.list(request.query, kinds)
      return { success: true, data: items, meta: { total } } as const
    },
  )

  app.post(
    '/:id/restore',
    {
      config: { permission: 'content:write' },
      schema: {
        operationId: 'restoreFromTrash',
        summary: 'Bring a document or an upload back',
        description: 'An upload also needs `media:write`.',
        params: IdParams,
        response: { 200: Data(Restored), '4xx': Failure },
      },
    },
    async (request) => {
      const { saved, ...data } = await app.trash.restore(
        request.params.id,
        actorOf(request),
        (kind) => {
          if (kind === 'upload') requirePermission(request, 'media:write')
        },
      )
      if (saved) await announce(app, 'created', saved)
      return { success: true, data } as const
    },
  )

  app.delete(
    '/',
    {
      config: { permission: 'trash:empty' },
      schema: {
        operationId: 'emptyTrash',
        summary: 'Empty the trash, for good',
        response: { 200: Success({ removed: Type.Integer() }), '4xx': Failure },
      },
    },
    async (request) => ({
      success: true as const,
      removed: await app.trash.empty(actorOf(request)),
    }),
  )

  app.delete(
    '/:id',
    {
      config: { permission: 'trash:empty' },
      schema: {
        operationId: 'removeFromTrash',
        summary: 'Remove one item, for good',
        params: IdParams,
        response: { 200: Done, '4xx': Failure },
      },
    },
    async (request) => {
      await app.trash.empty(actorOf(request), request.params.id)
      return { success: true } as const
    },
  )
}
