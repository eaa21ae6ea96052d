import type { Json, JsonObject } from '../../schemas/json.js'
import { toUrlPath, withoutUploads } from '../addresses.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { declaredIn, lookUpValues } from '../fields/walk.js'
import { later } from '../template/index.js'
import { metadataOf } from './metadata.js'
import type { PublicContent } from './public-content.js'
import type { Variables } from './visit.js'

// What themes get of collections.

const MOST_LISTED = 1000

function linkedMetadataOf(document: StoredDocument): JsonObject {
  const { address } = document
  return { ...metadataOf(document), url: address === null ? null : toUrlPath(address) }
}

/** The declared fields, each reference replaced by what it points at and each file an object. */
export async function resolvedFieldsOf(
  content: PublicContent,
  document: StoredDocument,
): Promise<JsonObject> {
  const { collection, fields } = document
  // A list may name one large document thousands of times.
  const known = new Map<string, JsonObject | undefined>()
  return lookUpValues(
    declaredIn(fields, collection.fields),
    collection.fields,
    ['reference', 'media'],
    (value, leaf): Json | undefined => {
      if (typeof value !== 'string') return value
      if (leaf.field.type === 'media')
        return { url: withoutUploads(content.mediaUrl(value)), alt: '' }
      const name = `${leaf.path} ${value}`
      if (!known.has(name)) {
        const target = content.referenced(leaf.field.collection ?? '', value)
        known.set(name, target && linkedMetadataOf(target))
      }
      return known.get(name)
    },
  )
}

/** Each declared collection's public entries, newest first. */
export function entriesByCollection(content: PublicContent): Variables {
  const lists = content.declaredCollections().map((name): [string, unknown] => {
    return [name, later(() => content.entries(name, MOST_LISTED).map(linkedMetadataOf))]
  })
  return Object.fromEntries(lists)
}
