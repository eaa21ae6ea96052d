// A site is made in a schema of its own and then renamed into place, so it is there whole or not at all.
import { type Migration, sql } from 'kysely'
import { newId } from '../accounts/secrets.js'
import { migrate, runMigrations } from '../state/migrate.js'
import { deleteGarbage, GARBAGE_LOCK } from './blob-changes.js'
import { CHANNEL } from './change-log.js'
import { takeLock, WRITE_LOCK } from './locks.js'
import * as stores from './migrations/001-stores.js'
import type { Objects } from './objects/objects.js'
import { type Database, SCHEMA, stateIn, STORE_PREFIX } from './tables.js'

/** Held while a site is made, replaced or migrated. */
export const SETUP_LOCK = 'setup'
export const STAGING = `${SCHEMA}_arriving`

/** Add to the end, and never change one that was released. */
const MIGRATIONS: Record<string, Migration> = { '001-stores': stores }

export async function hasSite(database: Database, schema = SCHEMA): Promise<boolean> {
  const query = sql<{ found: boolean }>`
    select to_regclass(${`${schema}.store_site`}) is not null as found`
  return (await query.execute(database)).rows[0]?.found === true
}

export async function migrateSite(database: Database, schema = SCHEMA): Promise<void> {
  await migrateStores(database, schema)
  await migrate(stateIn(database.withSchema(schema)), { schema })
}

function migrateStores(database: Database, schema: string): Promise<void> {
  const table = `${STORE_PREFIX}migration`
  return runMigrations(stateIn(database.withSchema(schema)), MIGRATIONS, { schema, table })
}

/**
 * Makes a site, which `fill` gives its content and may give its State, and puts it in the place of
 * the one that is there. Resolves to where that one is kept. Needs `SETUP_LOCK`.
 */
export async function makeSite(
  database: Database,
  objects: Objects,
  fill?: (staged: Database) => Promise<void>,
): Promise<string[]> {
  await checkEncoding(database)
  await clearStaging(database, objects)
  try {
    const staged = database.withSchema(STAGING)
    await migrateStores(database, STAGING)
    await staged.insertInto('store_site').values({ id: newId() }).execute()
    const heads = (['files', 'blobs'] as const).map((log) => ({ log, number: 0 }))
    await staged.insertInto('store_heads').values(heads).execute()
    await fill?.(staged)
    await migrateSite(database, STAGING)
    return await database.transaction().execute((transaction) => swap(transaction, objects))
  } catch (error) {
    // If this fails too, the first failure says more, and the next attempt clears up.
    await clearStaging(database, objects).catch(() => undefined)
    throw error
  }
}

async function swap(transaction: Database, objects: Objects): Promise<string[]> {
  const rename = (from: string, to: string) =>
    sql`alter schema ${sql.id(from)} rename to ${sql.id(to)}`.execute(transaction)
  // A backup that is running ends first.
  await takeLock(transaction, GARBAGE_LOCK)
  await takeLock(transaction, WRITE_LOCK)
  await transaction.withSchema(STAGING).deleteFrom('store_garbage').execute()

  const keptAside = []
  if (await hasSite(transaction)) {
    const site = transaction.withSchema(SCHEMA).selectFrom('store_site').select('id')
    const { id } = await site.executeTakeFirstOrThrow()
    const name = `${SCHEMA}_replaced_${new Date().toISOString().replace(/\D/g, '')}`
    await rename(SCHEMA, name)
    keptAside.push(`the schema ${name}`, `${objects.location}/${id}/`)
  }
  // PostgreSQL refuses this unless the schema is empty.
  await transaction.schema.dropSchema(SCHEMA).ifExists().execute()
  await rename(STAGING, SCHEMA)
  await sql`select pg_notify(${CHANNEL}, '')`.execute(transaction)
  return keptAside
}

/** Until the swap, every object of a staged site counts as garbage. */
async function clearStaging(database: Database, objects: Objects): Promise<void> {
  if (await hasSite(database, STAGING)) {
    await deleteGarbage(database.withSchema(STAGING), objects, Number.MAX_SAFE_INTEGER)
  }
  await database.schema.dropSchema(STAGING).ifExists().cascade().execute()
}

async function checkEncoding(database: Database): Promise<void> {
  const query = sql<{ name: string }>`select current_setting('server_encoding') as name`
  const name = (await query.execute(database)).rows[0]?.name ?? ''
  if (name === 'UTF8' || name === 'SQL_ASCII') return
  throw new Error(`the database's encoding is ${name}, and must be UTF8`)
}
