import { DEFAULT_MIGRATION_TABLE, type Migration, Migrator } from 'kysely'
import * as accounts from './migrations/001-accounts.js'
import * as tokens from './migrations/002-tokens.js'
import * as events from './migrations/003-events.js'
import * as history from './migrations/004-history.js'
import * as webhooks from './migrations/005-webhooks.js'
import type { State } from './tables.js'

/** Each runs on SQLite and on PostgreSQL. Add to the end, and never change one that was released. */
const MIGRATIONS: Record<string, Migration> = {
  '001-accounts': accounts,
  '002-tokens': tokens,
  '003-events': events,
  '004-history': history,
  '005-webhooks': webhooks,
}

export class NewerStateError extends Error {}

export function isKnownMigration(name: string): boolean {
  return Object.hasOwn(MIGRATIONS, name)
}

interface MigrationOptions {
  /** Go no further than this one. */
  last?: string
  /** Of PostgreSQL. */
  schema?: string
  /** Lists the migrations that have run. */
  table?: string
}

export function migrate(state: State, options: MigrationOptions = {}): Promise<void> {
  return runMigrations(state, MIGRATIONS, options)
}

/** Brings tables up to date in one transaction, which only one process at a time can hold. */
export async function runMigrations(
  state: State,
  migrations: Record<string, Migration>,
  { last, schema, table = DEFAULT_MIGRATION_TABLE }: MigrationOptions,
): Promise<void> {
  const migrator = new Migrator({
    ...{ db: state, provider: { getMigrations: async () => migrations } },
    ...{ migrationTableSchema: schema, migrationTableName: table },
    migrationLockTableName: `${table}_lock`,
  })
  const { error } = await (last === undefined
    ? migrator.migrateToLatest()
    : migrator.migrateTo(last))
  if (error === undefined) return

  const unknown = await state
    .withTables<Record<string, { name: string }>>()
    .selectFrom(table)
    .select('name')
    .where('name', 'not in', Object.keys(migrations))
    .executeTakeFirst()
    // If this fails too, the first failure says more.
    .catch(() => undefined)
  if (unknown) throw new NewerStateError(`The migration ${unknown.name} is not known.`)
  throw error as Error
}
