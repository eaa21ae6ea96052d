import type { Problem } from '../../schemas/problem.js'
import { type Collections, folderOf } from '../collections.js'
import type { SourceEntry } from '../source/source.js'
import type { BackgroundConnection } from '../sqlite/background-connection.js'
import type { IndexEntry } from './entry.js'
import { SCRATCH_SCHEMA } from './schema.js'
import { prepareSettling } from './settle.js'

export interface FileRecord extends SourceEntry {
  digest: string
  problems: Omit<Problem, 'file'>[]
}

export type IndexWriter = Awaited<ReturnType<typeof prepareWriter>>

const COLUMNS = `path collection wanted_id states_id wanted_slug claimed_slug long_slug states_slug
  named_after_slug is_custom parent status states_status due_at published_at created_at updated_at
  title_key reading_minutes lines dates fields`.split(/\s+/) as (keyof IndexEntry['columns'])[]

/** The documents whose `live` is wrong for the time ?1. */
const DUE = `SELECT key FROM documents WHERE live = 0 AND public_from <= ?1
  UNION ALL SELECT key FROM documents WHERE live = 1 AND public_from > ?1`

/** How much text may wait in memory for the full-text index. */
const UNSEARCHED_LIMIT = 1024 * 1024
const CHANGES_PER_CHECKPOINT = 32

/** The statements that change the index. Readers see nothing of a batch until it is whole. */
export async function prepareWriter(connection: BackgroundConnection) {
  await connection.exec(SCRATCH_SCHEMA)
  const prepare = connection.prepare.bind(connection)
  const settle = await prepareSettling(connection)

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
  const deleteWords = await prepare(
    'DELETE FROM search WHERE rowid = (SELECT key FROM documents WHERE path = ?)',
  )
  const deleteTitle = await prepare(
    'DELETE FROM titles WHERE rowid = (SELECT key FROM documents WHERE path = ?)',
  )
  const deleteWaitingWords = await prepare(
    'DELETE FROM unsearched WHERE key = (SELECT key FROM documents WHERE path = ?)',
  )
  const deleteDocument = await prepare('DELETE FROM documents WHERE path = ?')
  const addDocument = await prepare(
    `INSERT INTO documents (digest, ${COLUMNS.join()}) VALUES (?${', ?'.repeat(COLUMNS.length)})`,
  )
  const addBody = await prepare('INSERT INTO bodies VALUES (?, ?, ?)')
  const addWords = await prepare('INSERT INTO unsearched VALUES (?, ?, ?, ?)')
  const addValues = await prepare(
    `INSERT OR IGNORE INTO field_values
     SELECT ?, value ->> 0, value ->> 1, value ->> 2 FROM json_each(?)`,
  )
  const addTerms = await prepare(
    `INSERT OR IGNORE INTO term_uses
     SELECT ?1, ?2, value ->> 'kind', value ->> 'term', value ->> 'base', value ->> 'name',
       value ->> 'position', ?3, 0 FROM json_each(?4)`,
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
  const turnClock = await prepare(`UPDATE documents SET live = NOT live WHERE key IN (${DUE})`)
  const noteDue = await prepare(
    `INSERT OR REPLACE INTO changes (id, by_clock) SELECT id, 1 FROM documents WHERE key IN (${DUE})`,
  )

  let changes = 0
  let sinceCheckpoint = 0
  let unsearched = 0

  async function flushWords(): Promise<void> {
    unsearched = 0
    await connection.exec(
      `INSERT INTO search (rowid, title, summary, body) SELECT * FROM unsearched;
       INSERT INTO titles (rowid, title) SELECT key, title FROM unsearched;
       DELETE FROM unsearched`,
    )
  }

  function remove(path: string): void {
    if (deleteFile.run([path]).changes === 0) return
    changes++
    if (deleteWaitingWords.run([path]).changes === 0) {
      deleteWords.run([path])
      deleteTitle.run([path])
    }
    deleteDocument.run([path])
  }

  return {
    remove,
    digestOf: (path: string) => getFile.get([path])?.digest,
    setVersion: ({ path, version }: SourceEntry) => void setVersion.run([path, version]),
    setFormerId: (path: string, id: string) => void setFormerId.run([path, id]),

    /** Without an entry, the file is recorded as unreadable. */
    async put({ path, version, digest, problems }: FileRecord, entry?: IndexEntry): Promise<void> {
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

      const { columns, terms, aliases, search } = entry
      const key = addDocument.run([digest, ...COLUMNS.map((name) => columns[name])]).lastInsertRowid
      addBody.run([key, entry.text, entry.markdown])
      addValues.run([key, JSON.stringify(entry.values)])
      addTerms.run([key, columns.collection, columns.published_at, JSON.stringify(terms)])
      for (const { address, slug } of aliases) addAlias.run([key, address, slug])
      for (const { mention, inBody } of entry.mentions) addMention.run([key, mention, inBody])
      if (!search) return
      addWords.run([key, ...search])
      unsearched += entry.text.length + columns.fields.length
      if (unsearched > UNSEARCHED_LIMIT) await flushWords()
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

    /** Runs `work` as one transaction. `onCommit` runs in the same tick in which readers see it. */
    async batch(
      work: () => Promise<void> | void,
      { collections, pause }: { collections: Collections; pause: () => Promise<void> },
      onCommit: (hasChanged: boolean) => void,
    ): Promise<void> {
      changes = 0
      begin.run([])
      try {
        await work()
        if (changes > 0) {
          await flushWords()
          await settle(collections, pause)
        }
        const now = Date.now()
        if (noteDue.run([now]).changes > 0) changes += turnClock.run([now]).changes
        commit.run([])
      } catch (error) {
        // SQLite has already rolled back after some errors.
        await connection.exec('ROLLBACK').catch(() => undefined)
        throw error
      }
      onCommit(changes > 0)
      sinceCheckpoint += changes
      if (sinceCheckpoint < CHANGES_PER_CHECKPOINT) return
      sinceCheckpoint = 0
      await connection.exec('PRAGMA wal_checkpoint(PASSIVE); PRAGMA shrink_memory')
    },
  }
}
