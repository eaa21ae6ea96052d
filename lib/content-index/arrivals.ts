import type { Problem } from '../../schemas/problem.js'
import { asBuffer } from '../bytes.js'
import { kibibytes } from '../sizes.js'
import type { SourceEntry } from '../source/source.js'
import type { BackgroundConnection } from '../sqlite/background-connection.js'
import { letRequestsIn } from '../time-slices.js'
import type { IndexEntry } from './entry.js'
import { PAGE_CACHE } from './page-cache.js'
import { OPENING_BYTES, placeOf } from './schema.js'
import { type Standing, STANDING } from './settle.js'

export interface FileRecord extends SourceEntry {
  digest: string
  problems: Omit<Problem, 'file'>[]
}

const STATED = `path collection wanted_id states_id wanted_slug claimed_slug long_slug states_slug
  named_after_slug is_custom parent status states_status due_at published_at created_at updated_at
  title_key reading_minutes lines dates fields`.split(/\s+/) as (keyof IndexEntry['columns'])[]

const DOCUMENT = [...STATED, ...STANDING, 'digest']

const EXTRAS = `terms plain_values aliases mentions plain with_media title_words summary_words
  text`.split(/\s+/) as (keyof IndexEntry['extras'])[]

// The large ones come last, so that reading the others does not walk through them.
const COLUMNS = [...DOCUMENT, 'version', 'problems', ...EXTRAS, 'markdown', 'body_words']

/** Binding a value and storing it holds up requests, so a long one is handed over in pieces. */
const PIECE_BYTES = kibibytes(512)

const joined = (column: string) => `${column} = (
  SELECT CAST(group_concat(bytes, '' ORDER BY rowid) AS BLOB) FROM pieces
  WHERE path = arrivals.path AND name = '${column}') WHERE ${column} IS NULL`

/**
 * A commit runs on the main thread. So that it has little left to write, a small cache lets pages go
 * to the log as they are filled, and a savepoint has the full text written out.
 */
const withPieces = (spread: string) => `
  PRAGMA cache_size = -1000;
  UPDATE arrivals SET ${joined('markdown')};
  UPDATE arrivals SET ${joined('body_words')};
  DELETE FROM pieces;
  ${spread};
  SAVEPOINT spread; RELEASE spread; ${PAGE_CACHE}`

const ARRIVED = 'arrivals a CROSS JOIN documents d USING (path)'

const SPREAD = `
  INSERT INTO files SELECT path, version, digest, problems, NULL FROM arrivals;
  INSERT INTO documents (${DOCUMENT.join()}) SELECT ${DOCUMENT.join()} FROM arrivals;
  INSERT INTO bodies
    SELECT d.key, a.text,
      iif(length(a.markdown) > ${OPENING_BYTES}, substr(a.markdown, 1, ${OPENING_BYTES}), NULL),
      a.markdown
    FROM ${ARRIVED};
  INSERT OR IGNORE INTO term_uses
    SELECT d.key, a.collection, value ->> 0, value ->> 1, value ->> 2, value ->> 3, value ->> 4,
      a.published_at, a.path, a.id, a.live
    FROM ${ARRIVED} CROSS JOIN json_each(a.terms);
  INSERT OR IGNORE INTO field_values
    SELECT d.key, value ->> 0, value ->> 1, value ->> 2 FROM ${ARRIVED} CROSS JOIN json_each(a.plain_values);
  INSERT OR IGNORE INTO aliases
    SELECT d.key, value ->> 0, value ->> 1 FROM ${ARRIVED} CROSS JOIN json_each(a.aliases);
  INSERT OR IGNORE INTO media_mentions
    SELECT d.key, value ->> 0, value ->> 1 FROM ${ARRIVED} CROSS JOIN json_each(a.mentions);`

const SPREAD_SERVED = `
  INSERT INTO summaries SELECT d.key, ${placeOf('a')}, a.with_media, a.plain FROM ${ARRIVED};
  INSERT INTO titles (rowid, title) SELECT d.key, a.title_words FROM ${ARRIVED};
  INSERT INTO search (rowid, title, summary, body)
    SELECT d.key, a.title_words, a.summary_words, CAST(a.body_words AS TEXT) FROM ${ARRIVED};`

/**
 * Each new document is handed over as one row. Spreading those over the tables and their indexes is
 * the larger part of the work, and runs on another thread.
 */
export async function prepareArrivals(connection: BackgroundConnection, isServed: boolean) {
  await connection.exec(
    `CREATE TEMP TABLE arrivals (${COLUMNS.join()}); CREATE TEMP TABLE pieces (path, name, bytes)`,
  )
  const addRow = await connection.prepare(
    `INSERT INTO arrivals VALUES (${COLUMNS.map(() => '?').join()})`,
  )
  const addPiece = await connection.prepare('INSERT INTO pieces VALUES (?, ?, ?)')
  let hasPieces = false

  /** Resolves to the value for the row, which is null if that went in pieces. */
  async function handOver(path: string, column: string, value: Uint8Array) {
    const bytes = asBuffer(value)
    if (bytes.length <= PIECE_BYTES) return bytes
    hasPieces = true
    for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
      addPiece.run([path, column, bytes.subarray(start, start + PIECE_BYTES)])
      await letRequestsIn()
    }
    return null
  }

  return {
    /** The index must have nothing at this path. */
    async add(file: FileRecord, entry: IndexEntry, standing: Standing): Promise<void> {
      const { path, version, digest, problems } = file
      addRow.run([
        ...STATED.map((name) => entry.columns[name]),
        ...STANDING.map((name) => standing[name]),
        digest,
        version,
        problems.length > 0 ? JSON.stringify(problems) : null,
        ...EXTRAS.map((name) => entry.extras[name]),
        await handOver(path, 'markdown', entry.markdown),
        await handOver(path, 'body_words', entry.bodyWords),
      ])
    },

    spread(): Promise<void> {
      const plain = `${SPREAD} ${isServed ? SPREAD_SERVED : ''} DELETE FROM arrivals`
      const sql = hasPieces ? withPieces(plain) : plain
      hasPieces = false
      return connection.exec(sql)
    },
  }
}
