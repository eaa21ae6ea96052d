import createError from '@fastify/error'
import { toAddress } from '../addresses.js'
import type { Collection } from '../collections.js'
import { readDate } from '../dates/index.js'
import { onField } from '../errors.js'
import { isPrivatePath, leavesOf } from '../fields/walk.js'
import { DATE_FIELDS, type Filter, OPERATORS, type SortKey } from './query.js'

/** A parsed query string. A parameter that is given twice is a list. */
export type Parameters = Partial<Record<string, string | string[]>>

export interface QueryRules {
  timezone: string
  queryItems: number
  queryFilters: number
  searchCharacters: number
}

const MAX_SORT_KEYS = 8

const InvalidQueryError = createError<[parameter: string, reason: string]>(
  'AERIE_INVALID_QUERY',
  'The parameter "%s" %s.',
  400,
)

export function invalidQuery(parameter: string, reason: string): Error {
  return onField(parameter, new InvalidQueryError(parameter, reason))
}

export const isFilterParameter = (name: string): boolean => name.startsWith('filter[')

export function splitList(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean)
}

const FILTER = /^filter\[([^[\]]+)\](?:\[([^[\]]*)\]|\[(in)\]\[\])?$/

/**
 * `filter[price][gte]=3` and the like. A parameter that is repeated makes a filter each time,
 * but for `[in]`, whose values are split at commas, and `[in][]`, whose values are whole.
 */
export function parseFilters(
  parameters: Parameters,
  rules: QueryRules,
  collection: Collection,
): Filter[] {
  const given = Object.keys(parameters)
    .filter(isFilterParameter)
    .flatMap((name) => {
      const texts = [parameters[name] ?? []].flat()
      if (name.endsWith('][in][]')) return { name, texts }
      if (name.endsWith('][in]')) return { name, texts: texts.flatMap(splitList) }
      return texts.map((text) => ({ name, texts: [text] }))
    })
  if (given.length > rules.queryFilters) {
    throw invalidQuery('filter', `may be used at most ${rules.queryFilters} times`)
  }
  const dates = leavesOf(collection.fields).filter(({ field }) => field.type === 'date')
  const declaredDates = dates.map(({ path }) => path)
  return given.map(({ name, texts }) => parseFilter(name, texts, rules, declaredDates))
}

function parseFilter(
  name: string,
  texts: string[],
  rules: QueryRules,
  declaredDates: string[],
): Filter {
  const [, field, named, listed] = FILTER.exec(name) ?? []
  const [word, [text = '']] = [named ?? listed ?? 'eq', texts]
  if (field === undefined) {
    throw invalidQuery(name, 'must be written as filter[field] or filter[field][operator]')
  }
  refusePrivate(name, field)
  if (field === 'content' || field === 'html') {
    throw invalidQuery(name, 'cannot filter by the body: search it instead')
  }
  const operator = OPERATORS.find((known) => known === word)
  if (!operator) {
    throw invalidQuery(name, `has the unknown operator "${word}": use ${OPERATORS.join(', ')}`)
  }
  if (operator === 'exists') {
    if (text !== 'true' && text !== 'false') throw invalidQuery(name, 'must be true or false')
    return { field, operator, values: [text] }
  }
  if (operator === 'contains') checkSearchText(name, text, rules)
  if (texts.length > rules.queryItems) {
    throw invalidQuery(name, `may list at most ${rules.queryItems} values`)
  }
  return {
    field,
    operator,
    values: texts.map((item) =>
      valueOf(name, { field, operator }, item, rules.timezone, declaredDates),
    ),
  }
}

function valueOf(
  name: string,
  { field, operator }: Omit<Filter, 'values'>,
  text: string,
  timezone: string,
  declaredDates: string[],
) {
  if (field === 'url' && operator !== 'contains') return toAddress(text)
  if (field === 'slug') return text.normalize('NFC')
  const hasColumn = DATE_FIELDS.some((dateField) => dateField === field)
  if (!hasColumn && !declaredDates.includes(field)) return text
  if (operator === 'contains') throw invalidQuery(name, 'cannot use "contains" on a date')
  const date = readDate(text, timezone)
  if (!date.ok) throw invalidQuery(name, `needs a date such as 2025-05-27, not "${text}"`)
  return hasColumn ? date.time : new Date(date.time).toISOString()
}

/** `-publishDate,title`. A `+` arrives as a space, and means ascending as no sign does. */
export function parseSort(text: string): SortKey[] {
  const keys = splitList(text).map((key) => {
    const field = key.replace(/^[-+]/, '')
    if (field === '') throw invalidQuery('sort', 'has a sign without a field')
    refusePrivate('sort', field)
    return { field, descending: key.startsWith('-') }
  })
  if (keys.length > MAX_SORT_KEYS) {
    throw invalidQuery('sort', `may name at most ${MAX_SORT_KEYS} fields`)
  }
  return keys
}

export function checkSearchText(name: string, text: string, rules: QueryRules): string {
  if (Array.from(text).length <= rules.searchCharacters) return text
  throw invalidQuery(name, `may have at most ${rules.searchCharacters} characters`)
}

/** Filtering or sorting by a private key would give its value away, one guess at a time. */
function refusePrivate(name: string, field: string): void {
  if (isPrivatePath(field)) throw invalidQuery(name, `cannot use the private field "${field}"`)
}
