import { type Field, FIELD_TYPES, type Fields, type FieldType } from '../../schemas/collection.js'
import type { Json, JsonObject } from '../../schemas/json.js'
import { readDate } from '../dates/index.js'
import { messageOf } from '../errors.js'
import { checkValue } from '../fields/check.js'
import { valueAsDeclared } from '../fields/spellings.js'
import { isJsonObject, withKeysSpelt } from '../json.js'
import { flagOf } from '../text/flags.js'
import { numberIn } from '../text/numbers.js'
import type { Faults, Place } from './faults.js'
import { checkKnownKey, checkName } from './field-names.js'
import { toUnicodePattern } from './patterns.js'

const COMMON_KEYS = ['type', 'label', 'description', 'required', 'default']

const OWN_KEYS: Record<FieldType, string[]> = {
  text: ['min', 'max', 'pattern'],
  markdown: ['min', 'max'],
  number: ['min', 'max'],
  boolean: [],
  date: ['min', 'max'],
  select: ['options'],
  media: [],
  reference: ['collection'],
  list: ['of', 'min', 'max'],
  object: ['fields'],
}

const RULE_KEYS = [...COMMON_KEYS, ...Object.values(OWN_KEYS).flat()]

const MAX_DEPTH = 8

export interface FieldReading {
  faults: Faults
  /** The names that a reference may point into. */
  collections: string[]
}

export function readFields(written: Json, place: Place, reading: FieldReading): Fields {
  if (!isJsonObject(written)) {
    reading.faults.refuse(place, '"fields" must give each field by name, like "title: text".')
    return {}
  }
  const entries = Object.entries(written).flatMap(([name, rules]): [string, Field][] => {
    const at = [...place, name]
    checkName(name, at, reading.faults)
    const field = readField(rules, at, reading)
    if (field && place.length === 1) checkKnownKey(name, field, at, reading.faults)
    return field ? [[name, field]] : []
  })
  return Object.fromEntries(entries)
}

/** A bare type stands for a field with no rules. */
function readField(written: Json, place: Place, reading: FieldReading): Field | undefined {
  const { faults } = reading
  const stated = isJsonObject(written) ? withKeysSpelt(written, RULE_KEYS) : { type: written }
  const type = FIELD_TYPES.find((known) => known === wordOf(stated.type))
  if (!type) {
    faults.refuse([...place, 'type'], faultOfType(stated.type))
    return undefined
  }
  if (place.filter((key) => key === 'fields' || key === 'of').length > MAX_DEPTH) {
    faults.refuse(place, `Fields can be nested at most ${MAX_DEPTH} levels deep.`)
    return undefined
  }

  const rules = readRules(stated, type)
  const errorsBefore = faults.errors
  const keys = [...COMMON_KEYS, ...OWN_KEYS[type]]
  faults.refuseUnknownKeys(place, rules, keys, `A field of the type ${type}`)
  for (const key of keys.filter((each) => Object.hasOwn(rules, each))) {
    const fault = faultOfRule(key, rules, type)
    if (fault) faults.refuse([...place, key], `"${key}" ${fault}.`)
  }
  const field: Field = { ...rules, type, ...readContents(type, rules, place, reading) }
  if (faults.errors > errorsBefore || field.default === undefined) return field

  field.default = valueAsDeclared(field.default, field)
  for (const { field: path, message } of checkValue(field.default, field, 'UTC', 'default')) {
    faults.refuse([...place, 'default'], `"${path}" ${message}.`)
  }
  return field
}

const wordOf = (written: Json | undefined) =>
  typeof written === 'string' ? written.trim().toLowerCase() : written

function faultOfType(written: Json | undefined): string {
  // Braces that are not valid YAML are read as text.
  if (typeof written === 'string' && written.startsWith('{')) {
    return 'These rules are not written like { type: text, max: 5 }. Quote text that holds , [ or {.'
  }
  const fault = written ? `${JSON.stringify(written)} is no type` : 'The field has no type'
  return `${fault}. Use ${FIELD_TYPES.join(', ')}.`
}

/** Gives each rule the kind of value that it takes. What does not fit stays, to be refused. */
function readRules(stated: JsonObject, type: FieldType): JsonObject {
  const rules = { ...stated }
  const { required, pattern, collection } = stated
  if (required !== undefined) rules.required = flagOf(required) ?? required
  if (typeof pattern === 'string') rules.pattern = toUnicodePattern(pattern)
  if (collection !== undefined) rules.collection = wordOf(collection) ?? null
  for (const key of type === 'date' ? [] : ['min', 'max']) {
    const bound = stated[key]
    if (typeof bound === 'string') rules[key] = numberIn(bound)
  }
  return rules
}

/** The part of a field that says what it holds. */
function readContents(
  type: FieldType,
  { options, collection, of: item = 'text', fields = null }: JsonObject,
  place: Place,
  reading: FieldReading,
): Partial<Field> {
  const { faults, collections } = reading
  if (type === 'list') return { of: readField(item, [...place, 'of'], reading) }
  if (type === 'object') return { fields: readFields(fields, [...place, 'fields'], reading) }
  if (type === 'select') {
    const listed = Array.isArray(options) ? options : []
    const names = listed.filter((option) => typeof option === 'string')
    if (names.length > 0 && names.length === listed.length) return { options: names }
    faults.refuse([...place, 'options'], 'A select needs "options", a list such as [small, large].')
  }
  if (type === 'reference' && !collections.some((name) => name === collection)) {
    const message = `A reference needs "collection", one of ${collections.join(', ')}.`
    faults.refuse([...place, 'collection'], message)
  }
  return {}
}

function faultOfRule(key: string, rules: JsonObject, type: FieldType): string | undefined {
  const value = rules[key]
  if (key === 'required') return typeof value === 'boolean' ? undefined : 'must be true or false'
  if (key === 'default') return value === null ? 'needs a value' : undefined
  if (key === 'min' || key === 'max') {
    const size = sizeOf(value, type)
    if (Number.isNaN(size)) return type === 'date' ? 'must be a date' : 'must be a number'
    return key === 'max' && size < sizeOf(rules.min, type) ? 'is less than "min"' : undefined
  }
  if (!['label', 'description', 'pattern'].includes(key)) return undefined
  if (typeof value !== 'string') return 'must be text'
  try {
    if (key === 'pattern') new RegExp(value, 'u')
    return undefined
  } catch (error) {
    return `is no regular expression (${messageOf(error).replace(/^.*: /s, '').toLowerCase()})`
  }
}

function sizeOf(bound: Json | undefined, type: FieldType): number {
  if (type !== 'date') return typeof bound === 'number' && Number.isFinite(bound) ? bound : NaN
  const reading = typeof bound === 'string' ? readDate(bound, 'UTC') : undefined
  return reading?.ok ? reading.time : NaN
}
