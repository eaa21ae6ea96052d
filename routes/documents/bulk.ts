import createError from '@fastify/error'
import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { type Collection, nounOf } from '../../lib/collections.js'
import { asDiskError } from '../../lib/disk/faults.js'
import { isForCaller } from '../../lib/errors.js'
import { toDoc } from '../../lib/management/shapes.js'
import { timeSlices } from '../../lib/time-slices.js'
import { DocumentNotFoundError } from '../../lib/write-road/errors.js'
import { actorOf } from '../../plugins/access.js'
import { BulkInput, BulkReport } from '../../schemas/document.js'
import { Failure } from '../../schemas/envelope.js'
import type { Actor } from '../../schemas/event.js'
import type { Json } from '../../schemas/json.js'

const ACTIONS = ['publish', 'draft', 'delete'] as const
type Action = (typeof ACTIONS)[number]

const WrongTypeError = createError<[]>(
  'AERIE_BULK_TYPE',
  "Invalid content type. Must be 'posts' or 'pages'.",
  400,
)
const NoIdsError = createError<[]>('AERIE_BULK_IDS', 'Invalid request. Array of IDs required.', 400)
const WrongActionError = createError<[action: unknown]>(
  'AERIE_BULK_ACTION',
  `Invalid action '%s'. Allowed actions: ${ACTIONS.join(', ')}`,
  400,
)

type Outcome =
  { id: Json; success: true; result: Json } | { id: Json; success: false; error: string }

export const bulkRoutes: FastifyPluginAsyncTypebox = async (app) => {
  async function apply(
    collection: Collection,
    action: Action,
    id: string,
    actor: Actor,
  ): Promise<{ result: Json; isChanged: boolean }> {
    const { write, index } = app.documents
    if (action === 'delete') {
      await write.remove(collection, id, { actor })
      return { result: true, isChanged: true }
    }
    const metadata = { status: action === 'publish' ? 'published' : 'draft' }
    const pause = timeSlices()
    const isChanged = index.byId(collection, id)?.fields.status !== metadata.status
    await pause()
    const { document, body } = await write.update(collection, id, { metadata }, { actor })
    const result = toDoc(document, body)
    await pause()
    return { result, isChanged }
  }

  async function attempt(
    collection: Collection,
    action: Action,
    id: Json,
    actor: Actor,
  ): Promise<Outcome & { changedId?: string }> {
    const idText = typeof id === 'string' ? id : JSON.stringify(id)
    try {
      const { result, isChanged } = await apply(collection, action, idText, actor)
      await app.hooks.doAction(`bulk_${action}_item`, { contentType: collection.name, id, result })
      return { id, success: true, result, changedId: isChanged ? idText : undefined }
    } catch (err) {
      if (err instanceof DocumentNotFoundError) {
        return { id, success: false, error: `${nounOf(collection)} with ID ${idText} not found` }
      }
      if (isForCaller(err)) return { id, success: false, error: err.message }
      app.log.error({ err, id }, 'A bulk action failed for one document')
      return { id, success: false, error: asDiskError(err)?.message ?? 'Internal server error' }
    }
  }

  app.post(
    '/:type',
    {
      config: { permission: 'content:write' },
      schema: {
        operationId: 'changeDocuments',
        summary: 'Publish, unpublish or delete several documents',
        params: Type.Object({ type: Type.String({ description: "A collection's name" }) }),
        body: BulkInput,
        response: { 200: BulkReport, '4xx': Failure },
      },
    },
    async (request) => {
      const [{ type: contentType }, { action: word, ids }] = [request.params, request.body]
      const collection = app.documents.collections.named(contentType)
      const action = ACTIONS.find((known) => known === word)
      if (!collection) throw new WrongTypeError()
      if (!Array.isArray(ids) || ids.length === 0) throw new NoIdsError()
      if (!action)
        throw new WrongActionError(typeof word === 'object' ? JSON.stringify(word) : word)

      await app.hooks.doAction('pre_bulk_operation', { contentType, action, ids: [...ids] })
      const results: Outcome[] = []
      const changedIds: string[] = []
      for (const id of ids) {
        const { changedId, ...outcome } = await attempt(collection, action, id, actorOf(request))
        results.push(outcome)
        if (changedId !== undefined) changedIds.push(changedId)
      }
      await app.hooks.doAction('post_bulk_operation', { contentType, action, results })

      const errors = results.flatMap((each) =>
        each.success ? [] : { id: each.id, error: each.error },
      )
      const success = errors.length === 0
      return {
        success,
        results,
        errors: success ? null : errors,
        message: success
          ? `Successfully applied "${action}" to all selected ${contentType}`
          : `Applied "${action}" with ${errors.length} errors. See details in results.`,
        totalItems: ids.length,
        successCount: ids.length - errors.length,
        errorCount: errors.length,
        changedIds,
      }
    },
  )
}
