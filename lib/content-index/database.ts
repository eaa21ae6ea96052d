import { stat } from 'node:fs/promises'
import { dirname } from 'node:path'
import { digestOf } from '../digest.js'
import { diskFaultOf } from '../disk/faults.js'
import { makeFolder } from '../disk/folders.js'
import { mebibytes } from '../sizes.js'
import { BackgroundConnection } from '../sqlite/background-connection.js'
import { Connection } from '../sqlite/connection.js'
import { checkPages, deleteDatabase } from '../sqlite/damage.js'
import { ChangeReader } from './changes.js'
import type { IndexParts } from './entry.js'
import { PAGE_CACHE } from './page-cache.js'
import { SCHEMA, SERVED_SCHEMA } from './schema.js'
import { seal, unseal } from './seal.js'
import { type IndexWriter, prepareWriter } from './writer.js'

/** After a crash, a larger index is trusted until a read meets damage. */
const CHECKED_UP_TO = mebibytes(64)

/** The index's file, with one connection for requests and one for changes. */
export interface IndexDatabase {
  reading: Connection
  writer: IndexWriter
  markAtOpening: string
  /** Whether it was made just now, and so holds nothing. */
  isNew: boolean
  getMeta(name: string): string | undefined
  /** Not during a batch. */
  setMeta(name: string, value: string): void
  /** Lets go of a file that is not to be used again. */
  abandon(): void
  close(): Promise<void>
}

export interface IndexFile {
  file: string
  /** Stands for everything, apart from files and settings, that the index's content depends on. */
  edition: string
  parts: IndexParts
}

/** Starts afresh if the file is damaged, or was made for another `edition` or schema. */
export async function openIndexDatabase(options: IndexFile): Promise<IndexDatabase> {
  await makeFolder(dirname(options.file))
  try {
    const found = await unseal(options.file)
    const { size } = await stat(options.file)
    const isInDoubt = found === 'none' && size <= CHECKED_UP_TO
    if (found !== 'broken') return await connect(options, isInDoubt ? 'doubted' : 'own')
  } catch (error) {
    // A disk that cannot open the index could not take a new one either.
    if (diskFaultOf(error)) throw error
  }
  await deleteDatabase(options.file)
  return connect(options, 'new')
}

/** Opens an index that someone else keeps, and leaves it alone whatever is wrong with it. */
export function borrowIndexDatabase(options: IndexFile): Promise<IndexDatabase> {
  return connect(options, 'borrowed')
}

async function connect(
  { file, edition, parts }: IndexFile,
  kind: 'new' | 'own' | 'doubted' | 'borrowed',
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
    if (kind !== 'borrowed' && getMeta('format') !== format) {
      throw new Error('The index has another format')
    }
    if (kind === 'doubted') checkPages(reading)
    return {
      reading,
      writer: await prepareWriter(writing, { isNew, isServed }),
      markAtOpening: new ChangeReader(reading).mark(),
      isNew,
      getMeta,
      setMeta,
      abandon: disconnect,
      async close() {
        try {
          if (kind === 'borrowed') return
          await writing.exec('PRAGMA wal_checkpoint(PASSIVE)')
          await seal(file)
        } catch {
          // Without a seal, the next start checks the file.
        } finally {
          disconnect()
        }
      },
    }
  } catch (error) {
    disconnect()
    throw error
  }
}
