import {
  CompiledQuery,
  type DatabaseConnection,
  Kysely,
  PostgresDialect,
  PostgresDriver,
  type PostgresPool,
  type PostgresPoolClient,
  type TransactionSettings,
} from 'kysely'
import pg from 'pg'
import { StoreAwayError, storeAway } from '../errors.js'
import { storable } from '../events/actors.js'
import type { Database } from './tables.js'

/** How long to wait, in seconds. 0 is for ever. */
export interface Patience {
  /** For another's lock. */
  lock: number
  /** For any answer, so that a database that has gone silent is noticed. */
  answer: number
  /** PostgreSQL's own, with a process that has frozen while it holds a lock. */
  silence: number
}

export const FOR_REQUESTS: Patience = { lock: 20, answer: 25, silence: 10 }
export const FOR_WHOLE_SITES: Patience = { lock: 0, answer: 0, silence: 60 }

const CONNECTIONS = 12

/** Connection, resources, operator; then read-only, silent for too long, and a lock not had. */
const PASSING_FAULT = /^(08|53|57)|^(25006|25P03|55P03)$/

export const clientOptions = (url: string): pg.ClientConfig => ({
  connectionString: url,
  fallback_application_name: 'aerie',
  connectionTimeoutMillis: 5000,
  keepAlive: true,
})

/** The address without its password, for messages. */
export function describeDatabase(url: string): string {
  const [, place = ''] = /^[^/]*\/\/(?:.*@)?([^?]*)/s.exec(url) ?? []
  return `the database ${place}`
}

/** Connects when first used. Nothing is set on a session, so a pooler may stand in between. */
export function connect(url: string, patience: Patience): Database {
  const types = new pg.TypeOverrides()
  // Our largest integers are Unix microseconds, which a number holds.
  types.setTypeParser(pg.types.builtins.INT8, Number)
  const options = { ...clientOptions(url), types, query_timeout: patience.answer * 1000 }
  const config = { pool: guarded(new pg.Pool({ ...options, max: CONNECTIONS })) }

  class Dialect extends PostgresDialect {
    override createDriver = () => new TimedDriver(config, patience)
  }
  return new Kysely({ dialect: new Dialect(config) })
}

/** Turns each way of losing the database into `StoreAwayError`. */
function guarded(pool: pg.Pool): PostgresPool {
  // An error event that nobody hears ends the process. The next query fails, and tells of it.
  pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined))
  return {
    end: () => pool.end(),
    async connect() {
      const client = await pool.connect().catch((cause: unknown) => {
        throw storeAway('database', cause)
      })
      let loss: Error | undefined
      async function query(text: string, values: readonly unknown[]) {
        if (loss) throw loss
        const cleaned = values.map((value) => (typeof value === 'string' ? storable(value) : value))
        try {
          return await client.query(text, cleaned)
        } catch (error) {
          if (error instanceof pg.DatabaseError && !PASSING_FAULT.test(error.code ?? ''))
            throw error
          throw (loss = storeAway('database', error))
        }
      }
      const release = (isSpoilt?: boolean) => client.release(loss ?? isSpoilt)
      // Its type also has a query that takes a cursor, which only streaming would use.
      return { query, release } as unknown as PostgresPoolClient
    },
  }
}

class TimedDriver extends PostgresDriver {
  constructor(
    config: { pool: PostgresPool },
    private readonly patience: Patience,
  ) {
    super(config)
  }

  /** The isolation is stated, since our locks rely on it whatever the database's default is. */
  override async beginTransaction(connection: DatabaseConnection, settings: TransactionSettings) {
    const { isolationLevel = 'read committed', accessMode = 'read write' } = settings
    const silence = accessMode === 'read only' ? 0 : this.patience.silence
    const statements = `begin isolation level ${isolationLevel} ${accessMode};
      set local lock_timeout = '${this.patience.lock}s';
      set local idle_in_transaction_session_timeout = '${silence}s'`
    await connection.executeQuery(CompiledQuery.raw(statements))
  }

  /** A lost connection has rolled back, and is not used again. */
  override async rollbackTransaction(
    ...connection: Parameters<PostgresDriver['rollbackTransaction']>
  ) {
    await super.rollbackTransaction(...connection).catch((error: unknown) => {
      if (!(error instanceof StoreAwayError)) throw error
    })
  }
}

/** A view of one moment, until it is rolled back. */
export function startSnapshot(database: Database) {
  const transaction = database.startTransaction().setIsolationLevel('repeatable read')
  return transaction.setAccessMode('read only').execute()
}
