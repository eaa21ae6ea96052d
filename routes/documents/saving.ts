import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import type { Static } from 'typebox'
import type { Collection } from '../../lib/collections.js'
import type { StoredDocument } from '../../lib/content-index/stored-document.js'
import { toDoc } from '../../lib/management/shapes.js'
import { entityTagOf, toSummary } from '../../lib/management/summary.js'
import { timeSlices } from '../../lib/time-slices.js'
import type { Draft } from '../../lib/write-road/proposal.js'
import type { Saved } from '../../lib/write-road/trip.js'
import type { WriteOptions } from '../../lib/write-road/write-road.js'
import { actorOf } from '../../plugins/access.js'
import type { DocumentInput, DocumentSummary } from '../../schemas/document.js'
import { ifUnchanged } from './versions.js'

// What the routes that save a document have in common.

export function toDraft({ metadata, content }: Static<typeof DocumentInput>): Draft {
  return { metadata: metadata ?? {}, content: content ?? undefined }
}

/** The hooks of entries serve every declared collection, so they are told which one it is. */
export const hookSuffixOf = ({ kind, name }: Collection) => (kind === 'entry' ? [name] : [])

/** With no filter to run, the rules need not be checked twice. */
export function reviserOf({ hooks }: FastifyInstance, hook: string, ...args: unknown[]) {
  if (!hooks.hasFilter(hook)) return undefined
  return async (draft: Draft) => toDraft(await hooks.applyFilters(hook, draft, ...args))
}

export async function announce(app: FastifyInstance, deed: 'created' | 'updated', saved: Saved) {
  const { document, body } = saved
  const { collection } = document
  const action = `${collection.kind}_${deed}`
  if (!app.hooks.hasAction(action)) return
  await app.hooks.doAction(
    action,
    structuredClone(toDoc(document, body)),
    ...hookSuffixOf(collection),
  )
}

/** Merges a draft into a document, with the site's hooks. */
export async function update(
  request: FastifyRequest,
  { collection, id }: Pick<StoredDocument, 'collection' | 'id'>,
  draft: Draft,
  options: Pick<WriteOptions, 'startedFrom' | 'reason'>,
): Promise<Saved> {
  const { server: app } = request
  const revise = reviserOf(app, `api_update_${collection.kind}`, id, ...hookSuffixOf(collection))
  const saved = await ifUnchanged(request, collection, id, (matched) => {
    const startedFrom = request.headers['if-match'] ? matched : options.startedFrom
    const actor = actorOf(request)
    return app.documents.write.update(collection, id, draft, {
      ...options,
      startedFrom,
      actor,
      revise,
    })
  })
  await announce(app, 'updated', saved)
  return saved
}

export async function summaryOf(
  app: FastifyInstance,
  document: StoredDocument,
): Promise<DocumentSummary> {
  const hasPending = await app.pendingEdits.exists(document)
  return toSummary(document, { basePath: app.config.basePath, hasPending })
}

export async function sendSaved(reply: FastifyReply, { document, body }: Saved): Promise<void> {
  const pause = timeSlices()
  const data = toDoc(document, body)
  await pause()
  const answer = { success: true, data, meta: await summaryOf(reply.server, document) }
  await reply.header('etag', entityTagOf(document)).send(answer)
}
