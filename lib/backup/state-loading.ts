import { type Kysely, sql } from 'kysely'
import { diskFaultOf } from '../disk/faults.js'
import { messageOf, StoreAwayError } from '../errors.js'
import { migrate } from '../state/migrate.js'
import { openStateFile, sealStateFile } from '../state/state-file.js'
import type { State } from '../state/tables.js'
import { DamagedArchiveError } from '../zip/reader.js'
import type { BackupArchive } from './archive.js'
import { entryOfTable, type LeftOut, type Manifest, type TableRecord } from './manifest.js'
import { decodeRows, type Row } from './rows.js'

type AnyTables = Kysely<Record<string, Row>>

const FOREIGN = "is no table of Aerie's, so its rows stay in the archive"

/**
 * Makes a State file from an archive: migrates as far as the archive had come, loads its rows, and
 * migrates on. Returns the tables that no migration makes, such as a plugin's own.
 */
export async function loadState(
  archive: BackupArchive,
  { migration, tables }: NonNullable<Manifest['state']>,
  file: string,
  onTable: () => void,
): Promise<LeftOut[]> {
  const state = await openStateFile(file, { lastMigration: migration })
  try {
    const made = new Set((await state.introspection.getTables()).map(({ name }) => name))
    const leftOut = await state.transaction().execute(async (transaction) => {
      // The order of the tables cannot serve a row that refers to a later row of its own table.
      await sql`pragma defer_foreign_keys = on`.execute(transaction)
      const foreign = await loadTables(archive, tables, transaction, made, onTable)
      await checkReferences(transaction)
      return foreign
    })
    await migrate(state)
    return leftOut
  } finally {
    await sealStateFile(state)
  }
}

/** Fills the tables that the archive's migrations have `made`, and returns its others. */
export async function loadTables(
  archive: BackupArchive,
  tables: TableRecord[],
  transaction: State,
  made: Set<string>,
  onTable: () => void,
): Promise<LeftOut[]> {
  const absent = [...made].find((name) => !tables.some((table) => table.name === name))
  if (absent) throw new DamagedArchiveError(`the table ${absent} is missing`)

  const into = transaction as unknown as AnyTables
  // A migration may have put rows in, and the archive has those too.
  for (const name of made) await into.deleteFrom(name).execute()
  for (const table of tables) {
    if (made.has(table.name)) await loadTable(archive, table, into)
    onTable()
  }
  return tables
    .filter(({ name }) => !made.has(name))
    .map(({ name }) => ({ path: entryOfTable(name), level: 'warning', reason: FOREIGN }))
}

async function loadTable(archive: BackupArchive, { name, rows }: TableRecord, into: AnyTables) {
  let loaded = 0
  try {
    for await (const row of decodeRows(archive.read(entryOfTable(name)))) {
      await into.insertInto(name).values(row).execute()
      loaded++
    }
  } catch (error) {
    if (error instanceof DamagedArchiveError || isMachineFault(error)) throw error
    throw new DamagedArchiveError(`row ${loaded + 1} of ${name} does not load: ${messageOf(error)}`)
  }
  if (loaded !== rows) throw new DamagedArchiveError(`${name} has ${loaded} of its ${rows} rows`)
}

function isMachineFault(error: unknown): boolean {
  const isSystemError =
    error instanceof StoreAwayError || (error instanceof Error && 'syscall' in error)
  return isSystemError || diskFaultOf(error) !== undefined
}

async function checkReferences(state: State): Promise<void> {
  const query = sql<{ table: string; parent: string }>`
    select "table", parent from pragma_foreign_key_check limit 1`
  const [broken] = (await query.execute(state)).rows
  if (!broken) return
  throw new DamagedArchiveError(`a row of ${broken.table} refers to none of ${broken.parent}`)
}
