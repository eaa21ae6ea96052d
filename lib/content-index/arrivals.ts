import type { Problem } from '../../schemas/problem.js'
import type { SourceEntry } from '../source/source.js'
import type { BackgroundConnection } from '../sqlite/background-connection.js'
import type { IndexEntry } from './entry.js'
import { placeOf } from './schema.js'
import { type Standing, STANDING } from './settle.js'

export interface FileRecord extends SourceEntry {
  digest: string
  problems: Omit<Problem, 'file'>[]
}

const STATED = `path collection wanted_id states_id wanted_slug claimed_slug long_slug states_slug
  named_after_slug is_custom parent status states_status due_at published_at created_at updated_at
  title_key reading_minutes lines dates fields`.split(/\s+/) as (keyof IndexEntry['columns'])[]

const DOCUMENT = [...STATED, ...STANDING, 'digest']

// The large ones come last, so that reading the others does not walk through them.
const OTHER = `version problems terms plain_values aliases mentions plain with_media
  title_words summary_words markdown text body_words`.split(/\s+/)

const ARRIVED = 'arrivals a CROSS JOIN documents d USING (path)'

const SPREAD = `
  INSERT INTO files SELECT path, version, digest, problems, NULL FROM arrivals;
  INSERT INTO documents (${DOCUMENT.join()}) SELECT ${DOCUMENT.join()} FROM arrivals;
  INSERT INTO bodies SELECT d.key, a.text, a.markdown FROM ${ARRIVED};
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
    SELECT d.key, a.title_words, a.summary_words, coalesce(a.body_words, a.text) FROM ${ARRIVED};`

const listOrNull = (items: unknown[]) => (items.length > 0 ? JSON.stringify(items) : null)

/**
 * Each new document is handed over as one row. Spreading those over the tables and their indexes is
 * the larger part of the work, and runs on another thread.
 */
export async function prepareArrivals(connection: BackgroundConnection, isServed: boolean) {
  const columns = [...DOCUMENT, ...OTHER]
  await connection.exec(`CREATE TEMP TABLE arrivals (${columns.join()})`)
  const addRow = await connection.prepare(
    `INSERT INTO arrivals VALUES (${columns.map(() => '?').join()})`,
  )

  return {
    /** The index must have nothing at this path. */
    add({ version, digest, problems }: FileRecord, entry: IndexEntry, standing: Standing): void {
      const { text, served } = entry
      addRow.run([
        ...STATED.map((name) => entry.columns[name]),
        ...STANDING.map((name) => standing[name]),
        digest,
        version,
        ...[problems, entry.terms, entry.values, entry.aliases, entry.mentions].map(listOrNull),
        served ? JSON.stringify(served.summary.plain) : null,
        served ? JSON.stringify(served.summary.withMedia) : null,
        served?.titleWords ?? null,
        served?.summaryWords ?? null,
        entry.markdown,
        text,
        served && served.bodyWords !== text ? served.bodyWords : null,
      ])
    },

    spread: () =>
      connection.exec(`${SPREAD} ${isServed ? SPREAD_SERVED : ''} DELETE FROM arrivals`),
  }
}
