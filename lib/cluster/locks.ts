import { sql } from 'kysely'
import type { Database } from './tables.js'

/** Keeps our advisory locks apart from those of other programs. It spells "aeri". */
const LOCK_SPACE = 0x61657269
const HEARTBEAT_MS = 2000

/** The lock of the Source. */
export const WRITE_LOCK = 'write'

/** Waits for a lock, which the transaction keeps until it ends. */
export async function takeLock(transaction: Database, name: string, isShared = false) {
  const take = sql.raw(isShared ? 'pg_advisory_xact_lock_shared' : 'pg_advisory_xact_lock')
  await sql`select ${take}(${LOCK_SPACE}, hashtext(${name}))`.execute(transaction)
}

export async function tryLock(transaction: Database, name: string): Promise<boolean> {
  const query = sql<{ had: boolean }>`
    select pg_try_advisory_xact_lock(${LOCK_SPACE}, hashtext(${name})) as had`
  return (await query.execute(transaction)).rows[0]?.had === true
}

/**
 * Runs `work` beside a transaction that does nothing but hold locks, so that `work` can commit
 * several of its own. PostgreSQL frees the locks if this process dies, freezes or is cut off, and
 * `work` is not told. Where that could do harm, it must check in its own transaction.
 */
export async function besideLocks<Result>(
  database: Database,
  work: (holder: Database) => Promise<Result>,
): Promise<Result> {
  const holder = await database.startTransaction().execute()
  let beat: Promise<unknown> | undefined
  const heartbeat = setInterval(() => {
    beat ??= sql`select 1`.execute(holder).then(
      () => (beat = undefined),
      () => undefined,
    )
  }, HEARTBEAT_MS).unref()
  try {
    return await work(holder)
  } finally {
    clearInterval(heartbeat)
    await holder.rollback().execute()
  }
}

export function withLock<Result>(database: Database, name: string, work: () => Promise<Result>) {
  return besideLocks(database, async (holder) => {
    await takeLock(holder, name)
    return work()
  })
}
