import { onField } from '../errors.js'
import type { State } from '../state/tables.js'
import { LastAdminError, UserExistsError } from './errors.js'
import { checkName, comparable } from './fields.js'
import type { UserRow } from './user-rows.js'

/**
 * Refuses a name or email that is malformed, or that another user has. What `current` already has
 * is not judged again: imported users may share both. Any number of users may have no email.
 */
export async function checkNames(
  state: State,
  wanted: { username: string; email: string },
  current?: UserRow,
): Promise<void> {
  for (const field of ['username', 'email'] as const) {
    const name = wanted[field]
    if (name === current?.[field] || (field === 'email' && name === '')) continue
    checkName(field, name)
    const holders = await state
      .selectFrom('users')
      .select('id')
      .where(`${field}_key`, '=', comparable(name))
      .execute()
    if (holders.some(({ id }) => id !== current?.id)) throw onField(field, new UserExistsError())
  }
}

export async function checkAnAdminRemains(
  state: State,
  leaving: UserRow,
  action: 'demote' | 'delete',
): Promise<void> {
  if (leaving.role !== 'admin') return
  const another = await state
    .selectFrom('users')
    .select('id')
    .where('role', '=', 'admin')
    .where('id', '!=', leaving.id)
    .executeTakeFirst()
  if (!another) throw new LastAdminError(action)
}
