import pLimit from 'p-limit'
import { Connection } from '../sqlite/connection.js'
import { EVERYTHING, hasReached, pathsBetween, type Position, readHeads } from './change-log.js'
import { isAnyOf } from './fragments.js'
import { startSnapshot } from './postgres.js'
import type { BlobRow, Database } from './tables.js'

export type Listed = Omit<BlobRow, 'bytes'>

const PAGE_ROWS = 200
const LISTED = 'path, object, size, modified_us'

const tableNamed = (name: string) => `CREATE TABLE IF NOT EXISTS ${name} (
  path TEXT PRIMARY KEY, object TEXT, size INTEGER, modified_us INTEGER, bytes BLOB)`

/**
 * A node's own copy of the rows of the blobs. Looking one up costs no trip to PostgreSQL, and
 * uploads and themes are served while that is away.
 */
export class BlobCatalog {
  // With no name, SQLite keeps it in a temporary file once it outgrows its cache.
  readonly #copy = new Connection('')
  readonly #turns = pLimit(1)
  #position: Position | undefined

  /** `onChange` is called in the tick in which the paths show their change. */
  constructor(
    private readonly database: Database,
    private readonly onChange: (paths: string[]) => void,
  ) {
    this.#copy.exec(`PRAGMA journal_mode = MEMORY; ${tableNamed('blobs')}`)
  }

  find(path: string): Listed | undefined {
    return this.#copy.get<Listed>(`SELECT ${LISTED} FROM blobs WHERE path = ?`, [path])
  }

  /** Of a blob that has no object. */
  bytesOf(path: string): Buffer {
    const row = this.#copy.get<Pick<BlobRow, 'bytes'>>('SELECT bytes FROM blobs WHERE path = ?', [
      path,
    ])
    return Buffer.from(row?.bytes ?? '')
  }

  /** A page at a time, so that the catalog may change meanwhile. */
  *atOrBelow(path: string): Generator<Listed> {
    const own = this.find(path)
    if (own) yield own
    const query = `SELECT ${LISTED} FROM blobs WHERE path > ? AND path < ? ORDER BY path LIMIT ${PAGE_ROWS}`
    for (let after: string | undefined = `${path}/`; after !== undefined;) {
      const page: Listed[] = this.#copy.all<Listed>(query, [after, `${path}0`])
      yield* page
      after = page[PAGE_ROWS - 1]?.path
    }
  }

  namesIn(folder: string): string[] {
    const query = `SELECT DISTINCT substr(rest, 1, instr(rest, '/') - 1) AS name FROM (
      SELECT substr(path, length(?1) + 2) || '/' AS rest FROM blobs
      WHERE path > ?1 || '/' AND path < ?1 || '0')`
    return this.#copy.all<{ name: string }>(query, [folder]).map(({ name }) => name)
  }

  /** Resolves once the copy has every change up to `head`. */
  async catchUpTo(head: Position): Promise<void> {
    const isDone = () => this.#position !== undefined && hasReached(this.#position, head)
    if (!isDone()) await this.#turns(async () => isDone() || this.#advance())
  }

  async close(): Promise<void> {
    await this.#turns(() => this.#copy.close())
  }

  async #advance(): Promise<void> {
    const snapshot = await startSnapshot(this.database)
    try {
      const head = (await readHeads(snapshot)).blobs
      const paths = await pathsBetween(snapshot, 'blobs', this.#position, head)
      await this.#fetch(snapshot, paths)
      this.#takeIn(paths)
      this.#position = head
      this.onChange(paths)
    } finally {
      await snapshot.rollback().execute()
    }
  }

  /** Into a table of their own, so that readers see all of them or none. */
  async #fetch(snapshot: Database, paths: string[]): Promise<void> {
    this.#copy.exec(`${tableNamed('arrivals')}; DELETE FROM arrivals`)
    let rows = snapshot.selectFrom('store_blobs').selectAll().orderBy('path').limit(PAGE_ROWS)
    if (!paths.includes(EVERYTHING)) rows = rows.where(isAnyOf('path', paths))
    for (let after: string | undefined = ''; after !== undefined;) {
      const page: BlobRow[] = await rows.where('path', '>', after).execute()
      const insert = this.#copy.prepare('INSERT INTO arrivals VALUES (?, ?, ?, ?, ?)')
      for (const { path, object, size, modified_us, bytes } of page) {
        insert.run([path, object, size, modified_us, bytes])
      }
      after = page[PAGE_ROWS - 1]?.path
    }
  }

  #takeIn(paths: string[]): void {
    if (paths.includes(EVERYTHING)) {
      this.#copy.exec('DROP TABLE blobs; ALTER TABLE arrivals RENAME TO blobs')
      return
    }
    const changed = 'DELETE FROM blobs WHERE path IN (SELECT value FROM json_each(?))'
    this.#copy.prepare(changed).run([JSON.stringify(paths)])
    this.#copy.exec('INSERT INTO blobs SELECT * FROM arrivals')
  }
}
