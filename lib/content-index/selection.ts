import type { DocumentQuery, Filter } from '../query/query.js'
import type { Connection } from '../sqlite/connection.js'
import { type Fragment, joinSql, sql } from '../sqlite/fragment.js'
import { type ColumnReader, documentColumn, termUseColumn } from './columns.js'
import { filterCondition, searchCondition, stateCondition, termKindOf } from './filters.js'
import { AUTHOR, EVERY } from './schema.js'
import type { TermReader } from './terms.js'
import { documentsWithAny, isOfTerms, spanOf, type TermSet, usesOf, usesWithin } from './totals.js'

/** Which documents a query is about, whatever their order: the rows `d` that meet the conditions. */
export interface Selection {
  table: 'documents' | 'term_uses'
  conditions: Fragment[]
  /** Whether a document can have several of those rows. */
  hasRepeats: boolean
  column: ColumnReader
  total: Fragment
}

export function select(connection: Connection, query: DocumentQuery, terms: TermReader): Selection {
  const { audience, state, search } = query
  const isPublic = audience === 'visitors' || state === 'published'
  const [termSets, filters]: [TermSet[], Filter[]] = [[], []]
  for (const filter of query.filters) {
    const termSet = isPublic ? termSetOf(filter, query, terms) : undefined
    if (termSet) termSets.push(termSet)
    else filters.push(filter)
  }
  const [rarest, ...others] = byRarity(connection, termSets)
  const column = rarest ? termUseColumn : documentColumn

  const narrowing = filters.map((filter) => filterCondition(filter, { query, terms, column }))
  if (state && state !== 'published') narrowing.push(stateCondition(state))
  if (search !== undefined) narrowing.push(searchCondition(connection, search))
  for (const other of others) {
    narrowing.push(
      sql`EXISTS (SELECT 1 FROM term_uses u WHERE u.key = d.key AND ${isOfTerms(other, sql`u`)})`,
    )
  }

  const selection = rarest
    ? fromTermUses(rarest, narrowing)
    : fromDocuments(query, isPublic, narrowing)
  const isByFiltersAlone = isPublic && narrowing.length === filters.length
  const span = isByFiltersAlone && !selection.hasRepeats ? spanOf(filters) : undefined
  const every = { collection: query.collection.name, kind: EVERY, keys: [''] }
  const total = span ? usesWithin(rarest ?? every, span) : (selection.total ?? countOf(selection))
  return Object.assign(selection, { column, total })
}

/** The terms that a filter asks for, if that is what it does. */
function termSetOf(
  { field, operator, values }: Filter,
  query: DocumentQuery,
  terms: TermReader,
): TermSet | undefined {
  if (operator !== 'eq' && operator !== 'in') return undefined
  const [kind, names, collection] = [termKindOf(field), values.map(String), query.collection.name]
  if (!kind) {
    return field === AUTHOR && !names.includes('')
      ? { collection, kind: AUTHOR, keys: names }
      : undefined
  }
  const isPublic = query.audience === 'visitors'
  return {
    collection,
    kind,
    keys: names.map((name) => terms.keyOf(query.collection, kind, name, isPublic)),
  }
}

/** The rarest term has the shortest list to walk. */
function byRarity(connection: Connection, termSets: TermSet[]): TermSet[] {
  if (termSets.length < 2) return termSets
  const counted = termSets.map((terms) => {
    const { text, values } = usesOf(terms)
    return { terms, uses: connection.get<{ n: number | null }>(text, values)?.n ?? 0 }
  })
  return counted.sort((a, b) => a.uses - b.uses).map(({ terms }) => terms)
}

/** With a `total` if there is a short way to it. */
type Rows = Omit<Selection, 'column' | 'total'> & { total: Fragment | undefined }

function countOf({ table, conditions, hasRepeats }: Rows): Fragment {
  const from = table === 'documents' ? sql`documents` : sql`term_uses`
  return sql`SELECT count(${hasRepeats ? sql`DISTINCT d.key` : sql`*`}) FROM ${from} d WHERE ${joinSql(conditions, ' AND ')}`
}

function fromTermUses(terms: TermSet, narrowing: Fragment[]): Rows {
  const conditions = [isOfTerms(terms, sql`d`), sql`d.live = 1`, ...narrowing]
  const hasRepeats = terms.keys.length > 1 && terms.kind !== AUTHOR
  const total =
    narrowing.length > 0 ? undefined : hasRepeats ? documentsWithAny(terms) : usesOf(terms)
  return { table: 'term_uses', conditions, hasRepeats, total }
}

function fromDocuments(query: DocumentQuery, isPublic: boolean, narrowing: Fragment[]): Rows {
  const { collection, filters } = query
  const status = filters.find(({ field, operator }) => field === 'status' && operator === 'eq')
  // Every live document has a slug. Saying so lets SQLite use the editors' indexes too.
  const isShown = sql`d.slug IS NOT NULL AND ${isPublic ? sql`d.live` : sql`1`}`
  const conditions = [sql`d.collection = ${collection.name}`, isShown, ...narrowing]
  const total =
    narrowing.length > (status ? 1 : 0)
      ? undefined
      : sql`SELECT sum(${isPublic ? sql`live` : sql`listed`}) FROM totals
          WHERE collection = ${collection.name} AND status = coalesce(${status?.values[0] ?? null}, status)`
  return { table: 'documents', conditions, hasRepeats: false, total }
}
