import type { Kysely } from 'kysely'
import { key, required } from './columns.js'

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  const statements = [
    schema.createTable('locks').addColumn('name', 'text', key),

    schema.createTable('facts').addColumn('name', 'text', key).addColumn('value', 'text', required),

    // Imported users may share a name or an email, so neither can carry a unique constraint.
    schema
      .createTable('users')
      .addColumn('id', 'text', key)
      .addColumn('position', 'integer', required)
      .addColumn('username', 'text', required)
      .addColumn('username_key', 'text', required)
      .addColumn('email', 'text', required)
      .addColumn('email_key', 'text', required)
      .addColumn('password_hash', 'text', required)
      .addColumn('role', 'text', required)
      .addColumn('created_at', 'bigint', required)
      .addColumn('updated_at', 'bigint', required),
    schema.createIndex('users_by_name').on('users').column('username_key'),

    schema
      .createTable('sessions')
      .addColumn('token_digest', 'text', key)
      .addColumn('user_id', 'text', (id) => id.notNull().references('users.id').onDelete('cascade'))
      .addColumn('created_at', 'bigint', required)
      .addColumn('expires_at', 'bigint', required),
    schema.createIndex('sessions_by_user').on('sessions').column('user_id'),

    schema
      .createTable('login_failures')
      .addColumn('subject', 'text', key)
      .addColumn('count', 'integer', required)
      .addColumn('expires_at', 'bigint', required),

    schema
      .createTable('login_attempts')
      .addColumn('subject', 'text', required)
      .addColumn('id', 'text', required)
      .addColumn('expires_at', 'bigint', required)
      .addPrimaryKeyConstraint('login_attempts_key', ['subject', 'id']),
  ]
  for (const statement of statements) await statement.execute()
}
