import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { entityTagOf } from '../../lib/management/summary.js'
import { actorOf, callerOf } from '../../plugins/access.js'
import {
  CHECKS_VERSION,
  CREATES_VERSION,
  DocAnswer,
  DocumentInput,
  NewDocument,
  REPLACES_VERSION,
  SaveQuery,
} from '../../schemas/document.js'
import { Done, Failure, Success } from '../../schemas/envelope.js'
import type { MountOptions } from './mount.js'
import { announce, hookSuffixOf, reviserOf, sendSaved, toDraft, update } from './saving.js'
import { ifUnchanged } from './versions.js'

const config = { permission: 'content:write' } as const

export const documentWriteRoutes: FastifyPluginAsyncTypebox<MountOptions> = async (
  app,
  { mount },
) => {
  const { hooks, documents } = app

  app.post(
    '/',
    {
      config,
      schema: {
        operationId: 'createDocument',
        summary: `Create a ${mount.one}`,
        params: mount.params({}),
        body: NewDocument,
        openapi: CREATES_VERSION,
        response: { 201: Success({ id: Type.String() }), '4xx': Failure },
      },
    },
    async (request, reply) => {
      const collection = mount.collectionOf(request)
      const draft = { ...toDraft(request.body), content: request.body.content ?? '' }
      const saved = await documents.write.create(collection, draft, {
        author: callerOf(request).name,
        actor: actorOf(request),
        revise: reviserOf(app, `api_create_${collection.kind}`, ...hookSuffixOf(collection)),
      })
      await announce(app, 'created', saved)
      reply.code(201).header('etag', entityTagOf(saved.document))
      return { success: true, id: saved.document.id } as const
    },
  )

  app.put(
    '/:id',
    {
      config,
      schema: {
        operationId: 'updateDocument',
        summary: `Merge changes into a ${mount.one}`,
        description: 'A stale `If-Match` answers 412 with the document as it is now.',
        params: mount.idParams,
        querystring: SaveQuery,
        body: DocumentInput,
        openapi: REPLACES_VERSION,
        response: { 200: DocAnswer, '4xx': Failure },
      },
    },
    async (request, reply) => {
      const target = { collection: mount.collectionOf(request), id: request.params.id }
      const reason = request.query.autosave === 'true' ? 'autosaved' : undefined
      await sendSaved(reply, await update(request, target, toDraft(request.body), { reason }))
    },
  )

  app.delete(
    '/:id',
    {
      config,
      schema: {
        operationId: 'deleteDocument',
        summary: `Move a ${mount.one} to the trash`,
        description: 'A stale `If-Match` answers 412 with the document as it is now.',
        params: mount.idParams,
        openapi: CHECKS_VERSION,
        response: { 200: Done, '4xx': Failure },
      },
    },
    async (request) => {
      const [collection, { id }] = [mount.collectionOf(request), request.params]
      await hooks.doAction(`pre_${collection.kind}_delete`, id, ...hookSuffixOf(collection))
      await ifUnchanged(request, collection, id, (startedFrom) =>
        documents.write.remove(collection, id, { startedFrom, actor: actorOf(request) }),
      )
      await hooks.doAction(`${collection.kind}_deleted`, id, ...hookSuffixOf(collection))
      return { success: true } as const
    },
  )
}
