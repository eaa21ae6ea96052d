import type { Json, JsonObject } from '../../../schemas/json'

/** All that a person edits in a document: its front matter, with the body as `content`. */
export type Snapshot = JsonObject

/** New values by field. A null removes the field. */
export type Changes = JsonObject

/** The server sets these. `status` changes only by a deed, so that no autosave can publish. */
const NOT_EDITED = new Set(['id', 'type', 'updatedAt', 'relatedPostsData', 'status'])

export function valueAt(snapshot: Snapshot, key: string): Json {
  return (Object.hasOwn(snapshot, key) ? snapshot[key] : null) ?? null
}

export function textAt(snapshot: Snapshot, key: string): string {
  const value = valueAt(snapshot, key)
  return typeof value === 'object' ? '' : String(value)
}

/** The body gets LF line ends, as the text editor has them. The server keeps those of the file. */
export function toSnapshot(fields: JsonObject, content?: string | null): Snapshot {
  const edited = Object.fromEntries(Object.entries(fields).filter(([key]) => !NOT_EDITED.has(key)))
  const body = content ?? edited.content
  return typeof body === 'string' ? { ...edited, content: body.replace(/\r\n?/g, '\n') } : edited
}

function isEqual(one: Json | undefined, other: Json | undefined): boolean {
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return one === other
  if (Array.isArray(one) !== Array.isArray(other)) return false
  const [entries, others] = [Object.entries(one), new Map(Object.entries(other))]
  return (
    entries.length === others.size && entries.every(([key, each]) => isEqual(each, others.get(key)))
  )
}

/** White space around a body is no change, since the server does not store it. */
export function isSameAt(key: string, one: Snapshot, other: Snapshot): boolean {
  if (key === 'content') return textAt(one, key).trim() === textAt(other, key).trim()
  return isEqual(valueAt(one, key), valueAt(other, key))
}

export function changedKeys(from: Snapshot, to: Snapshot): string[] {
  return Object.keys({ ...from, ...to }).filter((key) => !isSameAt(key, from, to))
}

export const differs = (one: Snapshot, other: Snapshot) => changedKeys(one, other).length > 0

export function valuesAt(snapshot: Snapshot, keys: string[]): Changes {
  return Object.fromEntries(keys.map((key) => [key, valueAt(snapshot, key)]))
}

export const changesBetween = (from: Snapshot, to: Snapshot) => valuesAt(to, changedKeys(from, to))

export function withChanges(snapshot: Snapshot, changes: Changes): Snapshot {
  const entries = Object.entries({ ...snapshot, ...changes })
  return Object.fromEntries(entries.filter(([, value]) => value !== null))
}

/** A request's body with only what changed. A title alone would move the address. */
export function inputFor(from: Snapshot, to: Snapshot): { metadata: Changes; content?: string } {
  const { content, ...metadata } = changesBetween(from, to)
  if ('title' in metadata) metadata.slug = valueAt(to, 'slug')
  return { metadata, content: content === undefined ? undefined : textAt(to, 'content') }
}
