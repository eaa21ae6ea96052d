import type { DocumentState } from '../../schemas/document.js'
import type { Collections } from '../collections.js'
import type { Connection } from '../sqlite/connection.js'
import { Fragment, joinSql, sql } from '../sqlite/fragment.js'
import { searchCondition, stateCondition, titleRank } from './filters.js'
import { NO_DATE } from './schema.js'
import {
  DOCUMENT_JSON,
  type DocumentRow,
  type StoredDocument,
  toDocument,
} from './stored-document.js'

export interface OverviewRequest {
  state?: DocumentState
  search?: string
  path?: string
  limit: number
  offset: number
}

export interface OverviewPage {
  documents: StoredDocument[]
  /** By collection, for those that have any. */
  totals: Record<string, number>
}

/** The documents of every collection as editors see them, the latest edit first. */
export function readOverview(
  connection: Connection,
  collections: Collections,
  { state, search, path, limit, offset }: OverviewRequest,
): OverviewPage {
  const conditions = [sql`d.slug IS NOT NULL`]
  if (state) conditions.push(stateCondition(state))
  if (search !== undefined) conditions.push(searchCondition(connection, search))
  if (path !== undefined) conditions.push(sql`d.path = ${path}`)
  const where = joinSql(conditions, ' AND ')

  // A file that states only a date in the future has that as its `updatedAt`, yet is no recent edit.
  const byTime =
    state === 'scheduled'
      ? sql`d.published_at`
      : sql`iif(d.updated_at > ${Date.now()}, ${NO_DATE}, d.updated_at) DESC`
  const order = joinSql([...(search === undefined ? [] : [titleRank(search)]), byTime], ', ')
  const page = sql`
    SELECT ${new Fragment(DOCUMENT_JSON)} AS json
    FROM (SELECT d.key FROM documents d WHERE ${where} ORDER BY ${order}, d.id LIMIT ${limit} OFFSET ${offset})
    CROSS JOIN documents d USING (key) ORDER BY ${order}, d.id`
  const counting = sql`
    SELECT d.collection, count(*) AS n FROM documents d WHERE ${where} GROUP BY d.collection`

  const rows = connection.all<DocumentRow>(page.text, page.values)
  const counts = connection.all<{ collection: string; n: number }>(counting.text, counting.values)
  return {
    documents: rows.map((row) => toDocument(row, collections)),
    totals: Object.fromEntries(counts.map(({ collection, n }) => [collection, n])),
  }
}
