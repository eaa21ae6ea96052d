import type { Kysely } from 'kysely'
import { key, required } from './columns.js'

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  const statements = [
    schema
      .createTable('heads')
      .addColumn('document_id', 'text', key)
      .addColumn('collection', 'text', required)
      .addColumn('path', 'text', required)
      .addColumn('digest', 'text', required)
      .addColumn('slug', 'text', required)
      .addColumn('title', 'text', required)
      .addColumn('public_address', 'text')
      .addColumn('is_public', 'integer', required),

    schema
      .createTable('revisions')
      .addColumn('document_id', 'text', required)
      .addColumn('number', 'integer', required)
      .addColumn('path', 'text', required)
      .addColumn('digest', 'text', required)
      .addColumn('title', 'text', required)
      .addColumn('reason', 'text', required)
      .addColumn('actor_kind', 'text', required)
      .addColumn('actor_name', 'text')
      .addColumn('started_at', 'bigint', required)
      .addColumn('saved_at', 'bigint', required)
      .addColumn('size', 'integer', required)
      // SQLite takes any type name, and stores bytes as they are.
      .addColumn('bytes', 'bytea', required)
      .addPrimaryKeyConstraint('revisions_key', ['document_id', 'number']),

    schema
      .createTable('trash')
      .addColumn('id', 'text', key)
      .addColumn('kind', 'text', required)
      .addColumn('item_id', 'text', required)
      .addColumn('collection', 'text')
      .addColumn('path', 'text', required)
      .addColumn('title', 'text', required)
      .addColumn('actor_kind', 'text', required)
      .addColumn('actor_name', 'text')
      .addColumn('deleted_at', 'bigint', required)
      .addColumn('digest', 'text')
      .addColumn('bytes', 'bytea'),
    schema.createIndex('trash_by_item').on('trash').column('item_id'),
    schema.createIndex('trash_by_digest').on('trash').columns(['digest', 'deleted_at']),
    schema.createIndex('trash_by_time').on('trash').column('deleted_at'),

    schema
      .createTable('pending_edits')
      .addColumn('document_id', 'text', key)
      .addColumn('started_from', 'text', required)
      .addColumn('draft', 'text', required)
      .addColumn('actor_kind', 'text', required)
      .addColumn('actor_name', 'text')
      .addColumn('saved_at', 'bigint', required),

    schema
      .createTable('previews')
      .addColumn('token_digest', 'text', key)
      .addColumn('document_id', 'text', required)
      .addColumn('slug', 'text', required)
      .addColumn('address', 'text')
      .addColumn('expires_at', 'bigint', required),
  ]
  for (const statement of statements) await statement.execute()
}
