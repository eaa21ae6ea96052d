import type { Json, JsonObject } from '../../schemas/json.js'
import { readDate } from '../dates/index.js'
import { type Entry, objectOf } from '../front-matter/index.js'
import type { Asked } from './asked.js'
import type { ReadContext } from './context.js'
import type { DocumentFile } from './read.js'
import {
  flagOf,
  flipFlag,
  isDateField,
  listOf,
  nameOfKey,
  standInsIn,
  type Stated,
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
      routeStatus(value, standIns, stated, changes)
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
    return value === undefined ? entry : { ...entry, value }
  })
  const added = [...changes]
    .filter(([name, value]) => value !== null && !stated.has(name))
    .map(([name, value]) => ({ key: asked.get(name)?.key ?? name, value, start: 0 }))
  return objectOf([...staying, ...added])
}

/**
 * Flags follow the status, so that the file's other generator agrees. They can only state a draft:
 * `draft: false` leaves the status to the site's default.
 */
function routeStatus(status: Json, flags: string[], stated: Stated, changes: Changes): void {
  let isFlagged = false
  for (const name of flags) {
    const value = stated.get(name)?.value ?? null
    const flag = flagOf(value)
    if (flag === undefined) continue
    isFlagged = true
    const wanted = (name === 'draft') === (status === 'draft')
    if (flag !== wanted) changes.set(name, flipFlag(value))
  }
  if (!isFlagged || status !== 'draft' || stated.has('status')) changes.set('status', status)
}

function isEmpty(name: string, entry: Entry | undefined): boolean {
  return !entry || entry.value === null || (isDateField(name) && entry.value === '')
}

/** The value for a stand-in that gives `value`, or undefined if it cannot without a loss. */
function asStandIn(name: string, value: Json, { value: old }: Entry): Json | undefined {
  if (name !== 'category') return typeof old === 'object' && old !== null ? undefined : value
  if (typeof value !== 'string' || value === '') return undefined
  const others = Array.isArray(old) ? old.slice(1) : listOf(old).slice(1)
  const list = [value, ...others.filter((other) => other !== value)]
  return typeof old === 'string' ? (joined(list) ?? list) : list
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
