import { DEFAULT_MIGRATION_LOCK_TABLE, DEFAULT_MIGRATION_TABLE, sql } from 'kysely'
import { type Database, SCHEMA, STORE_PREFIX } from '../../cluster/tables.js'
import type { StateRows } from '../packing.js'
import { parentsFirst, type Row } from '../rows.js'

/** A revision can be megabytes. */
const ROWS_PER_FETCH = 25

const KYSELY_TABLES: string[] = [DEFAULT_MIGRATION_TABLE, DEFAULT_MIGRATION_LOCK_TABLE]

/** The tables of a schema that hold State, each with those that it refers to. */
export async function stateTablesIn(database: Database, schema: string) {
  const query = sql<{ name: string; parents: string[] }>`
    select relname as name, array(
      select parent.relname::text from pg_constraint join pg_class parent on parent.oid = confrelid
      where conrelid = own.oid) as parents
    from pg_class own where relkind = 'r' and relnamespace = ${schema}::regnamespace order by name`
  const { rows } = await query.execute(database)
  const own = rows.filter(
    ({ name }) => !name.startsWith(STORE_PREFIX) && !KYSELY_TABLES.includes(name),
  )
  return new Map(own.map(({ name, parents }) => [name, parents]))
}

/** State as a snapshot has it. Nothing is migrated, since the nodes may be of another release. */
export async function stateRowsIn(snapshot: Database): Promise<StateRows> {
  const tables = await stateTablesIn(snapshot, SCHEMA)
  const last = sql<{ name: string }>`
    select name from ${sql.id(SCHEMA, DEFAULT_MIGRATION_TABLE)} order by name desc limit 1`
  return {
    migration: (await last.execute(snapshot)).rows[0]?.name ?? '',
    tables: parentsFirst(tables.keys(), (table) => tables.get(table) ?? []),

    async *rowsOf(table) {
      await sql`declare archived cursor for select * from ${sql.id(SCHEMA, table)}`.execute(
        snapshot,
      )
      const fetch = sql<Row>`fetch ${sql.lit(ROWS_PER_FETCH)} from archived`
      for (let rows; (rows = (await fetch.execute(snapshot)).rows).length > 0;) yield* rows
      await sql`close archived`.execute(snapshot)
    },
  }
}
