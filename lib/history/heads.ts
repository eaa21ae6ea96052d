import type { Selectable } from 'kysely'
import type { EventType } from '../../schemas/event.js'
import type { JsonObject } from '../../schemas/json.js'
import { toUrlPath } from '../addresses.js'
import { type StoredDocument, titleOf } from '../content-index/stored-document.js'
import { storable } from '../events/actors.js'
import type { Tables } from '../state/tables.js'

/** A document as history last saw it. */
export type Head = Selectable<Tables['heads']>

const LONGEST_TITLE = 500

export function headOf(document: StoredDocument): Head {
  const { id, collection, path, digest, slug, address, isPublic } = document
  return {
    ...{ document_id: id, collection: collection.name, path, digest, slug },
    title: storable(titleOf(document).slice(0, LONGEST_TITLE)),
    public_address: isPublic ? address : null,
    is_public: isPublic ? 1 : 0,
  }
}

/** What happened between two heads of one document. None for either means that it was not there. */
export function eventsBetween(before: Head | undefined, after: Head | undefined, basePath: string) {
  const latest = after ?? before
  if (!latest) return []
  const [wasPublic, isPublic] = [before?.is_public === 1, after?.is_public === 1]
  const [formerUrl = null, url = null] = [before, after].map(
    (head) => head?.public_address && basePath + toUrlPath(head.public_address),
  )
  const isRenamed = before?.slug !== after?.slug || before?.collection !== after?.collection
  const isMoved = isRenamed || (wasPublic && isPublic && url !== formerUrl)

  const types: EventType[] = []
  if (!before) types.push('document.created')
  else if (!after) types.push('document.deleted')
  else if (before.digest !== after.digest || isMoved) types.push('document.updated')
  if (isPublic !== wasPublic) types.push(isPublic ? 'document.published' : 'document.unpublished')

  const { document_id: id, collection, slug, title } = latest
  const subject: JsonObject = { id, collection, slug, title, url, isPublic, wasPublic }
  if (formerUrl !== null && formerUrl !== url) subject.formerUrl = formerUrl
  return types.map((type) => ({ type, subject }))
}
