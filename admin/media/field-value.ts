import type { Json, JsonObject } from '../../schemas/json'
import type { MediaFile } from '../../schemas/media'
import { isObject, plainTextOf } from '../fields/values'

/** The keys that describe the file, and so go when another takes its place. */
const FILE_KEYS = ['id', 'url', 'alt', 'caption', 'width', 'height']

/** A field's value as an object. Hand-written ones are often a bare id or URL. */
export function asObject(value: Json | undefined): JsonObject | undefined {
  if (isObject(value)) return value
  // YAML reads an id of only digits as a number.
  const text = plainTextOf(value).trim()
  if (text === '') return undefined
  return /^[0-9a-f]{12,16}$/i.test(text) ? { id: text } : { url: text }
}

export const textAt = (value: JsonObject | undefined, key: string) => plainTextOf(value?.[key])

/** What a field holds for a file. Keys of `before` that we do not know stay. */
export function fieldValueOf(file: MediaFile, before: JsonObject = {}): JsonObject {
  const { id, alt = '', caption, width, height } = file
  const others = Object.entries(before).filter(([key]) => !FILE_KEYS.includes(key))
  return {
    id,
    // The site reads a field's `url` as an address, in which these three have a meaning.
    url: file.url.replace(/[%#?]/g, encodeURIComponent),
    alt,
    ...(caption && { caption }),
    ...(width && height && { width, height }),
    ...Object.fromEntries(others),
  }
}
