import { type Context, createContext, Script } from 'node:vm'
import type { Field, Fields } from '../../schemas/collection.js'
import type { Json, JsonObject } from '../../schemas/json.js'
import { readDate } from '../dates/index.js'
import { hasCode } from '../errors.js'
import { isJsonObject } from '../json.js'
import type { FieldProblem } from '../schema-faults.js'

const PATTERN_PATIENCE_MS = 30
const PATTERN_ATTEMPTS = 3
const PATTERN_TEST = new Script('new RegExp(pattern, "u").test(text)')
/** Dear to make, and each test sets all that it reads. */
let patternContext: Context | undefined

/** How `values` break the rules of `fields`. Each message goes on from the field's name. */
export function checkFields(
  values: JsonObject,
  fields: Fields,
  timezone: string,
  parent = '',
): FieldProblem[] {
  return Object.entries(fields).flatMap(([name, field]) =>
    checkValue(Object.hasOwn(values, name) ? values[name] : null, field, timezone, parent + name),
  )
}

export function checkValue(
  value: Json | undefined,
  field: Field,
  timezone: string,
  path: string,
): FieldProblem[] {
  const problem = (message: string | undefined) => (message ? [{ field: path, message }] : [])
  if (value === undefined || value === null || isBlank(value, field)) {
    return problem(field.required && field.default === undefined ? 'is required' : undefined)
  }
  const { of: item, fields } = field
  if (fields) {
    if (!isJsonObject(value)) return problem('must be an object')
    return checkFields(value, fields, timezone, `${path}.`)
  }
  if (!item) return problem(faultOf(value, field, timezone))

  if (!Array.isArray(value)) return problem('must be a list')
  if (field.required && value.length === 0) return problem('needs at least one item')
  const itemRules = { ...item, required: true, default: undefined }
  return [
    ...problem(outOfBounds(value.length, field, (bound, n) => `must have ${bound} ${items(n)}`)),
    ...value.flatMap((each, index) => checkValue(each, itemRules, timezone, `${path}.${index}`)),
  ]
}

const items = (count: number) => `${count} ${count === 1 ? 'item' : 'items'}`

/** Forms send empty text for a field that was left alone. */
function isBlank(value: Json, { type }: Field): boolean {
  const holdsText = !['number', 'boolean', 'list', 'object'].includes(type)
  return holdsText && typeof value === 'string' && value.trim() === ''
}

function faultOf(value: Json, field: Field, timezone: string): string | undefined {
  const { type, options = [] } = field
  if (type === 'boolean') return typeof value === 'boolean' ? undefined : 'must be true or false'
  if (type === 'number') {
    if (typeof value !== 'number') return 'must be a number'
    return outOfBounds(value, field, (bound, n) => `must be ${bound} ${n}`)
  }
  if (type === 'select') {
    return options.some((option) => option === value)
      ? undefined
      : `must be one of ${options.join(', ')}`
  }
  if (type === 'media') {
    const name = isJsonObject(value) ? (value.url ?? value.id) : value
    return typeof name === 'string'
      ? undefined
      : "must be a file's id or URL, or an object with one"
  }
  if (type === 'date') return faultOfDate(value, field, timezone)
  if (typeof value !== 'string') return type === 'reference' ? 'must be an id' : 'must be text'
  return faultOfText(value, field)
}

function faultOfDate(value: Json, { min, max }: Field, timezone: string): string | undefined {
  const timeOf = (text: Json | undefined) => {
    const reading = typeof text === 'string' ? readDate(text, timezone) : undefined
    return reading?.ok ? reading.time : NaN
  }
  const time = timeOf(value)
  if (Number.isNaN(time)) return 'must be a date such as 2025-05-27 or 2025-05-27T09:30'
  if (time < timeOf(min)) return `must not be before ${String(min)}`
  return time > timeOf(max) ? `must not be after ${String(max)}` : undefined
}

function faultOfText(text: string, field: Field): string | undefined {
  const characters = text.length - (text.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0)
  const fault = outOfBounds(characters, field, (bound, n) => `must have ${bound} ${n} characters`)
  if (fault !== undefined || field.pattern === undefined) return fault
  return matches(text, field.pattern) ? undefined : `must match the pattern ${field.pattern}`
}

/** A pattern that backtracks without end would otherwise stop the server. */
function matches(text: string, pattern: string): boolean {
  const context = Object.assign((patternContext ??= createContext()), { text, pattern })
  // The clock also runs while the machine is busy with something else, so one timeout proves little.
  for (let attempt = 0; attempt < PATTERN_ATTEMPTS; attempt++) {
    try {
      return PATTERN_TEST.runInContext(context, { timeout: PATTERN_PATIENCE_MS }) === true
    } catch (error) {
      if (!hasCode(error, 'ERR_SCRIPT_EXECUTION_TIMEOUT')) throw error
    }
  }
  return false
}

function outOfBounds(
  size: number,
  { min, max }: Field,
  say: (bound: string, limit: number) => string,
): string | undefined {
  if (typeof min === 'number' && size < min) return say('at least', min)
  return typeof max === 'number' && size > max ? say('at most', max) : undefined
}
