import type { Field, Fields } from '../../schemas/collection.js'
import type { Json, JsonObject } from '../../schemas/json.js'
import type { Collection } from '../collections.js'
import { readDate } from '../dates/index.js'
import {
  type ParsedDocument,
  type ReadContext,
  readDocument,
  spellingsIn,
} from '../document/index.js'
import { isJsonObject } from '../json.js'
import type { FieldProblem } from '../schema-faults.js'
import { checkFields } from './check.js'
import { asDeclared } from './spellings.js'
import { fieldsOf, mapValues } from './walk.js'

/** Reads a file as its collection declares it. Breaking a rule costs it only a warning. */
export function readInCollection(
  bytes: Uint8Array,
  collection: Collection,
  context: ReadContext,
): ParsedDocument {
  const { fields: declared } = collection
  const parsed = readDocument(bytes, { ...context, locate: Object.keys(fieldsOf(collection)) })
  if (Object.keys(declared).length === 0) return parsed

  const typed = asDeclared(parsed.fields, declared, spellingsIn(bytes, context))
  // Forms and templates leave empty text where nothing was chosen.
  const unlessBlank = (value: Json) => (value === '' ? undefined : value)
  const chosen = mapValues(typed, declared, ['select', 'reference', 'date', 'media'], unlessBlank)
  const fields = withDefaults(chosen, declared)
  const problems = [
    ...findOtherCases(parsed.fields, declared),
    ...checkFields(fields, declared, context.timezone),
  ]
  const lines = new Map(Object.entries(parsed.lines))
  const warnings = problems.map(({ field, message }) => ({
    line: lines.get(field.split('.', 1)[0] ?? '') ?? 1,
    message: `The field "${field}" ${message}.`,
  }))
  return { ...parsed, fields, warnings: [...parsed.warnings, ...warnings] }
}

/** Such a key is not read as the field, because a save would then leave the file with both. */
function findOtherCases(values: JsonObject, fields: Fields): FieldProblem[] {
  const others = Object.keys(values).filter((key) => !Object.hasOwn(fields, key))
  return Object.keys(fields).flatMap((field) => {
    if (Object.hasOwn(values, field)) return []
    const key = others.find((other) => other.toLowerCase() === field.toLowerCase())
    return key === undefined ? [] : { field, message: `is written "${key}", and so is not read` }
  })
}

export function withDefaults(values: JsonObject, fields: Fields): JsonObject {
  function fill(value: Json, { of: item, fields: inner }: Field): Json {
    if (item && Array.isArray(value)) return value.map((each) => fill(each, item))
    return inner && isJsonObject(value) ? withDefaults(value, inner) : value
  }
  const filled = { ...values }
  for (const [name, field] of Object.entries(fields)) {
    const value = (Object.hasOwn(values, name) ? values[name] : undefined) ?? field.default
    if (value !== undefined) filled[name] = fill(structuredClone(value), field)
  }
  return filled
}

/** With the declared dates in ISO 8601 UTC, in which they can be compared as text. */
export function withUtcDates(values: JsonObject, fields: Fields, timezone: string): JsonObject {
  return mapValues(values, fields, ['date'], (value) => {
    const reading = typeof value === 'string' ? readDate(value, timezone) : undefined
    return reading?.ok ? new Date(reading.time).toISOString() : value
  })
}

/** The top-level Markdown fields that hold text, each with the key that its HTML gets. */
export function markdownFieldsIn(values: JsonObject, fields: Fields) {
  return Object.entries(fields).flatMap(([name, { type }]) => {
    const text = values[name]
    return type === 'markdown' && typeof text === 'string' ? { key: `${name}Html`, text } : []
  })
}
