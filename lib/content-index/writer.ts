import type { Collections } from '../collections.js'
import { kibibytes } from '../sizes.js'
import type { SourceEntry } from '../source/source.js'
import type { BackgroundConnection, Statement } from '../sqlite/background-connection.js'
import type { Pause } from '../time-slices.js'
import { type FileRecord, prepareArrivals } from './arrivals.js'
import type { IndexEntry } from './entry.js'
import { prepareKnownFiles } from './known-files.js'
import { SCRATCH_SCHEMA } from './schema.js'
import { prepareSettling } from './settle.js'

/** What was found at a path. */
export type Sighting =
  | { gone: string }
  | { unchanged: SourceEntry }
  | { unreadable: FileRecord }
  | { read: FileRecord; entry: IndexEntry; isNew: boolean }

export interface Batch {
  collections: Collections
  pause: Pause
  /**
   * Runs while readers still see the index as it was, with the ids of the documents that change,
   * unless they are many. What it returns runs in the tick in which readers see the batch.
   */
  onCommit: (changedIds: string[] | undefined) => (hasChanged: boolean) => void
}

export type IndexWriter = Awaited<ReturnType<typeof prepareWriter>>

/** The documents whose `live` is wrong for the time ?1. */
const DUE = `SELECT key FROM documents WHERE live = 0 AND public_from <= ?1
  UNION ALL SELECT key FROM documents WHERE live = 1 AND public_from > ?1`

/** One merge of the full text at the end is cheaper than many, and leaves one segment to search. */
const BEFORE_FILLING = "INSERT INTO search (search, rank) VALUES ('automerge', 0)"

/** Only a read opens the new log, and a checkpoint before that would fail. */
const AFTER_FILLING = `
  INSERT INTO search (search) VALUES ('optimize');
  INSERT INTO titles (titles) VALUES ('optimize');
  INSERT INTO search (search, rank) VALUES ('automerge', 4);
  COMMIT; PRAGMA journal_mode = WAL; SELECT 1 FROM meta`

const TIDY_UP = 'PRAGMA wal_checkpoint(PASSIVE); PRAGMA shrink_memory'

const removalOf = (key: number | string) => [
  `DELETE FROM search WHERE rowid = ${key}`,
  `DELETE FROM titles WHERE rowid = ${key}`,
  `DELETE FROM documents WHERE key = ${key}`,
]

/** A larger document can have thousands of rows, so another thread removes it. */
const HEAVY_BYTES = kibibytes(32)

const CHANGES_PER_CHECKPOINT = 256
/** A long body counts as many changes, or saving it again and again would log gigabytes. */
const BYTES_PER_CHANGE = kibibytes(32)
const MOST_IDS_TOLD = 200

/**
 * The statements that change the index. Readers see nothing of a batch until it is whole. A new
 * index has no readers, so it gets its write-ahead log only once filled, and is not written twice.
 */
