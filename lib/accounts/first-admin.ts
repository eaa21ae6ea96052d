import { readFact, writeFact } from '../state/facts.js'
import type { State } from '../state/tables.js'
import { SetupTokenError } from './errors.js'
import { newToken, sha256 } from './secrets.js'
import type { Verified } from './user-rows.js'
import type { UserFields, Users } from './users.js'

/** The one-time link by which a site with no user gets its first admin. */
export class FirstAdmin {
  readonly #state: State
  readonly #users: Users

  constructor(state: State, users: Users) {
    this.#state = state
    this.#users = users
  }

  /** With no user yet, returns a new token for the link. It replaces any earlier one. */
  async prepare(): Promise<string | undefined> {
    if (!(await this.#users.isEmpty())) return undefined
    const token = newToken()
    await writeFact(this.#state, 'setup-token', sha256(token))
    return token
  }

  /** Refuses anything but the newest token, and that too once there is a user. */
  async checkToken(token: unknown): Promise<void> {
    const isNewest =
      typeof token === 'string' && sha256(token) === (await readFact(this.#state, 'setup-token'))
    if (!isNewest || !(await this.#users.isEmpty())) throw new SetupTokenError()
  }

  async redeem(token: string, fields: Omit<UserFields, 'role'>): Promise<Verified> {
    await this.checkToken(token)
    const admin = await this.#users.createFirstAdmin(fields)
    if (!admin) throw new SetupTokenError()
    return admin
  }
}
