import type { DocumentState } from '../../schemas/document.js'
import { DATE_FIELDS, type DocumentQuery, type Filter } from '../query/query.js'
import { matchExpression, phrasesOf } from '../search/words.js'
import type { Connection } from '../sqlite/connection.js'
import { Fragment, sql } from '../sqlite/fragment.js'
import { TERM_FIELDS, type TermKind } from '../terms.js'
import { columnOfField, type ColumnReader, documentColumn } from './columns.js'
import { NO_DATE } from './schema.js'
import type { TermReader } from './terms.js'

/** Left to itself, SQLite walks a whole collection in order rather than look these few up. */
const LOOK_UPS = new Map([
  ['id', sql`by_id`],
  ['slug', sql`by_claimed_slug`],
])

const COMPARISONS = { gt: sql`>`, gte: sql`>=`, lt: sql`<`, lte: sql`<=` }

export function termKindOf(field: string): TermKind | undefined {
  return (['category', 'tag'] as const).find((kind) => TERM_FIELDS[kind] === field)
}

/** Searches at once, so that a list and its total share the work. */
export function searchCondition(connection: Connection, text: string): Fragment {
  const phrases = phrasesOf(text)
  if (phrases.length === 0) return sql`0`
  const found = connection.get<{ keys: string }>(
    'SELECT json_group_array(rowid) AS keys FROM search WHERE search MATCH ?',
    [matchExpression(phrases)],
  )
  return sql`d.key IN (SELECT value FROM json_each(${found?.keys ?? '[]'}))`
}

/** 0 for a document whose title alone matches a search, and else 1. */
export function titleRank(text: string): Fragment {
  const phrases = phrasesOf(text)
  const match = phrases.length === 0 ? '""' : matchExpression(phrases)
  return sql`(+d.key NOT IN (SELECT rowid FROM titles WHERE titles MATCH ${match}))`
}

/** Agrees with the `state` of a summary. */
export function stateCondition(state: DocumentState): Fragment {
  if (state === 'published') return sql`d.live`
  const isDue = sql`due_at <= ${Date.now()}`
  const condition = {
    draft: sql`due_at IS NULL`,
    scheduled: sql`NOT ${isDue}`,
    hidden: isDue,
  }[state]
  // These are few, so they are looked up first, and no list is walked to find them.
  return sql`d.key IN (
    SELECT key FROM documents INDEXED BY not_live WHERE NOT live AND ${condition})`
}

export interface FilterContext {
  query: DocumentQuery
  terms: TermReader
  column: ColumnReader
}

/** The condition on the row `d` that a filter stands for. */
export function filterCondition(filter: Filter, context: FilterContext): Fragment {
  const { field, operator, values } = filter
  const { query, terms } = context
  if (operator === 'ne' || (operator === 'exists' && values[0] === 'false')) {
    const opposite: Filter =
      operator === 'ne' ? { ...filter, operator: 'eq' } : { ...filter, values: ['true'] }
    return sql`NOT (${filterCondition(opposite, context)})`
  }

  const lookUp = operator === 'eq' || operator === 'in' ? LOOK_UPS.get(field) : undefined
  const column = columnOfField(field, lookUp ? documentColumn : context.column)
  if (column) {
    if (operator === 'exists') return sql`${column} <> ${NO_DATE}`
    if (DATE_FIELDS.some((name) => name === field)) return dateCondition(column, filter)
    const matches = sql`(${valueCondition(column, filter, field === 'readingTime')})`
    if (!lookUp) return matches
    return sql`d.key IN (SELECT key FROM documents d INDEXED BY ${lookUp}
      WHERE d.collection = ${query.collection.name} AND d.id IS NOT NULL AND ${matches})`
  }

  const kind = termKindOf(field)
  if (kind && (operator === 'eq' || operator === 'in')) {
    const { collection, audience } = query
    const keys = values.map((v) =>
      terms.keyOf(collection, kind, String(v), audience === 'visitors'),
    )
    return sql`d.key IN (
      SELECT key FROM term_uses WHERE collection = ${collection.name} AND kind = ${kind}
        AND term IN (SELECT value FROM json_each(${JSON.stringify(keys)})))`
  }

  // "/" is the character after ".", so the range holds all that is nested in the field.
  const matches =
    operator === 'exists'
      ? sql`name = ${field} OR (name > ${`${field}.`} AND name < ${`${field}/`})`
      : sql`name = ${field} AND ${valueCondition(sql`value`, filter, field !== 'title')}`
  return sql`d.key IN (SELECT key FROM field_values WHERE ${matches})`
}

/** A bare range, so that an index gives and counts the matches with no test of each. */
function dateCondition(column: Fragment, filter: Filter): Fragment {
  const { operator, values } = filter
  const [time = NO_DATE] = values
  if (operator === 'gt' || operator === 'gte')
    return sql`${column} ${COMPARISONS[operator]} ${time}`
  if (operator !== 'lt' && operator !== 'lte') return valueCondition(column, filter, false)
  return sql`${column} > ${NO_DATE} AND ${column} ${COMPARISONS[operator]} ${time}`
}

/** A query holds only text, so where numbers can be stored, text that is a number stands for one. */
function valueCondition(column: Fragment, filter: Filter, mayBeNumber: boolean): Fragment {
  const { operator, values } = filter
  const numbersIn = (value: string | number) =>
    mayBeNumber && /^-?\d+(\.\d+)?$/.test(String(value)) ? [Number(value)] : []
  const [first = ''] = values

  if (operator === 'contains') return sql`${column} GLOB ${anyCasePattern(String(first))}`
  if (operator === 'gt' || operator === 'gte' || operator === 'lt' || operator === 'lte') {
    const [operand = first] = numbersIn(first)
    // SQLite puts every number before every text; a comparison stays within one of the two.
    const sameType = new Fragment(typeof operand === 'number' ? '<> ' : '=')
    return sql`${column} ${COMPARISONS[operator]} ${operand} AND typeof(${column}) ${sameType} 'text'`
  }
  const choices = JSON.stringify(values.flatMap((value) => [value, ...numbersIn(value)]))
  const list = sql`(SELECT choice.value FROM json_each(${choices}) AS choice)`
  // The first test can use the index, which ignores case; the second makes the match exact.
  return sql`${column} IN ${list} AND ${column} COLLATE BINARY IN ${list}`
}

/** SQLite's LIKE knows the case of ASCII only, while GLOB takes a set of any characters. */
function anyCasePattern(text: string): string {
  const sets = text.replace(/[^]/gu, (character) => {
    const cases = new Set([character, character.toLowerCase(), character.toUpperCase()])
    const singles = [...cases].filter((variant) => variant.length === character.length)
    return singles.length > 1 || '*?['.includes(character) ? `[${singles.join('')}]` : character
  })
  return `*${sets.replaceAll('\0', '')}*`
}
