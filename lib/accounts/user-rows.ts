import type { Selectable } from 'kysely'
import type { Role, User } from '../../schemas/user.js'
import { exclusively } from '../state/exclusively.js'
import type { State, Tables } from '../state/tables.js'
import { comparable, isStorable } from './fields.js'

export type UserRow = Selectable<Tables['users']>

/** A user whose password was found right, and the hash that it was checked against. */
export interface Verified {
  user: User
  passwordHash: string
}

export interface UserRecord {
  id: string
  username: string
  email: string
  passwordHash: string
  role: Role
  createdAt: number
  updatedAt: number
}

/** Every change to users runs in here, so that what it has checked still holds when it writes. */
export function withUsersLocked<Result>(
  state: State,
  work: (transaction: State) => Promise<Result>,
): Promise<Result> {
  return exclusively(state, 'users', work)
}

export function toUser({ id, username, email, role, created_at, updated_at }: UserRow): User {
  const iso = (time: number) => new Date(time).toISOString()
  return { id, username, email, role, createdAt: iso(created_at), updatedAt: iso(updated_at) }
}

export function oldestFirst(state: State) {
  return state.selectFrom('users').selectAll().orderBy('created_at').orderBy('position')
}

export async function anyUser(state: State): Promise<boolean> {
  return (await state.selectFrom('users').select('id').limit(1).execute()).length > 0
}

export async function rowWithId(state: State, id: string): Promise<UserRow | undefined> {
  if (!isStorable(id)) return undefined
  return state.selectFrom('users').selectAll().where('id', '=', id).executeTakeFirst()
}

/** Imported users may have names that compare equal: an exact match wins, and then the oldest. */
export async function rowWithName(state: State, name: string): Promise<UserRow | undefined> {
  if (!isStorable(name)) return undefined
  const rows = await oldestFirst(state).where('username_key', '=', comparable(name)).execute()
  const spelt = (spelling: string) => rows.find(({ username }) => username === spelling)
  return spelt(name) ?? spelt(name.trim()) ?? rows[0]
}

/** Whether the user is still there, with the password that was checked. */
export async function isStillVerified(state: State, verified: Verified): Promise<boolean> {
  return (await rowWithId(state, verified.user.id))?.password_hash === verified.passwordHash
}

export function nameColumns({ username, email }: Pick<User, 'username' | 'email'>) {
  return { username, email, username_key: comparable(username), email_key: comparable(email) }
}

export async function insertUser(transaction: State, record: UserRecord): Promise<UserRow> {
  const { last } = await transaction
    .selectFrom('users')
    .select(({ fn }) => fn.max<number | null>('position').as('last'))
    .executeTakeFirstOrThrow()
  const row = {
    id: record.id,
    position: (last ?? 0) + 1,
    ...nameColumns(record),
    password_hash: record.passwordHash,
    role: record.role,
    created_at: record.createdAt,
    updated_at: record.updatedAt,
  }
  await transaction.insertInto('users').values(row).execute()
  return row
}
