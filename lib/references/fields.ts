import type { Json, JsonObject } from '../../schemas/json.js'
import { isJsonObject } from '../json.js'
import type { Wording } from './body.js'
import { pointsTo, type Target } from './mentions.js'

/** The front matter fields that hold a file, or a list of files. */
export const MEDIA_FIELDS = ['featuredImage', 'gallery']

/** Whether a field's value, or an item of it, is the file. Hand-written ones often have no id. */
function isFile(value: Json | undefined, target: Target): boolean {
  const { id, url } = isJsonObject(value) ? value : { id: value, url: value }
  return id === target.id || (typeof url === 'string' && pointsTo(url, target))
}

export function mediaUrlsIn(fields: JsonObject): { field: string; url: string }[] {
  return MEDIA_FIELDS.flatMap((field) =>
    [fields[field]].flat().flatMap((item) => {
      const url = isJsonObject(item) ? item.url : item
      return typeof url === 'string' && url !== '' ? { field, url } : []
    }),
  )
}

export function fieldsUsing(fields: JsonObject, target: Target): string[] {
  return MEDIA_FIELDS.filter((name) => [fields[name]].flat().some((item) => isFile(item, target)))
}

/** The changes that take the file out of the fields. */
export function cleanFields(fields: JsonObject, target: Target): JsonObject {
  return changeFields(fields, target, (value) =>
    Array.isArray(value) ? value.filter((item) => !isFile(item, target)) : null,
  )
}

/** The changes that give the file a new alt text or caption. A bare URL has neither. */
export function rewordFields(fields: JsonObject, target: Target, wording: Wording): JsonObject {
  const reword = (item: Json) =>
    isJsonObject(item) && isFile(item, target) ? { ...item, ...wording } : item
  return changeFields(fields, target, (value) =>
    Array.isArray(value) ? value.map(reword) : reword(value),
  )
}

function changeFields(
  fields: JsonObject,
  target: Target,
  change: (value: Json) => Json,
): JsonObject {
  return Object.fromEntries(
    fieldsUsing(fields, target).map((name) => [name, change(fields[name] ?? null)]),
  )
}
