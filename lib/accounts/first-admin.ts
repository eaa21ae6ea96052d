import { readFact, writeFact } from '../state/facts.js'
import type { State } from '../state/tables.js'
import { SetupTokenError } from './errors.js'
import { newToken, sha256 } from './secrets.js'
import { type Verified, withUsersLocked } from './user-rows.js'
import type { UserFields, Users } from './users.js'

const digestsIn = async (state: State) => (await readFact(state, 'setup-token'))?.split(' ') ?? []

/** The one-time link by which a site with no user gets its first admin. */
export class FirstAdmin {
  readonly #state: State
  readonly #users: Users
  readonly #mostLinks: number

  /** The newest `mostLinks` links work. */
  constructor(state: State, users: Users, mostLinks: number) {
    this.#mostLinks = mostLinks
    this.#state = state
    this.#users = users
  }

  /** With no user yet, returns a new token for the link. */
  async prepare(): Promise<string | undefined> {
    if (!(await this.#users.isEmpty())) return undefined
    const token = newToken()
    await withUsersLocked(this.#state, async (transaction) => {
      const digests = [sha256(token), ...(await digestsIn(transaction))]
      await writeFact(transaction, 'setup-token', digests.slice(0, this.#mostLinks).join(' '))
    })
    return token
  }

  /** Refuses anything but a token that works, and that too once there is a user. */
  async checkToken(token: unknown): Promise<void> {
    const isKnown =
      typeof token === 'string' && (await digestsIn(this.#state)).includes(sha256(token))
    if (!isKnown || !(await this.#users.isEmpty())) throw new SetupTokenError()
  }

  async redeem(token: string, fields: Omit<UserFields, 'role'>): Promise<Verified> {
    await this.checkToken(token)
    const admin = await this.#users.createFirstAdmin(fields)
    if (!admin) throw new SetupTokenError()
    return admin
  }
}
