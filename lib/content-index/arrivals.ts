import type { Problem } from '../../schemas/problem.js'
import { asBuffer } from '../bytes.js'
import { isLarge, bytePiecesOf } from '../large-texts.js'
import { kibibytes } from '../sizes.js'
import type { SourceEntry } from '../source/source.js'
import type { BackgroundConnection } from '../sqlite/background-connection.js'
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
const COLUMNS = [...DOCUMENT, 'version', 'problems', 'size', ...EXTRAS, 'opening', 'body_words']

/** More front matter than this can be thousands of rows. */
const LIGHT_FIELDS = kibibytes(32)

const ARRIVED = 'arrivals a CROSS JOIN documents d USING (path)'

/**
 * A commit runs on the main thread. So that it has little left to write, a small cache lets pages go
 * to the log as they are filled, and a savepoint has the full text written out.
 */
const heavily = (spread: string) => `
  PRAGMA cache_size = -1000;
  UPDATE arrivals SET body_words = (
    SELECT CAST(group_concat(bytes, '' ORDER BY start) AS BLOB) FROM pieces
    WHERE path = arrivals.path AND name = 'words') WHERE body_words IS NULL;
  ${spread};
  INSERT INTO body_pieces
    SELECT key, start, bytes FROM pieces CROSS JOIN documents USING (path) WHERE name = 'markdown';
  DELETE FROM pieces;
  SAVEPOINT spread; RELEASE spread; ${PAGE_CACHE}`

const SPREAD = `
  INSERT INTO files SELECT path, version, digest, problems, NULL FROM arrivals;
  INSERT INTO documents (${DOCUMENT.join()}) SELECT ${DOCUMENT.join()} FROM arrivals;
  INSERT INTO bodies SELECT d.key, a.text, a.size, a.opening FROM ${ARRIVED};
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
    `CREATE TEMP TABLE arrivals (${COLUMNS.join()}); CREATE TEMP TABLE pieces (path, name, start, bytes)`,
  )
  const addRow = await connection.prepare(
    `INSERT INTO arrivals VALUES (${COLUMNS.map(() => '?').join()})`,
  )
  const addPiece = await connection.prepare('INSERT INTO pieces VALUES (?, ?, ?, ?)')
  let isHeavy = false

  /** Binding megabytes at once would hold up requests. */
  async function addInPieces(path: string, name: string, bytes: Buffer, start = 0): Promise<void> {
    isHeavy = true
    for await (const piece of bytePiecesOf(bytes.subarray(start))) {
      addPiece.run([path, name, start, piece])
      start += piece.length
    }
  }

  return {
    /** The index must have nothing at this path. */
    async add(file: FileRecord, entry: IndexEntry, standing: Standing): Promise<void> {
      const { path, version, digest, problems } = file
      isHeavy ||= entry.columns.fields.length > LIGHT_FIELDS
      const [markdown, words] = [asBuffer(entry.markdown), asBuffer(entry.bodyWords)]
      if (markdown.length > OPENING_BYTES)
        await addInPieces(path, 'markdown', markdown, OPENING_BYTES)
      if (isLarge(words)) await addInPieces(path, 'words', words)
      addRow.run([
        ...STATED.map((name) => entry.columns[name]),
        ...STANDING.map((name) => standing[name]),
        digest,
        version,
        problems.length > 0 ? JSON.stringify(problems) : null,
        markdown.length,
        ...EXTRAS.map((name) => entry.extras[name]),
        markdown.subarray(0, OPENING_BYTES),
        isLarge(words) ? null : words,
      ])
    },

    spread(): Promise<void> {
      const plain = `${SPREAD} ${isServed ? SPREAD_SERVED : ''} DELETE FROM arrivals`
      const sql = isHeavy ? heavily(plain) : plain
      isHeavy = false
      return connection.exec(sql)
    },
  }
}
