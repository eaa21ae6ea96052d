import type { Kysely } from 'kysely'
import { key, required } from './columns.js'

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('webhooks')
    .addColumn('id', 'text', key)
    .addColumn('name', 'text', required)
    .addColumn('url', 'text', required)
    .addColumn('events', 'text', required)
    .addColumn('enabled', 'integer', required)
    .addColumn('secret', 'text', required)
    .addColumn('former_secret', 'text')
    .addColumn('rotated_at', 'bigint')
    .addColumn('queued_to', 'bigint', required)
    .addColumn('lease', 'text')
    .addColumn('leased_until', 'bigint', required)
    .addColumn('created_at', 'bigint', required)
    .addColumn('updated_at', 'bigint', required)
    .execute()

  await schema
    .createTable('deliveries')
    .addColumn('id', 'text', key)
    .addColumn('webhook_id', 'text', (column) =>
      column.notNull().references('webhooks.id').onDelete('cascade'),
    )
    .addColumn('number', 'bigint', required)
    .addColumn('type', 'text', required)
    .addColumn('event_count', 'integer', required)
    .addColumn('status', 'text', required)
    .addColumn('failures', 'integer', required)
    .addColumn('created_at', 'bigint', required)
    .addColumn('due_at', 'bigint', required)
    .addColumn('attempts', 'text', required)
    .addColumn('payload', 'text', required)
    .addUniqueConstraint('deliveries_in_order', ['webhook_id', 'number'])
    .execute()

  await schema
    .createIndex('deliveries_by_status')
    .on('deliveries')
    .columns(['webhook_id', 'status', 'due_at'])
    .execute()
}
