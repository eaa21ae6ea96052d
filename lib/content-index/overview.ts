import type { DocumentState } from '../../schemas/document.js'
import type { Collections } from '../collections.js'
import type { Connection } from '../sqlite/connection.js'
import { Fragment, joinSql, sql } from '../sqlite/fragment.js'
import { searchCondition, stateCondition } from './filters.js'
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
  if (search !== undefined) conditions.push(searchCondition(search))
  if (path !== undefined) conditions.push(sql`d.path = ${path}`)

  const rank = search === undefined ? sql`0` : searchCondition(search, 'title')
  // A file that states only a date in the future has that as its `updatedAt`, yet is no recent edit.
  const recency =
    state === 'scheduled'
      ? sql`-d.published_at`
      : sql`iif(d.updated_at > ${Date.now()}, ${NO_DATE}, d.updated_at)`
  // One statement, so that a search runs once for both the page and the totals.
  const { text, values } = sql`
    WITH chosen AS MATERIALIZED (
      SELECT d.key, d.collection, ${rank} AS in_title, ${recency} AS recency
      FROM documents d WHERE ${joinSql(conditions, ' AND ')})
    SELECT
      (SELECT json_group_array(key) FROM (
        SELECT key FROM chosen ORDER BY in_title DESC, recency DESC, key LIMIT ${limit} OFFSET ${offset}
      )) AS keys,
      (SELECT json_group_object(collection, n) FROM (
        SELECT collection, count(*) AS n FROM chosen GROUP BY collection
      )) AS totals`
  const found = connection.get<{ keys: string; totals: string }>(text, values)

  const page = sql`
    SELECT ${new Fragment(DOCUMENT_JSON)} AS json
    FROM json_each(${found?.keys ?? '[]'}) AS place CROSS JOIN documents d ON d.key = place.value
    ORDER BY place.key`
  const rows = connection.all<DocumentRow>(page.text, page.values)
  return {
    documents: rows.map((row) => toDocument(row, collections)),
    totals: JSON.parse(found?.totals ?? '{}') as OverviewPage['totals'],
  }
}
