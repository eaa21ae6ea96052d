import type { Collections } from '../collections.js'
import { declaredTextsOf } from '../fields/walk.js'
import type { SearchQuery } from '../query/query.js'
import { createSnippeter } from '../search/snippet.js'
import { matchExpression, phrasesOf } from '../search/words.js'
import type { Connection } from '../sqlite/connection.js'
import { Fragment, sql } from '../sqlite/fragment.js'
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

export function searchDocuments(
  connection: Connection,
  collections: Collections,
  query: SearchQuery,
): SearchPage {
  const { text, collection, limit, afterId } = query
  const phrases = phrasesOf(text)
  if (phrases.length === 0) return { hits: [], total: 0, offset: 0 }
  const numberFrom = ({ text, values }: Fragment) => connection.get<{ n: number }>(text, values)?.n

  const match = matchExpression(phrases)
  const matches = sql`
    search CROSS JOIN documents d ON d.key = search.rowid
    WHERE search MATCH ${match} AND d.live
      AND d.collection = coalesce(${collection?.name ?? null}, d.collection)`
  const ranked = sql`
    SELECT d.key, d.id, bm25(search, 10, 3, 1) AS score,
      +d.key IN (SELECT rowid FROM titles WHERE titles MATCH ${match}) AS in_title
    FROM ${matches}`
  const order = sql`ORDER BY in_title DESC, score, id`

  // Scores shift with every save, so a cursor holds on to its last document and not to a score.
  const anchor = sql`
    WITH ranked AS MATERIALIZED (${ranked})
    SELECT n FROM (SELECT id, row_number() OVER (${order}) AS n FROM ranked) WHERE id = ${afterId ?? null}`
  const offset = (afterId === undefined ? undefined : numberFrom(anchor)) ?? query.offset

  const page = sql`
    SELECT ${new Fragment(DOCUMENT_JSON)} AS json, substr(b.text, 1, ${SNIPPET_RANGE}) AS text
    FROM (${ranked} ${order} LIMIT ${limit} OFFSET ${offset}) AS hit
    CROSS JOIN documents d USING (key) CROSS JOIN bodies b USING (key)
    ORDER BY hit.in_title DESC, hit.score, hit.id`
  const snippetOf = createSnippeter(phrases)
  const hits = connection.all<DocumentRow & { text: string }>(page.text, page.values).map((row) => {
    const document = toDocument(row, collections)
    const { excerpt, subtitle, seoDescription, title } = document.fields
    const others = [excerpt, subtitle, seoDescription, ...declaredTextsOf(document), title].filter(
      (v) => typeof v === 'string',
    )
    return { document, snippet: snippetOf(row.text, ...others) }
  })
  return { hits, offset, total: numberFrom(sql`SELECT count(*) AS n FROM ${matches}`) ?? 0 }
}
