import type { Json, JsonObject } from '../schemas/json.js'

/** Narrows a value that came from JSON to an object with keys. */
export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** A deep copy that leaves out the unwanted keys, at any depth. */
export function withoutKeys(object: JsonObject, isUnwanted: (key: string) => boolean): JsonObject {
  const copy = (value: Json): Json => {
    if (Array.isArray(value)) return value.map(copy)
    return isJsonObject(value) ? withoutKeys(value, isUnwanted) : value
  }
  const entries = Object.entries(object).filter(([key]) => !isUnwanted(key))
  return Object.fromEntries(entries.map(([key, value]) => [key, copy(value)]))
}
