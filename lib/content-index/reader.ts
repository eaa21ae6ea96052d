import { type Collection, type Collections, POSTS } from '../collections.js'
import type { DocumentQuery, SearchQuery } from '../query/query.js'
import { mediaStemsIn, type Target } from '../references/mentions.js'
import type { Connection, SqlValue } from '../sqlite/connection.js'
import { readBody, readOpening } from './bodies.js'
import { ChangeReader } from './changes.js'
import { listDocuments, type ListPage } from './list.js'
import { type Direction, neighbourIn } from './neighbours.js'
import { type OverviewPage, type OverviewRequest, readOverview } from './overview.js'
import { ProblemReader } from './problems.js'
import { ID, SUMMARY, WHOLE } from './projections.js'
import { searchDocuments, type SearchPage } from './search.js'
import {
  DOCUMENT_JSON,
  type DocumentRow,
  type StoredDocument,
  toDocument,
} from './stored-document.js'
import { SiteMapReader } from './site-map.js'
import type { StoredSummary } from './summary.js'
import { TermReader } from './terms.js'
import { topicsOf } from './topics.js'

/** Answers from the index. Calls are synchronous, so those made in one tick see one state. */
export class IndexReader {
  readonly terms: TermReader
  readonly problems: ProblemReader
  readonly siteMap: SiteMapReader
  readonly changes: ChangeReader

  /** `collections` are those that the documents were read with. */
  constructor(
    private readonly connection: Connection,
    readonly collections: Collections,
  ) {
    this.changes = new ChangeReader(connection)
    this.terms = new TermReader(connection)
    this.problems = new ProblemReader(connection, collections)
    this.siteMap = new SiteMapReader(connection)
  }

  byId(collection: Collection, id: string): StoredDocument | undefined {
    return this.#one('documents d WHERE d.id = ? AND +d.collection = ?', [id, collection.name])
  }

  /** Ids are unique across collections. */
  withId(id: string): StoredDocument | undefined {
    return this.#one('documents d WHERE d.id = ?', [id])
  }

  byPath(path: string): StoredDocument | undefined {
    return this.#one('documents d WHERE d.path = ? AND d.slug IS NOT NULL', [path])
  }

