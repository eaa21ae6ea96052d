import { mkdir, rm } from 'node:fs/promises'
import { dirname } from 'node:path'
import { digestOf } from '../digest.js'
import { mebibytes } from '../sizes.js'
import { BackgroundConnection } from '../sqlite/background-connection.js'
import { Connection } from '../sqlite/connection.js'
import { SCHEMA } from './schema.js'
import { type IndexWriter, prepareWriter } from './writer.js'

/** In kibibytes, for each connection. It fills only as pages are read. */
const PAGE_CACHE = 'PRAGMA cache_size = -16000'

/** The index's file, with one connection for requests and one for changes. */
export interface IndexDatabase {
  reading: Connection
  writer: IndexWriter
  getMeta(name: string): string | undefined
  /** Not during a batch. */
  setMeta(name: string, value: string): void
  close(): Promise<void>
}

/** Whether an error says that the file is not, or is no longer, a sound index. */
export function isDamage(error: unknown): boolean {
  if (!(error instanceof Error)) return false
  const code = 'code' in error ? String(error.code) : ''
  return /^SQLITE_(CORRUPT|NOTADB)/.test(code) || /malformed|not a database/.test(error.message)
}

export async function deleteIndexDatabase(file: string): Promise<void> {
  for (const suffix of ['', '-wal', '-shm', '-journal']) await rm(file + suffix, { force: true })
}

/** Starts afresh if the file is damaged, or was made for another `edition` or schema. */
export async function openIndexDatabase(file: string, edition: string): Promise<IndexDatabase> {
  await mkdir(dirname(file), { recursive: true })
  const format = digestOf(SCHEMA + edition)
  const existing = await connect(file, format, false).catch(() => undefined)
  if (existing) return existing
  await deleteIndexDatabase(file)
  return connect(file, format, true)
}

/** Opens an index that someone else keeps, and leaves it alone whatever is wrong with it. */
export async function borrowIndexDatabase(file: string, edition: string): Promise<IndexDatabase> {
  return connect(file, digestOf(SCHEMA + edition), false)
}

async function connect(file: string, format: string, isNew: boolean): Promise<IndexDatabase> {
  const reading = new Connection(file)
  const writing = new BackgroundConnection(file)
  const getMeta = (name: string) =>
    reading.get<{ value: string }>('SELECT value FROM meta WHERE name = ?', [name])?.value
  const setMeta = (name: string, value: string) =>
    void reading.prepare('INSERT OR REPLACE INTO meta VALUES (?, ?)').run([name, value])
  const disconnect = () => {
    reading.close()
    writing.close()
  }

  try {
    // The index can be rebuilt, so a commit need not wait for the disk. Checkpoints do wait,
    // which is why the writer runs them itself, off the event loop.
    await writing.exec(
      `PRAGMA journal_mode = ${isNew ? 'DELETE' : 'WAL'}; PRAGMA synchronous = NORMAL;
       PRAGMA wal_autocheckpoint = 0; PRAGMA journal_size_limit = ${mebibytes(16)}; ${PAGE_CACHE}`,
    )
    reading.exec(PAGE_CACHE)
    if (isNew) {
      await writing.exec(`BEGIN; ${SCHEMA} COMMIT`)
      setMeta('format', format)
    }
    if (getMeta('format') !== format) throw new Error('The index has another format')
    return {
      reading,
      writer: await prepareWriter(writing, isNew),
      getMeta,
      setMeta,
      async close() {
        await writing.exec('PRAGMA wal_checkpoint(PASSIVE)').catch(() => undefined)
        disconnect()
      },
    }
  } catch (error) {
    disconnect()
    throw error
  }
}
