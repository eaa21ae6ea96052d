import type { Json, JsonObject } from '../../schemas/json'

// Files are written by hand too, so any field can hold any value.

export const isAbsent = (value: Json | undefined): value is null | undefined =>
  value === undefined || value === null

export const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** A field may be called `constructor`, which every object seems to have. */
export const valueAt = (values: JsonObject, name: string): Json | undefined =>
  Object.hasOwn(values, name) ? values[name] : undefined

export function textOf(value: Json | undefined): string {
  if (isAbsent(value)) return ''
  return typeof value === 'object' ? JSON.stringify(value) : String(value)
}

/** For where only text belongs. A hand-written file may have a number there. */
export const plainTextOf = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : ''

/** One value where a list belongs counts as a list of one. */
export function itemsOf(value: Json | undefined): Json[] {
  if (Array.isArray(value)) return value
  return isAbsent(value) || value === '' ? [] : [value]
}

/** Keeps the order of the keys, and all the others. Null removes the key. */
export function withValue(values: JsonObject, name: string, value: Json): JsonObject {
  const entries = Object.entries({ ...values, [name]: value })
  return Object.fromEntries(entries.filter(([key]) => key !== name || value !== null))
}

export function moved<Item>(items: Item[], from: number, to: number): Item[] {
  return items.toSpliced(from, 1).toSpliced(to, 0, ...items.slice(from, from + 1))
}
