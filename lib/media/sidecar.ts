import type { Json, JsonObject } from '../../schemas/json.js'
import { messageOf, StoreAwayError } from '../errors.js'
import { isJsonObject } from '../json.js'
import { describeSize, mebibytes } from '../sizes.js'
import { decodeText } from '../text/decode.js'
import { collect, type Content, whole } from './content.js'

export const MAX_SIDECAR_BYTES = mebibytes(1)

const TEXT_FIELDS = ['alt', 'caption', 'title', 'description', 'originalFilename']
const TIME_FIELDS = ['createdAt', 'updatedAt']
const SIZE_FIELDS = ['width', 'height']
/** These are facts of the file, whatever its sidecar says. */
const FILE_FIELDS = ['id', 'filename', 'path', 'url', 'size', 'type', 'modifiedAt']

export interface Sidecar {
  fields: JsonObject
  /** Why the file cannot be read, in which case it must not be replaced. */
  damage?: string
}

/** An empty sidecar counts as a missing one. */
export async function readSidecar(content: Content | undefined): Promise<Sidecar> {
  const damaged = (damage: string) => ({ fields: {}, damage })
  if (content && content.size > MAX_SIDECAR_BYTES) {
    return damaged(`A sidecar may have at most ${describeSize(MAX_SIDECAR_BYTES)}.`)
  }
  try {
    const text = content ? decodeText(await collect(whole(content))).trim() : ''
    const fields: unknown = JSON.parse(text || '{}')
    // Fails for nesting that is too deep to be sent or saved again.
    JSON.stringify(fields)
    return isJsonObject(fields) ? { fields } : damaged('A sidecar must be a JSON object.')
  } catch (error) {
    if (error instanceof StoreAwayError) throw error
    return damaged(`It cannot be read as JSON: ${messageOf(error)}.`)
  }
}

export const encodeSidecar = (fields: JsonObject): Buffer =>
  Buffer.from(`${JSON.stringify(fields, null, 2)}\n`)

/** A width or height, which forms and older sidecars give as text. */
export function pixelsIn(value: Json | undefined): number | undefined {
  const pixels = typeof value === 'string' || typeof value === 'number' ? Number(value) : NaN
  return pixels >= 1 && pixels < 2 ** 31 ? Math.round(pixels) : undefined
}

/** The fields as the API gives them: a known one has its proper type, or is left out. */
export function shownFields(fields: JsonObject): JsonObject {
  const shown = Object.entries(fields).flatMap(([name, value]) => {
    const typed = typedValue(name, value)
    return typed === undefined ? [] : [[name, typed] as const]
  })
  return Object.fromEntries(shown)
}

function typedValue(name: string, value: Json): Json | undefined {
  if (FILE_FIELDS.includes(name)) return undefined
  if (SIZE_FIELDS.includes(name)) return pixelsIn(value)
  const scalar = typeof value === 'string' || typeof value === 'number' ? value : undefined
  if (TEXT_FIELDS.includes(name)) return scalar?.toString()
  if (!TIME_FIELDS.includes(name)) return value
  const time = new Date(scalar ?? NaN)
  return Number.isNaN(time.getTime()) ? undefined : time.toISOString()
}

/** The texts that a search looks in. */
export function textsIn(fields: JsonObject): string[] {
  return TEXT_FIELDS.map((name) => fields[name]).filter((value) => typeof value === 'string')
}
