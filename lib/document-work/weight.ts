// Tells at a glance whether a document is too much work for the thread that answers requests.
// Only speed depends on the answer. The bounds take a few tens of milliseconds at worst.
import type { JsonObject } from '../../schemas/json.js'
import { leastSizeOf } from '../json.js'
import { kibibytes } from '../sizes.js'

const LIGHT_BODY = kibibytes(64)
const LIGHT_FRONT_MATTER = kibibytes(4)
/** A value can take a line of its own, and costs as much as a dozen letters. */
const LIGHT_FIELDS = kibibytes(2)

/** Matched against bytes, so the byte order mark is three characters. */
const NO_FRONT_MATTER = /^(?:\xef\xbb\xbf)?\s*[\w#]/
const FENCED = /^(?:\xef\xbb\xbf)?\s*(?:(---|\+\+\+|;;;)[^]*?[\r\n]\1|\{[^]*?[\r\n]\})\s/

export function isHeavyFile(bytes: Buffer): boolean {
  if (bytes.length <= LIGHT_FRONT_MATTER) return false
  if (bytes.length > LIGHT_BODY) return true
  const start = bytes.toString('latin1', 0, LIGHT_FRONT_MATTER)
  return !NO_FRONT_MATTER.test(start) && !FENCED.test(start)
}

export function isHeavyDraft(fields: JsonObject, body = ''): boolean {
  return body.length > LIGHT_BODY || leastSizeOf(fields, LIGHT_FIELDS) > LIGHT_FIELDS
}
