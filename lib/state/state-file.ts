import { stat, writeFile } from 'node:fs/promises'
import createError from '@fastify/error'
import { Kysely, sql } from 'kysely'
import { hasCode, messageOf } from '../errors.js'
import { mebibytes } from '../sizes.js'
import { Connection } from '../sqlite/connection.js'
import { migrate, NewerStateError } from './migrate.js'
import { sqliteDialect, whenUnlocked } from './sqlite-dialect.js'
import type { State, Tables } from './tables.js'

const StateFileError = createError<[file: string, fault: string]>('AERIE_STATE_FILE', '%s %s.')

class FailedCheckError extends Error {}

/** Revisions can make the file gigabytes, and a start must not read them all. */
const CHECKED_WHOLE_UP_TO = mebibytes(8)
const ALWAYS_CHECKED = ['facts', 'users', 'sessions', 'tokens']

/** Opens State in a SQLite file, made if missing. A file that cannot be used is left as it is. */
export async function openStateFile(file: string, lastMigration?: string): Promise<State> {
  let connection: Connection | undefined
  try {
    await createPrivately(file)
    connection = new Connection(file, 0)
    await check(connection, (await stat(file)).size)
    await tune(connection)
    const state = new Kysely<Tables>({ dialect: sqliteDialect(connection) })
    await migrate(state, { last: lastMigration })
    return state
  } catch (error) {
    connection?.close()
    throw new StateFileError(file, describeFault(error))
  }
}

/** Closes State so that its file holds all of it, with no log beside it, and can be moved. */
export async function sealStateFile(state: State): Promise<void> {
  await sql`pragma journal_mode = delete`.execute(state).finally(() => state.destroy())
}

async function createPrivately(file: string): Promise<void> {
  await writeFile(file, '', { flag: 'wx', mode: 0o600 }).catch((error: unknown) => {
    if (!hasCode(error, 'EEXIST')) throw error
  })
}

async function check(connection: Connection, size: number): Promise<void> {
  // The argument is a table, or else how many faults to find in all of them.
  for (const argument of size > CHECKED_WHOLE_UP_TO ? ALWAYS_CHECKED : ['1']) {
    const [verdict] = await whenUnlocked(() =>
      connection.all<{ quick_check: string }>(`pragma quick_check(${argument})`),
    )
    if (verdict?.quick_check !== 'ok') throw new FailedCheckError()
  }
}

async function tune(connection: Connection): Promise<void> {
  await whenUnlocked(() => connection.exec('pragma journal_mode = wal'))
  connection.exec('pragma synchronous = full; pragma foreign_keys = on')
}

function describeFault(error: unknown): string {
  if (error instanceof NewerStateError) {
    return 'was written by a newer Aerie: upgrade Aerie, or restore the file from a backup'
  }
  if (error instanceof FailedCheckError || hasCode(error, 'SQLITE_CORRUPT', 'SQLITE_NOTADB')) {
    return 'is damaged: restore it from a backup, or move it away to start without its accounts and history'
  }
  return `cannot be opened (${messageOf(error)})`
}
