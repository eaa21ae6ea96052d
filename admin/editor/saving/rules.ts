import type { CollectionSummary, Field } from '../../../schemas/collection'
import type { Json } from '../../../schemas/json'
import type { FieldProblem } from '../../api'
import { isValidSlug } from './slug'
import { isSameAt, type Snapshot, textAt, valueAt } from './snapshot'

// The server is the judge. These rules spare it the saves that unfinished work is sure to fail.

/** The field that a path such as `steps.1.text` is in. */
export const keyOf = ({ field }: FieldProblem): string => field.split('.')[0] ?? ''

/** As on the server, a value that is already `stored` is never at fault. */
export function foreseeProblems(
  { fields }: CollectionSummary,
  snapshot: Snapshot,
  stored?: Snapshot,
): FieldProblem[] {
  const problems = Object.entries(fields).flatMap(([name, field]) =>
    check(valueAt(snapshot, name), field, name),
  )
  if (textAt(snapshot, 'title').trim() === '') {
    problems.unshift({ field: 'title', message: 'A title is required' })
  }
  const slug = textAt(snapshot, 'slug')
  if (slug !== '' && !isValidSlug(slug)) {
    const message = 'Use letters, digits, "-", "_" and ".", up to 200 bytes, and no leading "."'
    problems.push({ field: 'slug', message })
  }
  return problems.filter((each) => !stored || !isSameAt(keyOf(each), stored, snapshot))
}

function check(value: Json, field: Field, path: string): FieldProblem[] {
  const fault = (message?: string) => (message ? [{ field: path, message }] : [])
  if (value === null || (typeof value === 'string' && value.trim() === '')) {
    return field.required && field.default === undefined ? fault('is required') : []
  }
  if (typeof value === 'number') return fault(outOfRange(value, field, 'be'))
  if (typeof value === 'string' && (field.type === 'text' || field.type === 'markdown')) {
    const length = Array.from(value).length
    return fault(outOfRange(length, field, 'have', 'character') ?? mismatch(value, field))
  }
  if (Array.isArray(value)) {
    if (field.required && value.length === 0) return fault('needs at least one item')
    const rules: Field = { type: 'text', ...field.of, required: true, default: undefined }
    const inItems = value.flatMap((item, at) => check(item, rules, `${path}.${at}`))
    return [...fault(outOfRange(value.length, field, 'have', 'item')), ...inItems]
  }
  if (typeof value !== 'object') return []
  return Object.entries(field.fields ?? {}).flatMap(([name, inner]) =>
    check(valueAt(value, name), inner, `${path}.${name}`),
  )
}

function outOfRange(size: number, { min, max }: Field, verb: string, unit?: string) {
  const amount = (limit: number) => (unit ? `${limit} ${unit}${limit === 1 ? '' : 's'}` : limit)
  if (typeof min === 'number' && size < min) return `must ${verb} at least ${amount(min)}`
  if (typeof max === 'number' && size > max) return `must ${verb} at most ${amount(max)}`
  return undefined
}

function mismatch(text: string, { pattern }: Field): string | undefined {
  try {
    return !pattern || new RegExp(pattern, 'u').test(text) ? undefined : `must match ${pattern}`
  } catch {
    // A pattern that this browser cannot read is left to the server.
    return undefined
  }
}
