import { setTimeout as pause } from 'node:timers/promises'
import {
  type CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  SelectQueryNode,
  SqliteAdapter,
  SqliteDriver,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely'
import { diskFaultOf } from '../disk/faults.js'
import { messageOf } from '../errors.js'
import type { Connection } from '../sqlite/connection.js'
import { timeSlices } from '../time-slices.js'
import { isLargeWrite, writeAside } from './large-writes.js'

const PATIENCE_MS = 15_000
const RETRY_MS = 5

/** Retries while another process holds the lock. SQLite's own wait would stall every request. */
export async function whenUnlocked<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  const deadline = performance.now() + PATIENCE_MS
  for (;;) {
    try {
      return await work()
    } catch (error) {
      if (!/database is locked/.test(messageOf(error)) || performance.now() > deadline) throw error
      await pause(RETRY_MS)
    }
  }
}

function needsWriteLock({ query, sql }: CompiledQuery): boolean {
  return !SelectQueryNode.is(query) && !/^\s*(select|explain|pragma|vacuum)\b/i.test(sql)
}

/** What the owner of the file adds. */
export interface Care {
  /** Runs before each write and before closing, outside any transaction. */
  beforeWrite?: () => Promise<void>
  /** Gives the error to throw for a query's. */
  explain?: (error: unknown) => unknown
}

/**
 * Takes the write lock before any write runs, and with `exec`. libsql leaves a prepared statement
 * running once it has met a lock, and later writes on that connection are then silently lost.
 */
class LockFirstDriver extends SqliteDriver {
  readonly #connection: Connection
  #inTransaction = false
  #hasLargeWrite = false

  constructor(
    connection: Connection,
    private readonly care: Care,
  ) {
    super({ database: connection })
    this.#connection = connection
  }

  override async acquireConnection(): Promise<DatabaseConnection> {
    const plain = await super.acquireConnection()
    return {
      streamQuery: (query, chunkSize) => plain.streamQuery(query, chunkSize),
      executeQuery: async <Row>(query: CompiledQuery) => {
        const execute = async () => {
          const [isLarge, pauseIfSlow] = [isLargeWrite(query), timeSlices()]
          this.#hasLargeWrite ||= isLarge
          const running = isLarge
            ? writeAside<Row>(this.#connection, query)
            : plain.executeQuery<Row>(query)
          const result = await running.catch((error: unknown) => {
            throw this.care.explain?.(error) ?? error
          })
          await pauseIfSlow()
          return result
        }
        if (this.#inTransaction) return execute()
        return needsWriteLock(query) ? this.#inOwnTransaction(execute) : whenUnlocked(execute)
      },
    }
  }

  override async beginTransaction(): Promise<void> {
    await this.care.beforeWrite?.()
    await whenUnlocked(() => this.#connection.exec('begin immediate'))
    this.#inTransaction = true
    this.#hasLargeWrite = false
  }

  override async commitTransaction(): Promise<void> {
    const pauseIfSlow = timeSlices()
    if (this.#hasLargeWrite) await this.#connection.execAside('commit')
    else this.#connection.exec('commit')
    this.#inTransaction = false
    await pauseIfSlow()
  }

  override async rollbackTransaction(): Promise<void> {
    this.#inTransaction = false
    try {
      this.#connection.exec('rollback')
    } catch (error) {
      // After a failure such as a full disk SQLite has rolled back, and that failure is the news.
      if (!/no transaction is active/.test(messageOf(error))) throw error
    }
  }

  override async destroy(): Promise<void> {
    try {
      await this.care.beforeWrite?.()
      // libsql lets go of the file only when collected, too late to fold the log into it.
      this.#connection.exec('pragma wal_checkpoint(truncate)')
    } catch (error) {
      // The log stays beside the file, and nothing is lost.
      if (!diskFaultOf(error)) throw error
    } finally {
      await super.destroy()
    }
  }

  async #inOwnTransaction<Result>(work: () => Promise<Result>): Promise<Result> {
    await this.beginTransaction()
    try {
      const result = await work()
      await this.commitTransaction()
      return result
    } catch (error) {
      await this.rollbackTransaction()
      throw error
    }
  }
}

/** Makes Kysely migrate in a transaction, whose lock keeps other processes waiting. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true
  }
}

/** Kysely on a connection that was opened with a timeout of 0. */
export function sqliteDialect(connection: Connection, care: Care = {}): Dialect {
  return {
    createDriver: () => new LockFirstDriver(connection, care),
    createAdapter: () => new TransactionalAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (database) => new SqliteIntrospector(database),
  }
}
