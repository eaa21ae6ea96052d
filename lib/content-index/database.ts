import { mkdir, rm } from 'node:fs/promises'
import { dirname } from 'node:path'
import { digestOf } from '../digest.js'
import { mebibytes } from '../sizes.js'
import { BackgroundConnection } from '../sqlite/background-connection.js'
import { Connection } from '../sqlite/connection.js'
import { ChangeReader } from './changes.js'
import type { IndexParts } from './entry.js'
import { SCHEMA, SERVED_SCHEMA } from './schema.js'
import { type IndexWriter, prepareWriter } from './writer.js'

/** In kibibytes, for each connection. It fills only as pages are read. */
const PAGE_CACHE = 'PRAGMA cache_size = -16000'

/** The index's file, with one connection for requests and one for changes. */
export interface IndexDatabase {
  reading: Connection
  writer: IndexWriter
  markAtOpening: string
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

export interface IndexFile {
  file: string
  /** Stands for everything, apart from files and settings, that the index's content depends on. */
  edition: string
  parts: IndexParts
}

/** Starts afresh if the file is damaged, or was made for another `edition` or schema. */
export async function openIndexDatabase(options: IndexFile): Promise<IndexDatabase> {
  await mkdir(dirname(options.file), { recursive: true })
  const existing = await connect(options, 'own').catch(() => undefined)
  if (existing) return existing
  await deleteIndexDatabase(options.file)
  return connect(options, 'new')
}

/** Opens an index that someone else keeps, and leaves it alone whatever is wrong with it. */
export function borrowIndexDatabase(options: IndexFile): Promise<IndexDatabase> {
  return connect(options, 'borrowed')
}

async function connect(
  { file, edition, parts }: IndexFile,
  kind: 'new' | 'own' | 'borrowed',
): Promise<IndexDatabase> {
  const isNew = kind === 'new'
  const { isServed, hasValues } = parts
  const schema = isServed ? SCHEMA + SERVED_SCHEMA : SCHEMA
  const format = digestOf(JSON.stringify([schema, hasValues, edition]))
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
      await writing.exec(`BEGIN; ${schema} COMMIT`)
      setMeta('format', format)
    }
    if (kind === 'own' && getMeta('format') !== format)
      throw new Error('The index has another format')
    return {
      reading,
      writer: await prepareWriter(writing, { isNew, isServed }),
      markAtOpening: new ChangeReader(reading).mark(),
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
