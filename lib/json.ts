import type { JsonObject } from '../schemas/json.js'

/** Narrows a value that came from JSON to an object with keys. */
export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}
