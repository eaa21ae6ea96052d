import { type CreateTableBuilder, type Kysely, sql } from 'kysely'
import { key, required } from '../../state/migrations/columns.js'

/** Ordered by bytes, so that what is below a folder is one range. */
const PATH = sql`text collate "C"`

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  const ofFiles = (name: string): CreateTableBuilder<string> =>
    schema
      .createTable(name)
      .addColumn('path', PATH, key)
      .addColumn('size', 'bigint', required)
      .addColumn('modified_us', 'bigint', required)
      .addColumn('mode', 'integer', (mode) => mode.notNull().defaultTo(0o644))

  const statements = [
    schema.createTable('store_site').addColumn('id', 'text', key),
    ofFiles('store_files')
      .addColumn('digest', 'text', required)
      .addColumn('bytes', 'bytea', required),
    ofFiles('store_blobs').addColumn('object', 'text').addColumn('bytes', 'bytea'),

    schema
      .createTable('store_heads')
      .addColumn('log', 'text', key)
      .addColumn('number', 'bigint', required),
    schema
      .createTable('store_changes')
      .addColumn('log', 'text', required)
      .addColumn('path', PATH, required)
      .addColumn('number', 'bigint', required)
      .addPrimaryKeyConstraint('store_changes_key', ['log', 'path']),
    schema.createIndex('store_changes_in_order').on('store_changes').columns(['log', 'number']),

    schema
      .createTable('store_garbage')
      .addColumn('object', 'text', key)
      .addColumn('due_us', 'bigint', required),
  ]
  for (const statement of statements) await statement.execute()
}
