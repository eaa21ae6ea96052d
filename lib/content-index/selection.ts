import type { DocumentQuery, Filter } from '../query/query.js'
import type { Connection } from '../sqlite/connection.js'
import { type Fragment, joinSql, sql } from '../sqlite/fragment.js'
import { type ColumnReader, documentColumn, termUseColumn } from './columns.js'
import { filterCondition, searchCondition, stateCondition, termKindOf } from './filters.js'
import { AUTHOR } from './schema.js'
import type { TermReader } from './terms.js'

/** Which documents a query is about, whatever their order: the rows `d` that meet the conditions. */
export interface Selection {
  table: 'documents' | 'term_uses'
  conditions: Fragment[]
  /** Whether a document can have several of those rows. */
  hasRepeats: boolean
  column: ColumnReader
  total: Fragment
}

/** A filter that asks for the documents of some terms. */
interface TermFilter {
  filter: Filter
  kind: string
  keys: string[]
}

export function select(connection: Connection, query: DocumentQuery, terms: TermReader): Selection {
  const { audience, filters, state, search } = query
  const isPublic = audience === 'visitors' || state === 'published'
  const termFilters = isPublic ? filters.flatMap((each) => termFilterOf(each, query, terms)) : []
  const column = termFilters.length > 0 ? termUseColumn : documentColumn

  const narrowing = filters
    .filter((filter) => !termFilters.some((each) => each.filter === filter))
    .map((filter) => filterCondition(filter, { query, terms, column }))
  if (state && state !== 'published') narrowing.push(stateCondition(state))
  if (search !== undefined) narrowing.push(searchCondition(connection, search))

  const [rarest, ...others] = byRarity(connection, query, termFilters)
  if (!rarest) return fromDocuments(query, isPublic, narrowing)
  for (const other of others) {
    const isUse = isTermOf(other, query, sql`u`)
    narrowing.push(sql`EXISTS (SELECT 1 FROM term_uses u WHERE u.key = d.key AND ${isUse})`)
  }
  return fromTermUses(query, rarest, narrowing)
}

function termFilterOf(filter: Filter, query: DocumentQuery, terms: TermReader): TermFilter[] {
  const { field, operator } = filter
  if (operator !== 'eq' && operator !== 'in') return []
  const [kind, values] = [termKindOf(field), filter.values.map(String)]
  if (!kind)
    return field === AUTHOR && !values.includes('') ? [{ filter, kind: AUTHOR, keys: values }] : []
  const isPublic = query.audience === 'visitors'
  const keys = values.map((value) => terms.keyOf(query.collection, kind, value, isPublic))
  return [{ filter, kind, keys }]
}

function isTermOf({ kind, keys }: TermFilter, { collection }: DocumentQuery, table: Fragment) {
  const [only] = keys
  const isWanted =
    only !== undefined && keys.length === 1
      ? sql`= ${only}`
      : sql`IN (SELECT value FROM json_each(${JSON.stringify(keys)}))`
  return sql`${table}.collection = ${collection.name} AND ${table}.kind = ${kind}
    AND ${table}.term ${isWanted}`
}

function keptTotalOf(filter: TermFilter, query: DocumentQuery): Fragment {
  return sql`SELECT sum(live_uses) AS n FROM terms WHERE ${isTermOf(filter, query, sql`terms`)}`
}

/** The rarest term has the shortest list to walk. */
function byRarity(connection: Connection, query: DocumentQuery, filters: TermFilter[]) {
  if (filters.length < 2) return filters
  const counted = filters.map((filter) => {
    const { text, values } = keptTotalOf(filter, query)
    return { ...filter, uses: connection.get<{ n: number | null }>(text, values)?.n ?? 0 }
  })
  return counted.sort((a, b) => a.uses - b.uses)
}

function countOf(from: Fragment, conditions: Fragment[], hasRepeats: boolean) {
  const counted = hasRepeats ? sql`DISTINCT d.key` : sql`*`
  return sql`SELECT count(${counted}) FROM ${from} WHERE ${joinSql(conditions, ' AND ')}`
}

function fromTermUses(query: DocumentQuery, filter: TermFilter, narrowing: Fragment[]): Selection {
  const conditions = [isTermOf(filter, query, sql`d`), sql`d.live = 1`, ...narrowing]
  const hasRepeats = filter.keys.length > 1 && filter.kind !== AUTHOR
  const total =
    narrowing.length > 0 || hasRepeats
      ? countOf(sql`term_uses d`, conditions, hasRepeats)
      : keptTotalOf(filter, query)
  return { table: 'term_uses', conditions, hasRepeats, column: termUseColumn, total }
}

function fromDocuments(query: DocumentQuery, isPublic: boolean, narrowing: Fragment[]): Selection {
  const { collection, filters } = query
  const status = filters.find(({ field, operator }) => field === 'status' && operator === 'eq')
  // Every live document has a slug. Saying so lets SQLite use the editors' indexes too.
  const isShown = sql`d.slug IS NOT NULL AND ${isPublic ? sql`d.live` : sql`1`}`
  const conditions = [sql`d.collection = ${collection.name}`, isShown, ...narrowing]
  // Left to itself, SQLite counts a span of dates in the editors' index, and reads every row.
  const isByDate =
    isPublic &&
    narrowing.length === filters.length &&
    filters.every(({ field }) => field === 'publishDate')
  const counted = isByDate ? sql`documents d INDEXED BY live_by_date` : sql`documents d`
  const total =
    narrowing.length > (status ? 1 : 0)
      ? countOf(counted, conditions, false)
      : sql`SELECT sum(${isPublic ? sql`live` : sql`listed`}) FROM totals
          WHERE collection = ${collection.name}
            AND status = coalesce(${status?.values[0] ?? null}, status)`
  return { table: 'documents', conditions, hasRepeats: false, column: documentColumn, total }
}
