import type { Json, JsonObject } from '../../schemas/json.js'
import type { Collection } from '../collections.js'
import { declaredIn, fieldsOf, findValues, mapValues } from '../fields/walk.js'
import { isJsonObject } from '../json.js'
import type { Wording } from './body.js'
import { pointsTo, type Target } from './mentions.js'

/** Front matter, with the collection that says which of its fields hold files. */
interface Holder {
  collection: Collection
  fields: JsonObject
}

/** The files in a document's fields. Hand-written ones are often a bare id or URL. */
export function filesIn({ collection, fields }: Holder) {
  return findValues(fields, fieldsOf(collection), ['media']).map(({ name, value }) => {
    return { field: name, ...namesOf(value) }
  })
}

function namesOf(value: Json): { id?: string; url?: string } {
  const { id, url } = isJsonObject(value) ? value : { id: value, url: value }
  const asText = (name: Json | undefined) => (typeof name === 'string' && name) || undefined
  return { id: asText(id), url: asText(url) }
}

function isFile({ id, url }: ReturnType<typeof namesOf>, target: Target): boolean {
  return id === target.id || (url !== undefined && pointsTo(url, target))
}

export function fieldsUsing(document: Holder, target: Target): string[] {
  const uses = filesIn(document).filter((file) => isFile(file, target))
  return [...new Set(uses.map(({ field }) => field))]
}

/** The changes that take the file out of the fields. */
export function cleanFields(document: Holder, target: Target): JsonObject {
  return changeFields(document, target, () => undefined)
}

/** The changes that give the file a new alt text or caption. A bare URL has neither. */
export function rewordFields(document: Holder, target: Target, wording: Wording): JsonObject {
  return changeFields(document, target, (use) => (isJsonObject(use) ? { ...use, ...wording } : use))
}

function changeFields(
  document: Holder,
  target: Target,
  change: (use: Json) => Json | undefined,
): JsonObject {
  const declared = fieldsOf(document.collection)
  const changed = mapValues(declaredIn(document.fields, declared), declared, ['media'], (value) =>
    isFile(namesOf(value), target) ? change(value) : value,
  )
  return Object.fromEntries(
    fieldsUsing(document, target).map((name) => [name, changed[name] ?? null]),
  )
}
