import { existsSync } from 'node:fs'
import { stat, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import createError from '@fastify/error'
import { Kysely, sql } from 'kysely'
import { diskFaultOf } from '../disk/faults.js'
import { STATE_FILES } from '../disk/state-folder.js'
import { statOf } from '../disk/walk.js'
import { hasCode, messageOf } from '../errors.js'
import { mebibytes } from '../sizes.js'
import { Connection } from '../sqlite/connection.js'
import { checkPages, damaged, isDamage } from '../sqlite/damage.js'
import { migrate, NewerStateError } from './migrate.js'
import { writeAgain } from './rescue.js'
import { sqliteDialect, whenUnlocked } from './sqlite-dialect.js'
import type { State, Tables } from './tables.js'

const StateFileError = createError<[file: string, fault: string]>('AERIE_STATE_FILE', '%s %s.')
const StateDamagedError = createError<[]>(
  'AERIE_STATE_DAMAGED',
  'The database of accounts and history (state.db) is damaged. Restore it from a backup.',
  503,
)

/** Revisions can make the file gigabytes, and a start must not read them all. */
const CHECKED_WHOLE_UP_TO = mebibytes(8)
const ALWAYS_CHECKED = ['facts', 'users', 'sessions', 'tokens']

interface StateFileOptions {
  /** Migrate no further than this. */
  lastMigration?: string
  /** With this, a file that is deleted while open is written again, and this hears of it. */
  onRescue?: () => void
}

/** Opens State in a SQLite file, made if missing. A file that cannot be used is left as it is. */
export async function openStateFile(file: string, options: StateFileOptions = {}): Promise<State> {
  let connection: Connection | undefined
  try {
    refuseIfEmptied(file)
    await createPrivately(file)
    // Closing any but a read-only connection would fold a crash's log into a damaged file.
    const hasLog = Boolean(statOf(`${file}-wal`)?.size)
    connection = new Connection(hasLog ? `${pathToFileURL(file).href}?mode=ro` : file, 0)
    await check(connection, (await stat(file)).size)
    if (hasLog) {
      connection.close()
      connection = new Connection(file, 0)
    }
    await tune(connection)
    const beforeWrite = rescuer(connection, file, options)
    const state = new Kysely<Tables>({
      dialect: sqliteDialect(connection, { beforeWrite, explain }),
    })
    await migrate(state, { last: options.lastMigration })
    return state
  } catch (cause) {
    connection?.close()
    throw Object.assign(new StateFileError(file, describeFault(cause)), { cause })
  }
}

/** Closes State so that its file holds all of it, with no log beside it, and can be moved. */
export async function sealStateFile(state: State): Promise<void> {
  await sql`pragma journal_mode = delete`.execute(state).finally(() => state.destroy())
}

/** SQLite would take an empty file for a new database, and delete its log. */
export function refuseIfEmptied(file: string): void {
  const wasServed = existsSync(join(dirname(file), STATE_FILES.serverLock))
  if (wasServed && statOf(file)?.size === 0n) throw damaged('it is empty')
}

async function createPrivately(file: string): Promise<void> {
  await writeFile(file, '', { flag: 'wx', mode: 0o600 }).catch((error: unknown) => {
    if (!hasCode(error, 'EEXIST')) throw error
  })
}

async function check(connection: Connection, size: number): Promise<void> {
  for (const table of size > CHECKED_WHOLE_UP_TO ? ALWAYS_CHECKED : [undefined]) {
    await whenUnlocked(() => checkPages(connection, table))
  }
}

async function tune(connection: Connection): Promise<void> {
  await whenUnlocked(() => connection.exec('pragma journal_mode = wal'))
  connection.exec('pragma synchronous = full; pragma foreign_keys = on')
}

function rescuer(connection: Connection, file: string, { onRescue }: StateFileOptions) {
  return async () => {
    if (!onRescue || !(await writeAgain(connection, file))) return
    await tune(connection)
    onRescue()
  }
}

/** So that damage to State is never taken for damage to an index. */
const explain = (cause: unknown) =>
  isDamage(cause) ? Object.assign(new StateDamagedError(), { cause }) : cause

function describeFault(error: unknown): string {
  if (error instanceof NewerStateError) {
    return 'was written by a newer Aerie: upgrade Aerie, or restore the file from a backup'
  }
  if (error instanceof StateDamagedError || isDamage(error)) {
    return 'is damaged: restore it from a backup, or move it and its -wal file away to start without accounts and history'
  }
  return `cannot be opened (${diskFaultOf(error) ?? messageOf(error)})`
}
