// The fields that a caller asks to store.
import type { Json, JsonObject } from '../../schemas/json.js'
import { readDate } from '../dates/index.js'
import { knownKey, roleAt } from '../front-matter/index.js'
import { isDeeperThan, isSameJson, leastSizeOf, ownValue } from '../json.js'
import { flipFlag } from '../text/flags.js'
import { limitsOf, type ReadContext } from './context.js'
import { unstorableField } from './errors.js'
import { NEVER_BLANK } from './fields.js'
import type { DocumentFile } from './read.js'
import {
  flagsDraft,
  isDateField,
  isStandIn,
  nameOfKey,
  shape,
  standInsIn,
  standInsOf,
  type Stated,
} from './stated.js'

export interface AskedField {
  /** As the caller spelled it. */
  key: string
  /** As it will read back; null to remove it. */
  value: Json
}

/** Asked fields by name, in the order given. */
export type Asked = ReadonlyMap<string, AskedField>

/** @throws {UnstorableDocument} for a field that no file can give back */
export function askedIn(fields: JsonObject, context: ReadContext): Asked {
  const { frontMatterDepth } = limitsOf(context)
  const asked = new Map<string, AskedField>()
  for (const [key, value] of Object.entries(fields)) {
    const name = nameOfKey(key)
    if (name === 'relatedPostsData') continue
    const other = asked.get(name)?.key ?? (isStandIn(name) ? key : name)
    if (other !== key) throw unstorableField(key, `It is another spelling of "${other}".`)
    if (isDeeperThan(frontMatterDepth - 1, value)) {
      throw unstorableField(
        key,
        `It is nested deeper than the limit of ${frontMatterDepth} levels.`,
      )
    }
    asked.set(name, { key, value: value === null ? null : normalise(key, value) })
  }
  return asked
}

/** Refuses what cannot fit in front matter. Writing millions of values out first can use up memory. */
export function refuseOversize(asked: Asked, context: ReadContext): void {
  const { frontMatterBytes } = limitsOf(context)
  let room = frontMatterBytes
  for (const { key, value } of asked.values()) {
    if (value !== null) room -= key.length + leastSizeOf(value, room)
    if (room >= 0) continue
    throw unstorableField(
      key,
      `The front matter would be over the limit of ${frontMatterBytes} bytes.`,
    )
  }
}

/** `asked`, with `draft` and `published` following its status, so that other generators agree. */
export function withAgreeingFlags(asked: Asked, stated: Stated): Map<string, AskedField> {
  const agreeing = new Map(asked)
  const status = asked.get('status')?.value
  if (status !== 'draft' && status !== 'published') return agreeing
  for (const name of standInsOf('status')) {
    const flag = asked.get(name) ?? stated.get(name)
    if (!flag || flagsDraft(name, flag.value) !== (status === 'published')) continue
    // `draft: false` makes nothing public, so a caller may set it beside a draft's status.
    if (status === 'draft' && flag.value !== stated.get(name)?.value) continue
    agreeing.set(name, { key: flag.key, value: flipFlag(flag.value) })
  }
  return agreeing
}

/** Whether the file already reads as asked. */
export function readsAs(
  file: DocumentFile,
  name: string,
  value: Json,
  context: ReadContext,
): boolean {
  const { stated, document } = file
  const entry = stated.get(name)
  // A key without a value reads as null already.
  if (value === null) {
    const isEcho = entry && ownValue(document.fields, entry.key) === null
    return (!entry || isEcho === true) && standInsIn(stated, name).length === 0
  }
  if (isStandIn(name)) return isSameJson(entry?.value, value)
  if (isSameJson(ownValue(document.fields, name), value)) return true
  if (typeof value !== 'string') return false

  if (value.trim() === '' && (isDateField(name) || NEVER_BLANK.includes(name))) {
    const source = entry ?? stated.get(standInsIn(stated, name)[0] ?? name)
    return source ? source.value === value : ownValue(document.fields, name) === undefined
  }
  // A date that is shown in UTC is the same however it is written.
  if (!isDateField(name) || (entry && !entry.isDate)) return false
  const reading = readDate(value, context.timezone)
  return reading.ok && reading.time === document.dates[name]?.time
}

function normalise(key: string, value: Json): Json {
  const name = knownKey(key)
  const role = roleAt([key], 'typed')
  if (name === undefined || role === 'any') return value

  const isList = role === 'list' && Array.isArray(value)
  const scalars = isList ? value : [value]
  if (isStandIn(name)) return isList ? value.map(asText) : asText(value)
  if (scalars.some((scalar) => typeof scalar === 'object')) {
    throw unstorableField(
      key,
      role === 'list' ? 'It must be text or a list of text.' : 'It must be text.',
    )
  }
  const shaped = shape(name, value) ?? null
  const isWord = (name === 'status' || name === 'pageType') && typeof shaped === 'string'
  return isWord ? shaped.trim().toLowerCase() : shaped
}

function asText(value: Json): Json {
  return typeof value === 'object' ? value : String(value)
}
