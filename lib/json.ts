import type { Json, JsonObject } from '../schemas/json.js'

/** Narrows a value that came from JSON to an object with keys. */
export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** A deep copy that leaves out the unwanted keys, at any depth. */
export function withoutKeys(
  object: JsonObject,
  isUnwanted: (key: string, depth: number) => boolean,
  depth = 0,
): JsonObject {
  const copy = (value: Json): Json => {
    if (Array.isArray(value)) return value.map(copy)
    return isJsonObject(value) ? withoutKeys(value, isUnwanted, depth + 1) : value
  }
  const keys = Object.keys(object).filter((key) => !isUnwanted(key, depth))
  return Object.fromEntries(keys.map((key) => [key, copy(object[key] ?? null)]))
}

/** Those of the keys that the object has, in the order given, and without a look at its others. */
export function pickKeys(object: JsonObject, keys: string[]): JsonObject {
  const own = keys.filter((key) => Object.hasOwn(object, key))
  return Object.fromEntries(own.map((key) => [key, object[key] ?? null]))
}

export function isSameJson(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => isSameJson(item, b[index]))
  }
  if (!isJsonObject(a) || !isJsonObject(b)) return false
  const keys = Object.keys(a)
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => isSameJson(a[key], ownValue(b, key)))
  )
}

/** Looks a key up without finding `constructor` or `__proto__` on every object. */
export function ownValue(object: JsonObject, key: string): Json | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined
}

/** Whether a value has more than `levels` levels of maps and lists. Looks no further than that. */
export function isDeeperThan(levels: number, value: Json): boolean {
  if (typeof value !== 'object' || value === null) return false
  return levels < 1 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner))
}

/**
 * The bytes that a value takes in any format, at the least: one for each character and each value.
 * Stops counting once it is past `enough`.
 */
export function leastSizeOf(value: Json, enough: number): number {
  if (typeof value === 'string') return Math.max(value.length, 1)
  if (typeof value !== 'object' || value === null) return 1
  let size = 1
  for (const inner of Array.isArray(value) ? value : keysAndValuesOf(value)) {
    if (size > enough) break
    size += leastSizeOf(inner, enough - size)
  }
  return size
}

function* keysAndValuesOf(object: JsonObject): Generator<Json> {
  for (const key of Object.keys(object)) yield* [key, object[key] ?? null]
}

/** A copy in which a key that is one of `names` in another letter case is spelt as that name. */
export function withKeysSpelt(object: JsonObject, names: readonly string[]): JsonObject {
  const missing = names.filter((name) => !Object.hasOwn(object, name))
  const spellings = new Map(missing.map((name) => [name.toLowerCase(), name]))
  const entries = Object.entries(object).map(([key, value]): [string, Json] => {
    const name = spellings.get(key.toLowerCase()) ?? key
    spellings.delete(key.toLowerCase())
    return [name, value]
  })
  return Object.fromEntries(entries)
}
