import type { Problem } from '../../schemas/problem.js'
import { type Collections, folderOf } from '../collections.js'
import type { SourceEntry } from '../source/source.js'
import type { BackgroundConnection } from '../sqlite/background-connection.js'
import type { IndexEntry } from './entry.js'
import { prepareFullText } from './full-text.js'
import { SCRATCH_SCHEMA } from './schema.js'
import { prepareSettling, STANDING } from './settle.js'

export interface FileRecord extends SourceEntry {
  digest: string
  problems: Omit<Problem, 'file'>[]
}

export interface Batch {
  collections: Collections
  pause: () => Promise<void>
  /**
   * Runs while readers still see the index as it was, with the ids of the documents that change,
   * unless they are many. What it returns runs in the tick in which readers see the batch.
   */
  onCommit: (changedIds: string[] | undefined) => (hasChanged: boolean) => void
}

export type IndexWriter = Awaited<ReturnType<typeof prepareWriter>>

const COLUMNS = `path collection wanted_id states_id wanted_slug claimed_slug long_slug states_slug
  named_after_slug is_custom parent status states_status due_at published_at created_at updated_at
  title_key reading_minutes lines dates fields`.split(/\s+/) as (keyof IndexEntry['columns'])[]

/** The documents whose `live` is wrong for the time ?1. */
const DUE = `SELECT key FROM documents WHERE live = 0 AND public_from <= ?1
  UNION ALL SELECT key FROM documents WHERE live = 1 AND public_from > ?1`

/** Only a read opens the new log, and a checkpoint before that would fail. */
const FIRST_COMMIT = 'COMMIT; PRAGMA journal_mode = WAL; SELECT 1 FROM meta'

const CHANGES_PER_CHECKPOINT = 128
const MOST_IDS_TOLD = 200

/**
 * The statements that change the index. Readers see nothing of a batch until it is whole. A new
 * index has no readers, so it gets its write-ahead log only once filled, and is not written twice.
 */
