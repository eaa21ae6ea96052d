import type { Fields } from '../../schemas/collection.js'
import type { JsonObject } from '../../schemas/json.js'
import type { Collection, Collections } from '../collections.js'
import { declaredTextsOf } from '../fields/walk.js'
import type { SearchQuery } from '../query/query.js'
import { snippetAround, startOf } from '../search/snippet.js'
import { matchExpression, phrasesOf } from '../search/words.js'
import type { Connection } from '../sqlite/connection.js'
import { SUMMARY_LINE, readSummaryLine } from './summary.js'

export interface Hit {
  id: string
  collection: Collection['name']
  slug: string
  address: string | null
  title: string
  snippet: string
}

export interface SearchPage {
  hits: Hit[]
  total: number
  /** How many results come before the first hit. */
  offset: number
}

// Ordering the matches here is cheaper than the three temporary tables that SQLite would fill.
// The OFFSET keeps bm25 out of the aggregate, where it does not work.
const MATCHES = `
  SELECT json_group_array(key) AS keys, json_group_array(id) AS ids, json_group_array(score) AS scores,
    (SELECT json_group_array(rowid) FROM titles WHERE titles MATCH ?1) AS titled
  FROM (
    SELECT d.key, d.id, CAST(bm25(search, 10, 3, 1) * -1e12 AS INTEGER) AS score
    FROM search CROSS JOIN documents d INDEXED BY live_by_key ON d.key = search.rowid
    WHERE search MATCH ?1 AND d.live AND d.collection = coalesce(?2, d.collection)
    LIMIT -1 OFFSET 0)`

/** A text holds no line break, and JSON no bare one. */
const HITS = `
  SELECT group_concat(concat(${SUMMARY_LINE}, char(10), b.text), char(10)) AS lines
  FROM json_each(?) AS hit
  CROSS JOIN summaries s ON s.key = hit.value CROSS JOIN bodies b ON b.key = hit.value`

export function searchDocuments(
  connection: Connection,
  collections: Collections,
  query: SearchQuery,
): SearchPage {
  const phrases = phrasesOf(query.text)
  const ranked =
    phrases.length === 0 ? [] : rank(connection, matchExpression(phrases), query.collection)
  // Scores shift with every save, so a cursor holds on to its last document and not to a score.
  const offset = ranked.findIndex(({ id }) => id === query.afterId) + 1 || query.offset
  const keys = ranked.slice(offset, offset + query.limit).map(({ key }) => key)

  const found = connection.get<{ lines: string | null }>(HITS, [JSON.stringify(keys)])
  const lines = found?.lines?.split('\n') ?? []
  const hits = keys.map((_, n): Hit => {
    const { id, collectionName, slug, address, plainJson, withMedia } = readSummaryLine(
      lines[2 * n] ?? '',
    )
    const fields = Object.assign(JSON.parse(plainJson) as JsonObject, withMedia)
    const declared = collections.named(collectionName)?.fields ?? {}
    const snippet = snippetOf(phrases, lines[2 * n + 1] ?? '', fields, declared)
    const title = typeof fields.title === 'string' ? fields.title : slug
    return { id, collection: collectionName, slug, address, title, snippet }
  })
  return { hits, offset, total: ranked.length }
}

/** From the body if that has a match, and else from the first field that has. */
function snippetOf(
  phrases: string[][],
  body: string,
  fields: JsonObject,
  declared: Fields,
): string {
  const { excerpt, subtitle, seoDescription, title } = fields
  const texts = [
    body,
    excerpt,
    subtitle,
    seoDescription,
    ...declaredTextsOf(fields, declared),
    title,
  ].filter((text) => typeof text === 'string')
  for (const text of texts) {
    const snippet = snippetAround(phrases, text)
    if (snippet !== undefined) return snippet
  }
  return startOf(texts.find(Boolean) ?? '')
}

/** Matches in the title first, then the best, and ties by id. */
function rank(connection: Connection, match: string, collection: Collection | undefined) {
  type Lists = Record<'keys' | 'ids' | 'scores' | 'titled', string>
  const lists = connection.get<Lists>(MATCHES, [match, collection?.name ?? null])
  const numbers = (json = '[]') => JSON.parse(json) as number[]
  const ids = JSON.parse(lists?.ids ?? '[]') as string[]
  const [scores, titled] = [numbers(lists?.scores), new Set(numbers(lists?.titled))]
  return numbers(lists?.keys)
    .map((key, n) => ({
      key,
      id: ids[n] ?? '',
      score: scores[n] ?? 0,
      inTitle: Number(titled.has(key)),
    }))
    .sort((a, b) => b.inTitle - a.inTitle || b.score - a.score || (a.id < b.id ? -1 : 1))
}
