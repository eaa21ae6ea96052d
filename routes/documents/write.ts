import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { type Static, Type } from 'typebox'
import type { Collection } from '../../lib/collections.js'
import { toDoc } from '../../lib/management/shapes.js'
import type { Draft } from '../../lib/write-road/proposal.js'
import { callerOf } from '../../plugins/access.js'
import { Doc, DocumentInput } from '../../schemas/document.js'
import { Data, Done, Failure, IdParams, Success } from '../../schemas/envelope.js'
import { entityTagOf, ifUnchanged } from './versions.js'

const config = { permission: 'content:write' } as const

function toDraft({ metadata, content }: Static<typeof DocumentInput>): Draft {
  return { metadata: metadata ?? {}, content: content ?? undefined }
}

export const documentWriteRoutes: FastifyPluginAsyncTypebox<{ collection: Collection }> = async (
  app,
  { collection },
) => {
  const { hooks, documents } = app
  const { type } = collection

  /** With no filter to run, the rules need not be checked twice. */
  function reviser(hook: string, ...args: unknown[]) {
    if (!hooks.hasFilter(hook)) return undefined
    return async (draft: Draft) => toDraft(await hooks.applyFilters(hook, draft, ...args))
  }

  app.post(
    '/',
    {
      config,
      schema: {
        summary: `Create a ${type}`,
        body: DocumentInput,
        response: { 201: Success({ id: Type.String() }), '4xx': Failure },
      },
    },
    async (request, reply) => {
      const draft = { ...toDraft(request.body), content: request.body.content ?? '' }
      const { document, body } = await documents.write.create(collection, draft, {
        author: callerOf(request).name,
        revise: reviser(`api_create_${type}`),
      })
      await hooks.doAction(`${type}_created`, toDoc(document, body))
      reply.code(201).header('etag', entityTagOf(document))
      return { success: true, id: document.id } as const
    },
  )

  app.put(
    '/:id',
    {
      config,
      schema: {
        summary: `Merge changes into a ${type}`,
        params: IdParams,
        body: DocumentInput,
        response: { 200: Data(Doc), '4xx': Failure },
      },
    },
    async (request, reply) => {
      const { id } = request.params
      const revise = reviser(`api_update_${type}`, id)
      const { document, body } = await ifUnchanged(request, collection, id, (startedFrom) =>
        documents.write.update(collection, id, toDraft(request.body), { startedFrom, revise }),
      )
      const data = toDoc(document, body)
      await hooks.doAction(`${type}_updated`, structuredClone(data))
      return reply.header('etag', entityTagOf(document)).send({ success: true, data })
    },
  )

  app.delete(
    '/:id',
    {
      config,
      schema: {
        summary: `Delete a ${type}`,
        params: IdParams,
        response: { 200: Done, '4xx': Failure },
      },
    },
    async (request) => {
      const { id } = request.params
      await hooks.doAction(`pre_${type}_delete`, id)
      await ifUnchanged(request, collection, id, (startedFrom) =>
        documents.write.remove(collection, id, { startedFrom }),
      )
      await hooks.doAction(`${type}_deleted`, id)
      return { success: true } as const
    },
  )
}
