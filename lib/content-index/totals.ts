import type { Filter } from '../query/query.js'
import { type Fragment, joinSql, sql } from '../sqlite/fragment.js'
import { NO_DATE, PERIOD_BITS } from './schema.js'

// Ways to a list's total that do not visit each of its documents. Each gives one number in SQL.

/** Some terms of one kind. */
export interface TermSet {
  collection: string
  kind: string
  keys: string[]
}

/** From one moment up to, and without, another. */
interface Span {
  from: number
  until: number
}

const PERIOD_MS = 2 ** PERIOD_BITS
const MOST_MERGED = 8

export function isOfTerms({ collection, kind, keys }: TermSet, table: Fragment): Fragment {
  const [only] = keys
  const isWanted =
    only !== undefined && keys.length === 1
      ? sql`= ${only}`
      : sql`IN (SELECT value FROM json_each(${JSON.stringify(keys)}))`
  return sql`${table}.collection = ${collection} AND ${table}.kind = ${kind} AND ${table}.term ${isWanted}`
}

export function usesOf(terms: TermSet): Fragment {
  return sql`SELECT sum(live_uses) AS n FROM terms WHERE ${isOfTerms(terms, sql`terms`)}`
}

/** The span of dates that some filters leave, if that is all they do. */
export function spanOf(filters: Filter[]): Span | undefined {
  const span = { from: NO_DATE + 1, until: -NO_DATE }
  for (const { field, operator, values } of filters) {
    const time = Number(values[0])
    if (field !== 'publishDate') return undefined
    if (operator === 'gt' || operator === 'gte') {
      span.from = Math.max(span.from, operator === 'gt' ? time + 1 : time)
    } else if (operator === 'lt' || operator === 'lte') {
      span.until = Math.min(span.until, operator === 'lt' ? time : time + 1)
    } else return undefined
  }
  return filters.length > 0 ? span : undefined
}

/** Adds up the periods that lie wholly in the span, and counts only what is in the two at its ends. */
export function usesWithin(terms: TermSet, { from, until }: Span): Fragment {
  const isTerm = isOfTerms(terms, sql`t`)
  const first = Math.ceil(from / PERIOD_MS)
  const end = Math.max(first, Math.floor(until / PERIOD_MS))
  const counted = (start: number, stop: number) => sql`(SELECT count(*) FROM term_uses t
    WHERE ${isTerm} AND t.live = 1 AND t.published_at >= ${start} AND t.published_at < ${stop})`
  return sql`SELECT ${counted(from, Math.min(first * PERIOD_MS, until))} + ${counted(end * PERIOD_MS, until)}
    + (SELECT total(live_uses) FROM term_periods t WHERE ${isTerm} AND period >= ${first} AND period < ${end})`
}

/** How many documents have any of a few terms. Their lists are in one order, so they can be merged. */
export function documentsWithAny(terms: TermSet): Fragment | undefined {
  if (terms.keys.length > MOST_MERGED) return undefined
  const lists = terms.keys.map(
    (key) =>
      sql`SELECT published_at, id FROM term_uses t WHERE ${isOfTerms({ ...terms, keys: [key] }, sql`t`)} AND t.live = 1`,
  )
  // Without the LIMIT, SQLite would drop the order, and with it the merge.
  return sql`SELECT count(*) FROM (${joinSql(lists, ' UNION ')} ORDER BY 1 DESC, 2 LIMIT -1)`
}
