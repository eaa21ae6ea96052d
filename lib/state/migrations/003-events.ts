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
    .addColumn('subject', 'text', required)
    .execute()
}