  /** People who write a reference by hand know a slug, or an id that another collection uses too. */
  byReference(collectionName: string, reference: string): StoredDocument | undefined {
    const collection = this.collections.named(collectionName)
    if (!collection) return undefined
    const byStatedId = () =>
      this.#one(
        'documents d WHERE d.wanted_id = ? AND d.slug IS NOT NULL AND +d.collection = ? ORDER BY d.path',
        [reference, collectionName],
      )
    return this.byId(collection, reference) ?? byStatedId() ?? this.bySlug(collection, reference)
  }

  bySlug(collection: Pick<Collection, 'name'>, slug: string): StoredDocument | undefined {
    return this.#one(
      `documents d INDEXED BY by_claimed_slug
       WHERE d.collection = ? AND d.claimed_slug = ? AND d.slug IS NOT NULL`,
      [collection.name, slug.normalize('NFC')],
    )
  }

  /** A custom page and an entry can want one address. The page wins, if it is public. */
  byAddress(address: string): StoredDocument | undefined {
    return this.#one(
      'documents d INDEXED BY by_address WHERE d.address = ? ORDER BY d.live DESC, d.is_custom DESC',
      [address],
    )
  }

  /** The public document that last had this address. */
  byFormerAddress(address: string): StoredDocument | undefined {
    return this.#formerHolder('a.address = ?', [address])
  }

  /** All that list this address among their aliases, public or not. */
  withAlias(address: string): StoredDocument[] {
    return this.#all(
      'aliases a CROSS JOIN documents d USING (key) WHERE a.address = ? AND d.slug IS NOT NULL',
      [address],
    )
  }

  byFormerSlug(collection: Pick<Collection, 'name'>, slug: string): StoredDocument | undefined {
    const values = [slug.normalize('NFC'), collection.name]
    return this.#formerHolder('a.slug = ? AND d.collection = ?', values)
  }

  /** The custom pages that name this parent, or the top-level ones, in no order. */
  childrenOf(slug: string | null): StoredDocument[] {
    return this.#all(
      'documents d INDEXED BY by_parent WHERE d.is_custom AND d.parent IS ? AND d.slug IS NOT NULL',
      [slug],
    )
  }

  neighbourOf(id: string, direction: Direction): StoredDocument | undefined {
    return this.#one(neighbourIn(direction), [id])
  }

  topicsOf(ids: string[]): string[] | undefined {
    return topicsOf(this.connection, ids)
  }

  /** The documents whose files state this id and that were given another. */
  copiesOf(id: string): StoredDocument[] {
    return this.#all(
      'documents d WHERE d.wanted_id = ?1 AND d.slug IS NOT NULL AND d.id <> ?1 AND d.states_id',
      [id],
    )
  }

  /** The documents that may use a file, posts first. Only parsing a body can tell for sure. */
  mentioning({
    id,
    url,
  }: Pick<Target, 'id' | 'url'>): { document: StoredDocument; isInBody: boolean }[] {
    const rows = this.connection.all<DocumentRow & { in_body: number }>(
      `SELECT ${DOCUMENT_JSON} AS json, max(m.in_body) AS in_body
       FROM media_mentions m CROSS JOIN documents d USING (key)
       WHERE m.mention IN (?, ?) AND d.slug IS NOT NULL
       GROUP BY d.key ORDER BY d.collection <> ?, d.collection, d.created_at DESC, d.path`,
      [id, mediaStemsIn(url)[0] ?? url, POSTS.name],
    )
    return rows.map((row) => ({
      document: toDocument(row, this.collections),
      isInBody: row.in_body === 1,
    }))
  }

  isIdTaken(id: string): boolean {
    return this.connection.get('SELECT 1 FROM documents WHERE id = ?', [id]) !== undefined
  }

  /** Whether a file is at the path that could not be read, or that lost its slug. */
  isSetAside(path: string): boolean {
    const sql =
      'SELECT 1 FROM files LEFT JOIN documents USING (path) WHERE path = ? AND slug IS NULL'
    return this.connection.get(sql, [path]) !== undefined
  }

  /** The index is read at once. Only the decoding may wait. */
  bodyOf({ key }: Pick<StoredDocument, 'key'>): Promise<string> {
    return readBody(this.connection, key)
  }

  /** The body, or the start of one that is long. */
  openingOf({ key }: Pick<StoredDocument, 'key'>): { markdown: string; isWhole: boolean } {
    const { opening, size } = readOpening(this.connection, key)
    return { markdown: opening.toString(), isWhole: opening.length === size }
  }

  list(query: DocumentQuery): ListPage<StoredDocument> {
    return listDocuments(this.connection, this, query, WHOLE)
  }

  listIds(query: DocumentQuery): string[] {
    return listDocuments(this.connection, this, query, ID).documents
  }

  /** Only a server's index has summaries. */
  listSummaries(query: DocumentQuery & { audience: 'visitors' }): ListPage<StoredSummary> {
    return listDocuments(this.connection, this, query, SUMMARY)
  }

  overview(request: OverviewRequest): OverviewPage {
    return readOverview(this.connection, this.collections, request)
  }

  search(query: SearchQuery): SearchPage {
    return searchDocuments(this.connection, this.collections, query)
  }

  /** Whether some document leaves its status to the setting `defaultStatus`. */
  hasDocumentWithoutStatus(): boolean {
    return this.connection.get('SELECT 1 FROM documents WHERE NOT states_status') !== undefined
  }

  /** From the last moment at which a document came due until the next. */
  steadySpan(): { from: number; until: number } {
    const span = this.connection.get<{ last: number | null; next: number | null }>(
      `SELECT (SELECT max(public_from) FROM documents WHERE live = 1 AND public_from NOTNULL) AS last,
              (SELECT min(public_from) FROM documents WHERE live = 0 AND public_from NOTNULL) AS next`,
    )
    return { from: span?.last ?? -Infinity, until: span?.next ?? Infinity }
  }

  #formerHolder(condition: string, values: SqlValue[]): StoredDocument | undefined {
    return this.#one(
      `aliases a CROSS JOIN documents d USING (key) WHERE ${condition} AND d.live
       ORDER BY d.updated_at DESC, d.path LIMIT 1`,
      values,
    )
  }

  #one(from: string, values: SqlValue[]): StoredDocument | undefined {
    const sql = `SELECT ${DOCUMENT_JSON} AS json FROM ${from}`
    const row = this.connection.get<DocumentRow>(sql, values)
    return row && toDocument(row, this.collections)
  }

  #all(from: string, values: SqlValue[]): StoredDocument[] {
    const sql = `SELECT ${DOCUMENT_JSON} AS json FROM ${from}`
    return this.connection
      .all<DocumentRow>(sql, values)
      .map((row) => toDocument(row, this.collections))
  }
}
