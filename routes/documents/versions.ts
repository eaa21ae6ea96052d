import type { FastifyRequest } from 'fastify'
import { type Collection, nounOf } from '../../lib/collections.js'
import type { StoredDocument } from '../../lib/content-index/stored-document.js'
import { withAnswer } from '../../lib/errors.js'
import { toDoc } from '../../lib/management/shapes.js'
import { entityTagOf } from '../../lib/management/summary.js'
import { StaleVersionError } from '../../lib/write-road/errors.js'
import { versionsIn } from '../file-versions.js'

async function withCurrent({ server }: FastifyRequest, error: Error, current: StoredDocument) {
  const fields = { data: toDoc(current, await server.documents.index.bodyOf(current)) }
  return withAnswer(error, { fields, headers: { etag: entityTagOf(current) } })
}

/** Runs a write under the request's If-Match. A refusal carries the document as it now is. */
export async function ifUnchanged<Result>(
  request: FastifyRequest,
  collection: Collection,
  id: string,
  write: (startedFrom: string[] | undefined) => Promise<Result>,
): Promise<Result> {
  try {
    return await write(versionsIn(request))
  } catch (error) {
    if (!(error instanceof StaleVersionError)) throw error
    const current = request.server.documents.index.byId(collection, id)
    throw current ? await withCurrent(request, error, current) : error
  }
}

/** The same for what is not a write to the document. Returns whether If-Match named a version. */
export async function refuseIfStale(request: FastifyRequest, document: StoredDocument) {
  const versions = versionsIn(request)
  if (versions?.includes(document.digest) !== false) return versions !== undefined
  throw await withCurrent(request, new StaleVersionError(nounOf(document.collection)), document)
}
