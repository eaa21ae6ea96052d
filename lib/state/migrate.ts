import { type Migration, Migrator } from 'kysely'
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

/**
 * Brings the tables up to date, or as far as the migration `last`, in one transaction, which only
 * one process at a time can hold.
 */
export async function migrate(state: State, last?: string): Promise<void> {
  const migrator = new Migrator({ db: state, provider: { getMigrations: async () => MIGRATIONS } })
  const { error } = await (last === undefined
    ? migrator.migrateToLatest()
    : migrator.migrateTo(last))
  if (error === undefined) return

  const unknown = await state
    .withTables<{ kysely_migration: { name: string } }>()
    .selectFrom('kysely_migration')
    .select('name')
    .where('name', 'not in', Object.keys(MIGRATIONS))
    .executeTakeFirst()
    // If this fails too, the first failure says more.
    .catch(() => undefined)
  if (unknown) throw new NewerStateError(`The migration ${unknown.name} is not known.`)
  throw error as Error
}
