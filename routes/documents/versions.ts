import type { FastifyRequest } from 'fastify'
import type { Collection } from '../../lib/collections.js'
import type { StoredDocument } from '../../lib/content-index/stored-document.js'
import { withAnswer } from '../../lib/errors.js'
import { tagsIn } from '../../lib/http/entity-tags.js'
import { toDoc } from '../../lib/management/shapes.js'
import { StaleVersionError } from '../../lib/write-road/errors.js'

export const entityTagOf = ({ digest }: StoredDocument): string => `"${digest}"`

/** Runs a write under the request's If-Match. A refusal carries the document as it now is. */
export async function ifUnchanged<Result>(
  request: FastifyRequest,
  collection: Collection,
  id: string,
  write: (startedFrom: string[] | undefined) => Promise<Result>,
): Promise<Result> {
  try {
    return await write(tagsIn(request.headers['if-match'] ?? '*'))
  } catch (error) {
    if (!(error instanceof StaleVersionError)) throw error
    const { index } = request.server.documents
    const current = index.byId(collection, id)
    if (!current) throw error
    const fields = { data: toDoc(current, index.bodyOf(current)) }
    throw withAnswer(error, { fields, headers: { etag: entityTagOf(current) } })
  }
}
