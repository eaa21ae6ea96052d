import { type Collections, CUSTOM_FOLDER } from '../collections.js'
import {
  BY_FILE,
  BY_PATH,
  type DocumentQuery,
  type Position,
  type SortKey,
} from '../query/query.js'
import type { Connection } from '../sqlite/connection.js'
import { Fragment, joinSql, sql } from '../sqlite/fragment.js'
import { columnOfField } from './columns.js'
import { titleRank } from './filters.js'
import type { Projection } from './projections.js'
import { select, type Selection } from './selection.js'
import type { TermReader } from './terms.js'

export interface ListPage<Item> {
  documents: Item[]
  total: number
  /** Where the next page starts, if there is one. */
  next?: Position
}

interface Ordering {
  value: Fragment
  descending: boolean
  /** Stands in for a missing value, and sorts last. */
  absent: Fragment
}

export function listDocuments<Item>(
  connection: Connection,
  { terms, collections }: { terms: TermReader; collections: Collections },
  query: DocumentQuery,
  { joins, line, read }: Projection<Item>,
): ListPage<Item> {
  const { limit, offset } = query
  const selection = select(connection, query, terms)
  // One row more than was asked for tells whether there is a next page.
  const wanted = limit === undefined ? -1 : limit + 1
  const orderings = orderingsOf(query, selection)
  const position = orderings.map(({ absent }, n) =>
    printExactly(sql`nullif(${sortValue(n)}, ${absent})`),
  )
  // Keys come first, so that the rows which an offset skips are never put together.
  const { text, values } = sql`
    SELECT (${selection.total}) AS total, group_concat(${line}, char(10)) AS lines,
      group_concat(json_array(${joinSql(position, ', ')}), char(10)) AS positions
    FROM (${keysOf(selection, orderings, query, wanted)} LIMIT ${wanted} OFFSET ${offset}) AS page
    ${joins}`
  type Found = { total: number | null } & Record<'lines' | 'positions', string | null>
  const found = connection.get<Found>(text, values)
  const lines = found?.lines?.split('\n') ?? []
  const last =
    limit !== undefined && lines.length > limit
      ? found?.positions?.split('\n')[limit - 1]
      : undefined
  return {
    documents: lines.slice(0, limit).map((each) => read(each, collections)),
    total: found?.total ?? 0,
    next: last === undefined ? undefined : (JSON.parse(last) as Position),
  }
}

/**
 * A sort on a front matter field reads that field's index in order, and only when that runs out
 * goes on to the documents that lack the field.
 */
function keysOf(
  selection: Selection,
  orderings: Ordering[],
  query: DocumentQuery,
  wanted: number,
): Fragment {
  const { sort, after, offset } = query
  const [first, ...rest] = orderings
  const field = sort[0]?.field
  const startsWithField = field !== undefined && !columnOf(field, selection) && !rankOf(query)
  const all = { ...selection, from: new Fragment(`${selection.table} d`) }
  if (!first || !startsWithField || selection.table !== 'documents') {
    return ordered(all, orderings, after)
  }

  const isField = sql`f.key = d.key AND f.name = ${field} AND f.position = 0`
  const having = {
    from: sql`field_values f INDEXED BY by_value CROSS JOIN documents d ON ${isField}`,
    conditions: selection.conditions,
  }
  const lacking = {
    from: all.from,
    conditions: [
      ...selection.conditions,
      sql`NOT EXISTS (SELECT 1 FROM field_values f WHERE ${isField})`,
    ],
  }
  const parts = [
    ordered(having, [{ ...first, value: sql`f.value` }, ...rest], after),
    ordered(lacking, orderings, after),
  ]
  const most = wanted === -1 ? -1 : wanted + offset
  return joinSql(
    parts.map((part) => sql`SELECT * FROM (${part} LIMIT ${most})`),
    ' UNION ALL ',
  )
}

const sortValue = (number: number) => new Fragment(`sort_${number}`)

function ordered(
  {
    from,
    conditions,
    hasRepeats,
  }: { from: Fragment; conditions: Fragment[]; hasRepeats?: boolean },
  orderings: Ordering[],
  after: Position | undefined,
): Fragment {
  const where = after ? [...conditions, comesAfter(orderings, after)] : conditions
  const order = orderings.map(({ value, descending }) => (descending ? sql`${value} DESC` : value))
  const columns = orderings.map(({ value }, n) => sql`${value} AS ${sortValue(n)}`)
  return sql`
    SELECT ${hasRepeats ? sql`DISTINCT` : sql``} d.key, d.id, ${joinSql(columns, ', ')}
    FROM ${from} WHERE ${joinSql(where, ' AND ')} ORDER BY ${joinSql(order, ', ')}`
}

/** SQLite's JSON keeps 15 digits of a float, too few to find the same row again. */
function printExactly(value: Fragment): Fragment {
  return sql`iif(typeof(${value}) = 'real', json(printf('%!.17g', ${value})), ${value})`
}

/** Written as `a >= x AND (a > x OR …)`, which lets an index start at the right row. */
function comesAfter([first, ...rest]: Ordering[], [value = null, ...more]: Position): Fragment {
  if (!first) return sql`0`
  const bound = value === null ? first.absent : sql`${value}`
  const beyond = first.descending ? sql`<` : sql`>`
  return sql`${first.value} ${beyond}= ${bound}
    AND (${first.value} ${beyond} ${bound} OR (${comesAfter(rest, more)}))`
}

function columnOf(field: string, { column }: Selection): Fragment | undefined {
  if (field === 'title') return column('title_key')
  if (field === BY_PATH) return sql`d.path`
  if (field === BY_FILE) return sql`(d.path GLOB ${`${CUSTOM_FOLDER}/*`}) || d.path`
  return columnOfField(field, column)
}

function rankOf({ search, titlesFirst }: DocumentQuery): Ordering | undefined {
  if (!titlesFirst || search === undefined) return undefined
  return {
    value: titleRank(search),
    descending: false,
    absent: sql`x''`,
  }
}

function orderingsOf(query: DocumentQuery, selection: Selection): Ordering[] {
  const [{ sort }, rank] = [query, rankOf(query)]
  const hasNoTies = sort.some(({ field }) => field === BY_PATH || field === BY_FILE)
  const keys = hasNoTies ? sort : [...sort, { field: 'id', descending: false }]
  return [...(rank ? [rank] : []), ...keys.map((key) => orderingOf(key, selection))]
}

function orderingOf({ field, descending }: SortKey, selection: Selection): Ordering {
  // SQLite puts bytes after every other value, and this number before every other.
  const absent = descending ? sql`-1e999` : sql`x''`
  const value =
    columnOf(field, selection) ??
    sql`coalesce((SELECT value FROM field_values
      WHERE key = d.key AND name = ${field} AND position = 0), ${absent}) COLLATE NOCASE`
  return { value, descending, absent }
}
