import type { User } from '../../schemas/user.js'
import type { State } from '../state/tables.js'
import { LoginFailedError } from './errors.js'
import { newToken, sha256 } from './secrets.js'
import { isStillVerified, toUser, type Verified, withUsersLocked } from './user-rows.js'

export interface Session {
  token: string
  /** Unix milliseconds. */
  expiresAt: number
}

/** Nothing is cached, so a change by a command or another node shows in the next request. */
export class Sessions {
  readonly #state: State
  readonly #lifetimeMs: number

  constructor(state: State, lifetimeHours: number) {
    this.#state = state
    this.#lifetimeMs = Math.ceil(lifetimeHours * 3_600_000)
  }

  /** Refuses if the password has changed since its check, or the session would outlive it. */
  async start(verified: Verified): Promise<Session> {
    const now = Date.now()
    const session = { token: newToken(), expiresAt: now + this.#lifetimeMs }
    await withUsersLocked(this.#state, async (transaction) => {
      if (!(await isStillVerified(transaction, verified))) throw new LoginFailedError()
      await transaction
        .insertInto('sessions')
        .values({
          token_digest: sha256(session.token),
          user_id: verified.user.id,
          created_at: now,
          expires_at: session.expiresAt,
        })
        .execute()
    })
    return session
  }

  /** The user as they are now, if the token belongs to a session that has not ended. */
  async userOf(token: string): Promise<User | undefined> {
    const row = await this.#state
      .selectFrom('sessions')
      .innerJoin('users', 'users.id', 'sessions.user_id')
      .selectAll('users')
      .where('token_digest', '=', sha256(token))
      .where('expires_at', '>', Date.now())
      .executeTakeFirst()
    return row && toUser(row)
  }

  /** Returns whether there was such a session to end. */
  async end(token: string): Promise<boolean> {
    const { numDeletedRows } = await this.#state
      .deleteFrom('sessions')
      .where('token_digest', '=', sha256(token))
      .where('expires_at', '>', Date.now())
      .executeTakeFirstOrThrow()
    return numDeletedRows > 0
  }

  async sweep(): Promise<void> {
    await this.#state.deleteFrom('sessions').where('expires_at', '<=', Date.now()).execute()
  }
}

export async function endSessionsOf(state: State, userId: string, keep?: string): Promise<void> {
  const all = state.deleteFrom('sessions').where('user_id', '=', userId)
  await (keep === undefined ? all : all.where('token_digest', '!=', sha256(keep))).execute()
}