export async function prepareWriter(
  connection: BackgroundConnection,
  { isNew, isServed }: { isNew: boolean; isServed: boolean },
) {
  await connection.exec(SCRATCH_SCHEMA)
  const prepare = connection.prepare.bind(connection)
  const settling = await prepareSettling(connection)
  const arrivals = await prepareArrivals(connection, isServed)

  const [begin, commit] = [await prepare('BEGIN IMMEDIATE'), await prepare('COMMIT')]
  const putFile = await prepare('INSERT INTO files VALUES (?, ?, ?, ?, ?)')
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
  const getSize = await prepare<{ key: number; size: number }>(
    `SELECT key, octet_length(fields) + coalesce(size, 0) AS size
     FROM documents LEFT JOIN bodies USING (key) WHERE path = ?`,
  )
  const removal: Statement[] = []
  for (const sql of removalOf('CAST(? AS INTEGER)')) removal.push(await prepare(sql))
  const addFindings = await prepare(
    `INSERT OR REPLACE INTO inspections SELECT key, ? FROM documents WHERE key = ? AND digest = ?`,
  )
  const lastChange = await prepare<{ number: number | null }>(
    'SELECT max(number) AS number FROM changes',
  )
  const changedSince = await prepare<{ ids: string }>(
    `SELECT json_group_array(id) AS ids
     FROM (SELECT id FROM changes WHERE number > ? LIMIT ${MOST_IDS_TOLD + 1})`,
  )
  const moveArrivalsLast = await prepare(
    `INSERT OR REPLACE INTO changes (id, by_clock) SELECT id, by_clock FROM changes c
     WHERE number > ? AND EXISTS (SELECT 1 FROM documents WHERE id = c.id) ORDER BY number`,
  )
  const turnClock = await prepare(`UPDATE documents SET live = NOT live WHERE key IN (${DUE})`)
  const noteDue = await prepare(
    `INSERT OR REPLACE INTO changes (id, by_clock) SELECT id, 1 FROM documents WHERE key IN (${DUE})`,
  )

  let changes = 0
  let removals = 0
  let sinceCheckpoint = 0

  async function remove(path: string): Promise<boolean> {
    if (deleteFile.run([path]).changes === 0) return false
    changes++
    const document = getSize.get([path])
    if (!document) return true
    if (document.size > HEAVY_BYTES) await connection.exec(removalOf(document.key).join(';'))
    else for (const statement of removal) statement.run([document.key])
    return true
  }

  async function putUnreadable({ path, version, digest, problems }: FileRecord): Promise<void> {
    const formerId = getId.get([path])?.id ?? null
    await remove(path)
    changes++
    putFile.run([path, version, digest, JSON.stringify(problems), formerId])
  }

  return {
    files: await prepareKnownFiles(connection),
    setFormerId: (path: string, id: string) => void setFormerId.run([path, id]),

    /** Each path may come once. Another thread ends the work, while the caller reads on. */
    async store(
      sightings: Sighting[],
      { collections, pause }: Omit<Batch, 'onCommit'>,
    ): Promise<void> {
      await connection.idle()
      const standingOf = settling.standingsAmong(collections)
      let hasArrivals = false
      for (const sighting of sightings) {
        if ('gone' in sighting) removals += Number(await remove(sighting.gone))
        else if ('unreadable' in sighting) await putUnreadable(sighting.unreadable)
        else if ('unchanged' in sighting) {
          setVersion.run([sighting.unchanged.path, sighting.unchanged.version])
        } else {
          if (!sighting.isNew) await remove(sighting.read.path)
          await pause()
          await arrivals.add(sighting.read, sighting.entry, standingOf(sighting.entry.columns))
          sinceCheckpoint += Math.floor(sighting.entry.markdown.length / BYTES_PER_CHANGE)
          hasArrivals = true
          changes++
        }
        await pause()
      }
      if (hasArrivals) connection.leaveRunning(arrivals.spread())
    },

    /** Does nothing if the document has changed since it was inspected. */
    putFindings({ key, digest }: { key: number; digest: string }, findings: object): void {
      addFindings.run([JSON.stringify(findings), key, digest])
    },

    /** Runs `work` as one transaction. */
    async batch(work: () => Promise<void> | void, job: Batch): Promise<void> {
      changes = removals = 0
      begin.run([])
      let announce
      try {
        const before = lastChange.get([])?.number ?? 0
        if (isNew) await connection.exec(BEFORE_FILLING)
        await work()
        await connection.idle()
        if (changes > 0) await settling.settle(job.collections, job.pause)
        // History knows a renamed file only if it hears of the old name first.
        if (removals > 0) moveArrivalsLast.run([before])
        await job.pause()
        const now = Date.now()
        if (noteDue.run([now]).changes > 0) changes += turnClock.run([now]).changes
        const ids = JSON.parse(changedSince.get([before])?.ids ?? '[]') as string[]
        announce = job.onCommit(isNew || ids.length > MOST_IDS_TOLD ? undefined : ids)
        if (isNew) await connection.exec(AFTER_FILLING)
        else commit.run([])
      } catch (error) {
        await connection.idle().catch(() => undefined)
        // SQLite has already rolled back after some errors.
        await connection.exec('ROLLBACK').catch(() => undefined)
        throw error
      }
      isNew = false
      announce(changes > 0)
      await job.pause()
      sinceCheckpoint += changes
      if (sinceCheckpoint < CHANGES_PER_CHECKPOINT) return
      sinceCheckpoint = 0
      // The batch is stored. If the disk is full, the log waits for a later checkpoint.
      await connection.exec(TIDY_UP).catch(() => undefined)
    },
  }
}
