import type { Kysely } from 'kysely'
import { key, required } from './columns.js'

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('events')
    .addColumn('number', 'bigint', key)
    .addColumn('type', 'text', required)
    .addColumn('at', 'bigint', required)
    .addColumn('actor_kind', 'text', required)
    .addColumn('actor_name', 'text')
    .addColumn('subject_id', 'text')
    .addColumn('subject', 'text', required)
    .execute()

  await schema.createIndex('events_by_time').on('events').columns(['at', 'number']).execute()
  for (const filter of ['type', 'actor_kind', 'actor_name', 'subject_id']) {
    const index = schema.createIndex(`events_by_${filter}`).on('events')
    await index.columns([filter, 'at', 'number']).execute()
  }
}