export async function prepareWriter(connection: BackgroundConnection, isNew: boolean) {
  await connection.exec(SCRATCH_SCHEMA)
  const prepare = connection.prepare.bind(connection)
  const { settle, standingOf } = await prepareSettling(connection)
  const fullText = await prepareFullText(connection)

  const [begin, commit] = [await prepare('BEGIN IMMEDIATE'), await prepare('COMMIT')]
  const getFile = await prepare<{ digest: string }>('SELECT digest FROM files WHERE path = ?')
  const putFile = await prepare('INSERT OR REPLACE INTO files VALUES (?, ?, ?, ?, ?)')
  const getId = await prepare<{ id: string | null }>(
    'SELECT coalesce(id, former_id) AS id FROM files LEFT JOIN documents USING (path) WHERE path = ?',
  )
  const setVersion = await prepare(
    'UPDATE files SET version = ?2 WHERE path = ?1 AND version <> ?2',
  )
  const setFormerId = await prepare(
    `UPDATE files SET former_id = ?2
     WHERE path = ?1 AND former_id IS NULL AND NOT EXISTS (SELECT 1 FROM documents WHERE path = ?1)`,
  )
  const deleteFile = await prepare('DELETE FROM files WHERE path = ?')
  const deleteDocument = await prepare('DELETE FROM documents WHERE path = ?')
  const addDocument = await prepare(
    `INSERT INTO documents (digest, ${[...COLUMNS, ...STANDING].join()})
     VALUES (?${', ?'.repeat(COLUMNS.length + STANDING.length)})`,
  )
  const addBody = await prepare('INSERT INTO bodies VALUES (?, ?, ?)')
  const addSummary = await prepare("INSERT INTO summaries VALUES (?, ?, nullif(?, '{}'))")
  const addValues = await prepare(
    `INSERT OR IGNORE INTO field_values
     SELECT ?, value ->> 0, value ->> 1, value ->> 2 FROM json_each(?)`,
  )
  const addTerms = await prepare(
    `INSERT OR IGNORE INTO term_uses
     SELECT d.key, d.collection, value ->> 'kind', value ->> 'term', value ->> 'base',
       value ->> 'name', value ->> 'position', d.published_at, d.path, d.id, d.live
     FROM documents d CROSS JOIN json_each(?2) WHERE d.key = ?1`,
  )
  const addAlias = await prepare('INSERT OR IGNORE INTO aliases VALUES (?, ?, ?)')
  const addMention = await prepare('INSERT OR IGNORE INTO media_mentions VALUES (?, ?, ?)')
  const addFindings = await prepare(
    `INSERT OR REPLACE INTO inspections SELECT key, ? FROM documents WHERE key = ? AND digest = ?`,
  )
  const addSeen = await prepare('INSERT OR IGNORE INTO seen SELECT value ->> 0 FROM json_each(?)')
  const forgetSeen = await prepare('DELETE FROM seen')
  const findChanged = await prepare<{ paths: string }>(
    `SELECT json_group_array(value ->> 0) AS paths FROM json_each(?)
     WHERE value ->> 1 IS NOT (SELECT version FROM files WHERE files.path = value ->> 0)`,
  )
  // "0" is the character after "/", so this range is all that lies below the folder.
  const findUnseen = await prepare<{ path: string }>(
    `SELECT path FROM files WHERE path > ?2 AND path < ?1 || '0' AND path NOT IN seen
     ORDER BY path LIMIT 1`,
  )
  const findFileFrom = await prepare<{ path: string }>(
    'SELECT path FROM files WHERE path >= ? ORDER BY path LIMIT 1',
  )
  const lastChange = await prepare<{ number: number | null }>(
    'SELECT max(number) AS number FROM changes',
  )
  const changedSince = await prepare<{ ids: string }>(
    `SELECT json_group_array(id) AS ids
     FROM (SELECT id FROM changes WHERE number > ? LIMIT ${MOST_IDS_TOLD + 1})`,
  )
  const turnClock = await prepare(`UPDATE documents SET live = NOT live WHERE key IN (${DUE})`)
  const noteDue = await prepare(
    `INSERT OR REPLACE INTO changes (id, by_clock) SELECT id, 1 FROM documents WHERE key IN (${DUE})`,
  )

  let changes = 0
  let sinceCheckpoint = 0

  function remove(path: string): void {
    if (deleteFile.run([path]).changes === 0) return
    changes++
    fullText.remove(path)
    deleteDocument.run([path])
  }

  return {
    remove,
    digestOf: (path: string) => getFile.get([path])?.digest,
    setVersion: ({ path, version }: SourceEntry) => void setVersion.run([path, version]),
    setFormerId: (path: string, id: string) => void setFormerId.run([path, id]),

    /** Without an entry, the file is recorded as unreadable. */
    async put(record: FileRecord, collections: Collections, entry?: IndexEntry): Promise<void> {
      const { path, version, digest, problems } = record
      const formerId = entry ? null : (getId.get([path])?.id ?? null)
      remove(path)
      changes++
      putFile.run([
        path,
        version,
        digest,
        problems.length > 0 ? JSON.stringify(problems) : null,
        formerId,
      ])
      if (!entry) return

      const { columns, terms, aliases, search, summary } = entry
      const standing = standingOf(columns, collections)
      const { lastInsertRowid: key } = addDocument.run([
        digest,
        ...COLUMNS.map((name) => columns[name]),
        ...STANDING.map((name) => standing[name]),
      ])
      addBody.run([key, entry.text, entry.markdown])
      if (summary) addSummary.run([key, JSON.stringify(summary.plain), JSON.stringify(summary.withMedia)])
      addValues.run([key, JSON.stringify(entry.values)])
      addTerms.run([key, JSON.stringify(terms)])
      for (const { address, slug } of aliases) addAlias.run([key, address, slug])
      for (const { mention, inBody } of entry.mentions) addMention.run([key, mention, inBody])
      if (search) await fullText.add(key, search)
    },

    /** Does nothing if the document has changed since it was inspected. */
    putFindings({ key, digest }: { key: number; digest: string }, findings: object): void {
      addFindings.run([JSON.stringify(findings), key, digest])
    },

    /** Notes that these files exist, and returns the paths of those that are new or changed. */
    see(entries: SourceEntry[]): string[] {
      const json = JSON.stringify(entries.map(({ path, version }) => [path, version]))
      addSeen.run([json])
      return JSON.parse(findChanged.get([json])?.paths ?? '[]') as string[]
    },

    /** The known files below a folder that `see` has not been shown since the last call. */
    *unseenBelow(folder: string): Generator<string> {
      let row = findUnseen.get([folder, `${folder}/`])
      for (; row; row = findUnseen.get([folder, row.path])) yield row.path
      forgetSeen.run([])
    },

    /** The top folders, other than these, in which files are known. */
    *foldersBeside(folders: string[]): Generator<string> {
      for (let row = findFileFrom.get(['']); row;) {
        const folder = folderOf(row.path)
        if (!folders.includes(folder)) yield folder
        row = findFileFrom.get([`${folder}0`])
      }
    },

    /** Runs `work` as one transaction. */
    async batch(work: () => Promise<void> | void, job: Batch): Promise<void> {
      changes = 0
      begin.run([])
      let announce
      try {
        const before = lastChange.get([])?.number ?? 0
        await (isNew ? fullText.fill(work) : work())
        if (changes > 0) {
          await fullText.flush()
          await settle(job.collections, job.pause)
        }
        const now = Date.now()
        if (noteDue.run([now]).changes > 0) changes += turnClock.run([now]).changes
        const ids = JSON.parse(changedSince.get([before])?.ids ?? '[]') as string[]
        announce = job.onCommit(isNew || ids.length > MOST_IDS_TOLD ? undefined : ids)
        if (isNew) await connection.exec(FIRST_COMMIT)
        else commit.run([])
      } catch (error) {
        // SQLite has already rolled back after some errors.
        await connection.exec('ROLLBACK').catch(() => undefined)
        throw error
      }
      isNew = false
      announce(changes > 0)
      sinceCheckpoint += changes
      if (sinceCheckpoint < CHANGES_PER_CHECKPOINT) return
      sinceCheckpoint = 0
      await connection.exec('PRAGMA wal_checkpoint(PASSIVE); PRAGMA shrink_memory')
    },
  }
}
