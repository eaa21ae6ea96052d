import createError from '@fastify/error'
import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { StoredDocument } from '../../lib/content-index/stored-document.js'
import { refuseIfOvertaken } from '../../lib/history/pending-edits.js'
import { entityTagsIn } from '../../lib/http/entity-tags.js'
import { actorOf } from '../../plugins/access.js'
import {
  CHECKS_VERSION,
  DocAnswer,
  DocumentInput,
  REPLACES_VERSION,
} from '../../schemas/document.js'
import { Data, Done, Failure } from '../../schemas/envelope.js'
import { PendingEdit, PendingQuery } from '../../schemas/history.js'
import type { MountOptions } from './mount.js'
import { sendSaved, toDraft, update } from './saving.js'
import { refuseIfStale } from './versions.js'

const config = { permission: 'content:write' } as const

const NothingPendingError = createError<[]>(
  'AERIE_NOTHING_PENDING',
  'There is no pending edit',
  404,
)

export const pendingRoutes: FastifyPluginAsyncTypebox<MountOptions> = async (app, { mount }) => {
  const { pendingEdits } = app
  const params = mount.idParams

  async function pendingOf(document: StoredDocument, seenVersion?: number): Promise<PendingEdit> {
    const pending = await pendingEdits.find(document)
    refuseIfOvertaken(pending, seenVersion)
    if (!pending) throw new NothingPendingError()
    return pending
  }

  app.get(
    '/:id/pending',
    {
      config: { permission: 'content:read' },
      schema: {
        operationId: 'getPendingEdit',
        summary: `Read the pending edit of a ${mount.one}`,
        params,
        response: { 200: Data(PendingEdit), '4xx': Failure },
      },
    },
    async (request) => ({
      success: true as const,
      data: await pendingOf(mount.documentOf(request)),
    }),
  )

  app.put(
    '/:id/pending',
    {
      config,
      schema: {
        operationId: 'savePendingEdit',
        summary: `Merge changes into the pending edit of a ${mount.one}`,
        description: "`If-Match` is the document's ETag. If it holds, the edit starts from there.",
        params,
        querystring: PendingQuery,
        body: DocumentInput,
        openapi: CHECKS_VERSION,
        response: { 200: Data(PendingEdit), '4xx': Failure },
      },
    },
    async (request) => {
      const document = mount.documentOf(request)
      const data = await pendingEdits.put(document, {
        isUpToDate: await refuseIfStale(request, document),
        draft: toDraft(request.body),
        actor: actorOf(request),
        replaces: request.query.version,
      })
      return { success: true, data } as const
    },
  )

  app.delete(
    '/:id/pending',
    {
      config,
      schema: {
        operationId: 'discardPendingEdit',
        summary: `Discard the pending edit of a ${mount.one}`,
        params,
        querystring: PendingQuery,
        openapi: CHECKS_VERSION,
        response: { 200: Done, '4xx': Failure },
      },
    },
    async (request) => {
      const document = mount.documentOf(request)
      await refuseIfStale(request, document)
      await pendingEdits.drop(document, (await pendingOf(document, request.query.version)).version)
      return { success: true } as const
    },
  )

  app.post(
    '/:id/pending/publish',
    {
      config,
      schema: {
        operationId: 'publishPendingEdit',
        summary: `Apply the pending edit of a ${mount.one}`,
        description:
          'Answers 412 if the document has changed since, unless `If-Match` says so too.',
        params,
        querystring: PendingQuery,
        openapi: REPLACES_VERSION,
        response: { 200: DocAnswer, '4xx': Failure },
      },
    },
    async (request, reply) => {
      const document = mount.documentOf(request)
      const { metadata, content, baseEtag, version } = await pendingOf(
        document,
        request.query.version,
      )
      const saved = await update(
        request,
        document,
        { metadata, content },
        { startedFrom: entityTagsIn(baseEtag) },
      )
      await pendingEdits.drop(document, version)
      await sendSaved(reply, saved)
    },
  )
}
