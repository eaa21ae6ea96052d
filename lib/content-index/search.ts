import type { Collections } from '../collections.js'
import { declaredTextsOf } from '../fields/walk.js'
import type { SearchQuery } from '../query/query.js'
import { createSnippeter } from '../search/snippet.js'
import { matchExpression, phrasesOf } from '../search/words.js'
import type { Connection } from '../sqlite/connection.js'
import { sql } from '../sqlite/fragment.js'
import {
  DOCUMENT_JSON,
  type DocumentRow,
  type StoredDocument,
  toDocument,
} from './stored-document.js'

export interface SearchPage {
  hits: { document: StoredDocument; snippet: string }[]
  total: number
  /** How many results come before the first hit. */
  offset: number
}

/** How far into a body a snippet is looked for, which bounds the cost of a page of results. */
const SNIPPET_RANGE = 50_000

const HITS = `
  SELECT ${DOCUMENT_JSON} AS json,
    iif(octet_length(b.text) > ${SNIPPET_RANGE}, substr(b.text, 1, ${SNIPPET_RANGE}), b.text) AS text
  FROM json_each(?) AS hit
  CROSS JOIN documents d ON d.key = hit.value CROSS JOIN bodies b ON b.key = d.key`

type Ranking = Omit<SearchPage, 'hits'> & { keys: string }

export function searchDocuments(
  connection: Connection,
  collections: Collections,
  query: SearchQuery,
): SearchPage {
  const { text, collection, limit, afterId } = query
  const phrases = phrasesOf(text)
  if (phrases.length === 0) return { hits: [], total: 0, offset: 0 }

  const match = matchExpression(phrases)
  const ranked = sql`ranked AS MATERIALIZED (
    SELECT d.key, d.id, bm25(search, 10, 3, 1) AS score,
      +d.key IN (SELECT rowid FROM titles WHERE titles MATCH ${match}) AS in_title
    FROM search CROSS JOIN documents d INDEXED BY live_by_key ON d.key = search.rowid
    WHERE search MATCH ${match} AND d.live
      AND d.collection = coalesce(${collection?.name ?? null}, d.collection))`
  const order = sql`ORDER BY in_title DESC, score, id`
  // Scores shift with every save, so a cursor holds on to its last document and not to a score.
  const skipped =
    afterId === undefined
      ? sql`${query.offset}`
      : sql`coalesce((SELECT n FROM (SELECT id, row_number() OVER (${order}) AS n FROM ranked)
          WHERE id = ${afterId}), ${query.offset})`
  const page = sql`
    WITH ${ranked}
    SELECT (SELECT count(*) FROM ranked) AS total, ${skipped} AS offset, json_group_array(key) AS keys
    FROM (SELECT key FROM ranked ${order} LIMIT ${limit} OFFSET ${skipped})`
  const { keys = '[]', total = 0, offset = 0 } = connection.get<Ranking>(page.text, page.values) ?? {}

  const snippetOf = createSnippeter(phrases)
  const hits = connection.all<DocumentRow & { text: string }>(HITS, [keys]).map((row) => {
    const document = toDocument(row, collections)
    const { excerpt, subtitle, seoDescription, title } = document.fields
    const others = [excerpt, subtitle, seoDescription, ...declaredTextsOf(document), title].filter(
      (v) => typeof v === 'string',
    )
    return { document, snippet: snippetOf(row.text, ...others) }
  })
  return { hits, offset, total }
}
