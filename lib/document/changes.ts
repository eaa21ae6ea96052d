import type { Json, JsonObject } from '../../schemas/json.js'
import { readDate } from '../dates/index.js'
import { type Entry, objectOf, roleAt } from '../front-matter/index.js'
import { isJsonObject } from '../json.js'
import type { Asked } from './asked.js'
import type { ReadContext } from './context.js'
import { graftList, graftText } from './graft.js'
import type { DocumentFile } from './read.js'
import {
  flagsDraft,
  isDateField,
  isStandIn,
  listOf,
  nameOfKey,
  standInsIn,
  standInsOf,
  type Stated,
  textOf,
} from './stated.js'

/** New values by name; null removes. */
export type Changes = Map<string, Json>

/** Sends each changed field to the key that the file uses for it. */
export function routeChanges(
  changed: Asked,
  { stated }: DocumentFile,
  context: ReadContext,
): Changes {
  const changes: Changes = new Map()
  for (const [name, { value }] of changed) {
    const standIns = standInsIn(stated, name).filter((key) => !changed.has(key))
    if (value === null) {
      for (const key of [name, ...standIns]) changes.set(key, null)
    } else if (name === 'status') {
      if (!isStatedByFlag(value, changed, stated)) changes.set(name, value)
    } else {
      const own = stated.get(name)
      const [key] = standIns
      const standIn = key && isEmpty(name, own) ? stated.get(key) : undefined
      const held = standIn && asStandIn(name, value, standIn)
      if (key && held !== undefined) changes.set(key, inStyleOf(name, held, standIn, context))
      else changes.set(name, inStyleOf(name, value, own, context))
    }
  }
  return changes
}

/** The front matter that the file should have, under the file's own keys. */
export function applyChanges(
  { entries, stated }: DocumentFile,
  changes: Changes,
  asked: Asked,
): JsonObject {
  const staying = entries.flatMap((entry) => {
    const name = nameOfKey(entry.key)
    const value = changes.get(name)
    if (value === null || name === 'relatedPostsData') return []
    return value === undefined ? entry : { ...entry, value: inPlaceOf(entry.value, name, value) }
  })
  const added = [...changes]
    .filter(([name, value]) => value !== null && !stated.has(name))
    .map(([name, value]) => ({ key: asked.get(name)?.key ?? name, value, start: 0 }))
  return objectOf([...staying, ...added])
}

/** Flags can only state a draft: `draft: false` leaves the status to the site's default. */
function isStatedByFlag(status: Json, changed: Asked, stated: Stated): boolean {
  if (status !== 'draft' || stated.has('status')) return false
  return standInsOf('status').some((name) => flagsDraft(name, changed.get(name)?.value))
}

/** Keeps what the field does not show of the file's map or list, such as an author's `email`. */
function inPlaceOf(old: Json, name: string, value: Json): Json {
  const role = roleAt([name], 'typed')
  // These are shown whole, so they are sent whole.
  if (role === 'any' || isStandIn(name)) return value
  if (Array.isArray(value)) return graftList(old, listOf(value))
  if (typeof value !== 'string') return value
  if (!Array.isArray(old)) return graftText(old, value)
  // A list of categories cannot read as text, but one of its items can.
  if (role === 'list')
    return graftText(
      old.filter(isJsonObject).find((item) => textOf(item) === value) ??
        old.find(isJsonObject) ??
        null,
      value,
    )
  return name === 'author' || old.some((item) => typeof item === 'object')
    ? graftText(old, value)
    : value
}

function isEmpty(name: string, entry: Entry | undefined): boolean {
  return !entry || entry.value === null || (isDateField(name) && entry.value === '')
}

/** The value for a stand-in that gives `value`, or undefined if it cannot without a loss. */
function asStandIn(name: string, value: Json, { value: old }: Entry): Json | undefined {
  if (name !== 'category') {
    if (typeof old !== 'object' || old === null) return value
    const isNamed = isJsonObject(old) && textOf(old) !== undefined
    return isNamed && typeof value === 'string' ? graftText(old, value) : undefined
  }
  // The first of `categories` reads as text, or as a list of one if it holds a comma.
  const [first, ...more] = [value].flat()
  if (typeof first !== 'string' || first === '' || more.length > 0) return undefined
  if (first.includes(',') !== Array.isArray(value)) return undefined
  const names = [
    first,
    ...listOf(old)
      .slice(1)
      .filter((other) => other !== first),
  ]
  return typeof old === 'string' ? (joined(names) ?? names) : graftList(old, names)
}

/** Keeps tags that are written as text so, and a TOML date a date. */
function inStyleOf(
  name: string,
  value: Json,
  old: Entry | undefined,
  { timezone }: ReadContext,
): Json {
  if (
    name === 'tags' &&
    typeof old?.value === 'string' &&
    old.value !== '' &&
    Array.isArray(value)
  ) {
    return joined(value) ?? value
  }
  if (!old?.isDate || !isDateField(name) || typeof value !== 'string') return value
  const reading = readDate(value, timezone)
  return reading.ok ? reading.iso.replace(/T\d\d:\d\d(?![\d:])/, '$&:00') : value
}

/** Items as comma-separated text, if that splits into the same items again. */
function joined(items: Json[]): string | undefined {
  const isSafe = (item: Json): item is string =>
    typeof item === 'string' && listOf(item)[0] === item
  return items.length > 0 && items.every(isSafe) ? items.join(', ') : undefined
}
