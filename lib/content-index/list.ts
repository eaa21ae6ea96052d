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
import {
  COLUMNS,
  filterCondition,
  searchCondition,
  stateCondition,
  termKindOf,
  titleRank,
} from './filters.js'
import {
  DOCUMENT_JSON,
  type DocumentRow,
  type StoredDocument,
  toDocument,
} from './stored-document.js'
import { AUTHOR } from './schema.js'
import type { TermReader } from './terms.js'

export interface DocumentPage {
  documents: StoredDocument[]
  total: number
  /** Where the next page starts, if there is one. */
  next?: Position
}

/** Which documents a query is about, whatever their order. */
interface Selection {
  from: Fragment
  conditions: Fragment[]
  /** The copy of the date that an index of `from` has in order. */
  publishedAt: Fragment
  total: Fragment
}

interface Ordering {
  value: Fragment
  descending: boolean
  /** Stands in for a missing value, and sorts last. */
  absent: Fragment
}

export function listDocuments(
  connection: Connection,
  { terms, collections }: { terms: TermReader; collections: Collections },
  query: DocumentQuery,
): DocumentPage {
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
    SELECT ${new Fragment(DOCUMENT_JSON)} AS json, json_array(${joinSql(position, ', ')}) AS position
    FROM (${keysOf(selection, orderings, query, wanted)} LIMIT ${wanted} OFFSET ${offset}) AS page
    CROSS JOIN documents d USING (key)`
  const rows = connection.all<DocumentRow & { position: string }>(text, values)
  const last = limit !== undefined && rows.length > limit ? rows[limit - 1] : undefined
  return {
    documents: rows.slice(0, limit).map((row) => toDocument(row, collections)),
    total: connection.get<{ n: number }>(selection.total.text, selection.total.values)?.n ?? 0,
    next: last && (JSON.parse(last.position) as Position),
  }
}

function select(connection: Connection, query: DocumentQuery, terms: TermReader): Selection {
  const { collection, audience, filters, state, search } = query
  const isPublic = audience === 'visitors' || state === 'published'
  const equalities = filters.filter(({ operator }) => operator === 'eq')
  const termFilter = isPublic
    ? equalities.find(
        ({ field, values }) => (field === AUTHOR && values[0] !== '') || termKindOf(field),
      )
    : undefined
  const narrowing = filters
    .filter((filter) => filter !== termFilter)
    .map((filter) => filterCondition(filter, query, terms))
  if (state && state !== 'published') narrowing.push(stateCondition(state))
  if (search !== undefined) narrowing.push(searchCondition(connection, search))

  let selection: Selection
  let hasKeptTotal = narrowing.length === 0
  if (termFilter) {
    const [kind, value] = [termKindOf(termFilter.field), String(termFilter.values[0])]
    const key = kind ? terms.keyOf(collection, kind, value, audience === 'visitors') : value
    const isTerm = sql`t.collection = ${collection.name} AND t.kind = ${kind ?? AUTHOR} AND t.term = ${key}`
    selection = {
      from: sql`term_uses t CROSS JOIN documents d ON d.key = t.key`,
      conditions: [isTerm, sql`t.live = 1`, ...narrowing],
      publishedAt: sql`t.published_at`,
      total: sql`SELECT live_uses AS n FROM terms t WHERE ${isTerm}`,
    }
  } else {
    const status = equalities.find(({ field }) => field === 'status')?.values[0]
    hasKeptTotal ||= narrowing.length === 1 && status !== undefined
    // Every live document has a slug. Saying so lets SQLite use the editors' indexes too.
    const isShown = sql`d.slug IS NOT NULL AND ${isPublic ? sql`d.live` : sql`1`}`
    selection = {
      from: sql`documents d`,
      conditions: [sql`d.collection = ${collection.name}`, isShown, ...narrowing],
      publishedAt: sql`d.published_at`,
      total: sql`SELECT sum(${isPublic ? sql`live` : sql`listed`}) AS n FROM totals
        WHERE collection = ${collection.name} AND status = coalesce(${status ?? null}, status)`,
    }
  }
  if (hasKeptTotal) return selection
  const where = joinSql(selection.conditions, ' AND ')
  return { ...selection, total: sql`SELECT count(*) AS n FROM ${selection.from} WHERE ${where}` }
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
  if (!first || !startsWithField || !isUnjoined(selection)) {
    return ordered(selection, orderings, after)
  }

  const isField = sql`f.key = d.key AND f.name = ${field} AND f.position = 0`
  const having = {
    from: sql`field_values f INDEXED BY by_value CROSS JOIN documents d ON ${isField}`,
    conditions: selection.conditions,
  }
  const lacking = {
    from: selection.from,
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

const isUnjoined = (selection: Selection) => selection.from.text === 'documents d'

function ordered(
  { from, conditions }: Pick<Selection, 'from' | 'conditions'>,
  orderings: Ordering[],
  after: Position | undefined,
): Fragment {
  const where = after ? [...conditions, comesAfter(orderings, after)] : conditions
  const order = orderings.map(({ value, descending }) => (descending ? sql`${value} DESC` : value))
  const columns = orderings.map(({ value }, n) => sql`${value} AS ${sortValue(n)}`)
  return sql`
    SELECT d.key, ${joinSql(columns, ', ')}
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

function columnOf(field: string, { publishedAt }: Selection): Fragment | undefined {
  if (field === 'publishDate') return publishedAt
  if (field === 'title') return sql`d.title_key`
  if (field === BY_PATH) return sql`d.path`
  if (field === BY_FILE) return sql`(d.path GLOB ${`${CUSTOM_FOLDER}/*`}) || d.path`
  return COLUMNS.get(field)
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
