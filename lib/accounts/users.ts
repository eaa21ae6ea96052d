import type { Role, User } from '../../schemas/user.js'
import { onField } from '../errors.js'
import { readFact, writeFact } from '../state/facts.js'
import type { State } from '../state/tables.js'
import { UserNotFoundError, WrongPasswordError } from './errors.js'
import { checkPassword, checkPasswordAndRole, comparable } from './fields.js'
import type { Passwords } from './passwords.js'
import { newId, sha256 } from './secrets.js'
import { endSessionsOf } from './sessions.js'
import {
  anyUser,
  insertUser,
  isStillVerified,
  nameColumns,
  oldestFirst,
  rowWithId,
  rowWithName,
  toUser,
  type UserRecord,
  type UserRow,
  type Verified,
  withUsersLocked,
} from './user-rows.js'
import { checkAnAdminRemains, checkNames } from './user-rules.js'

export interface UserFields {
  username: string
  password: string
  email?: string | null
  /** Default: editor. */
  role?: Role | '' | null
}

/** A field that is absent or empty stays as it is. */
export type UserChanges = { [Field in keyof UserFields]?: UserFields[Field] | null }

export interface UpdateOptions {
  /** The token of the one session that outlives a change of password. */
  keepSession?: string
  /** Refuses the change if the password is no longer the one that was checked. */
  verified?: Verified
}

export class Users {
  readonly #state: State
  readonly #passwords: Passwords

  constructor(state: State, passwords: Passwords) {
    this.#state = state
    this.#passwords = passwords
  }

  async list(): Promise<User[]> {
    return (await oldestFirst(this.#state).execute()).map(toUser)
  }

  async isEmpty(): Promise<boolean> {
    return !(await anyUser(this.#state))
  }

  async get(id: string): Promise<User> {
    return toUser(await existingRow(this.#state, id))
  }

  async findByName(username: string): Promise<User | undefined> {
    const row = await rowWithName(this.#state, username)
    return row && toUser(row)
  }

  async create(fields: UserFields): Promise<User> {
    const record = await this.#newRecord(fields)
    return withUsersLocked(this.#state, (transaction) => add(transaction, record))
  }

  /** Creates an admin, unless there is any user by then. */
  async createFirstAdmin(fields: Omit<UserFields, 'role'>): Promise<Verified | undefined> {
    const record = await this.#newRecord({ ...fields, role: 'admin' })
    return withUsersLocked(this.#state, async (transaction) => {
      if (await anyUser(transaction)) return undefined
      return { user: await add(transaction, record), passwordHash: record.passwordHash }
    })
  }

  async update(id: string, changes: UserChanges, options: UpdateOptions = {}): Promise<User> {
    checkPasswordAndRole(changes)
    const newHash = changes.password ? await this.#passwords.hash(changes.password) : undefined

    return withUsersLocked(this.#state, async (transaction) => {
      const current = await existingRow(transaction, id)
      if (options.verified && !(await isStillVerified(transaction, options.verified))) {
        throw onField('currentPassword', new WrongPasswordError())
      }
      const columns = {
        ...nameColumns({
          username: changes.username?.trim() || current.username,
          email: changes.email?.trim() || current.email,
        }),
        role: changes.role || current.role,
        password_hash: newHash ?? current.password_hash,
        updated_at: Date.now(),
      }
      await checkNames(transaction, columns, current)
      if (columns.role !== 'admin') await checkAnAdminRemains(transaction, current, 'demote')

      await transaction.updateTable('users').set(columns).where('id', '=', id).execute()
      if (newHash) await endSessionsOf(transaction, id, options.keepSession)
      return toUser({ ...current, ...columns })
    })
  }

  /** As `update`, but an empty password is refused rather than passed over. */
  async setPassword(id: string, password: string, options?: UpdateOptions): Promise<void> {
    checkPassword(password)
    await this.update(id, { password }, options)
  }

  /** Returns the user as they were. Their sessions go with them. */
  remove(id: string): Promise<User> {
    return withUsersLocked(this.#state, async (transaction) => {
      const row = await existingRow(transaction, id)
      await checkAnAdminRemains(transaction, row, 'delete')
      await transaction.deleteFrom('users').where('id', '=', id).execute()
      return toUser(row)
    })
  }

  /** Checks the password of the user with that id, or else that name. It counts no failure. */
  async verify(
    { id, username }: { username: string; id?: string },
    password: string,
  ): Promise<Verified | undefined> {
    const row = await (id ? rowWithId(this.#state, id) : rowWithName(this.#state, username))
    const checked = row ?? (await this.#standInFor(username))
    const isRight = checked && (await this.#passwords.verify(checked.password_hash, password))
    return row && isRight ? { user: toUser(row), passwordHash: row.password_hash } : undefined
  }

  /** Runs `step` if Aether's users were imported, now or earlier, and it has yet to complete. */
  async afterImport(step: () => Promise<void>): Promise<void> {
    if ((await readFact(this.#state, 'aether-import')) !== 'imported') return
    await step()
    await writeFact(this.#state, 'aether-import', 'completed')
  }

  /**
   * The user whose hash is checked, to no effect, for a name that nobody has. Only a stored hash
   * costs what a wrong password does once the configured cost has changed. A name keeps its stand-in.
   */
  async #standInFor(name: string): Promise<UserRow | undefined> {
    const byId = this.#state.selectFrom('users').selectAll().orderBy('id').limit(1)
    const next = await byId.where('id', '>=', sha256(comparable(name))).executeTakeFirst()
    return next ?? byId.executeTakeFirst()
  }

  async #newRecord({ username, email, password, role }: UserFields): Promise<UserRecord> {
    checkPassword(password)
    checkPasswordAndRole({ role })
    const passwordHash = await this.#passwords.hash(password)
    const now = Date.now()
    return {
      id: newId(),
      username: username.trim(),
      email: email?.trim() ?? '',
      passwordHash,
      role: role || 'editor',
      createdAt: now,
      updatedAt: now,
    }
  }
}

async function existingRow(state: State, id: string): Promise<UserRow> {
  const row = await rowWithId(state, id)
  if (!row) throw new UserNotFoundError()
  return row
}

async function add(transaction: State, record: UserRecord): Promise<User> {
  await checkNames(transaction, record)
  return toUser(await insertUser(transaction, record))
}
