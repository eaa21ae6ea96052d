import { setTimeout as pause } from 'node:timers/promises'
import type { ConfigValues } from '../../schemas/config.js'
import { withAnswer } from '../errors.js'
import { KeyedLimit } from '../keyed-limit.js'
import { exclusively } from '../state/exclusively.js'
import type { State } from '../state/tables.js'
import { AccountLockedError, AddressLockedError } from './errors.js'
import { comparable } from './fields.js'
import {
  clearTally,
  closeAttempt,
  countAttempts,
  openAttempt,
  readTally,
  sweepLedger,
  type Tally,
  writeTally,
} from './login-ledger.js'
import { networkOf } from './network.js'
import { newId, sha256 } from './secrets.js'

export interface Guess {
  username: string
  /** Unknown on a Unix socket, and once the client has hung up. */
  address: string | undefined
  /** Throws to refuse a guess that is not locked out, before anything is stored for it. */
  checkRoom?: () => void
  /** Told where the name stands after the attempt, however that ended. */
  onStanding?: (standing: Standing) => void
  /** Told of a guess that was checked and wrong, with the locks that it set. */
  onFailure?: (locks: Lock[]) => Promise<void>
}

export interface Lock {
  on: 'name' | 'address'
  /** Unix milliseconds. */
  until: number
}

export interface Standing {
  limit: number
  remaining: number
  /** When the count clears, in Unix milliseconds. */
  resetAt: number
}

interface Attempt {
  id: string
  name: string
  network: string
}

const POLL_MS = 20

// Digests have one size whatever is sent, and keep a password typed as a name out of State.
const nameSubject = (username: string) => sha256(`name:${comparable(username)}`)
const networkSubject = (address?: string) => sha256(`network:${networkOf(address)}`)

/**
 * Limits password guesses by name and by address. A guess in progress may yet fail, so it holds one
 * of the places left; a guess that finds none waits to learn whether it is locked out.
 */
export class Lockouts {
  readonly #state: State
  readonly #settings: ConfigValues['lockout']
  // The limit itself is held in State. This only spares a crowd on one name from polling it.
  readonly #turns: KeyedLimit

  constructor(state: State, settings: ConfigValues['lockout']) {
    this.#state = state
    this.#settings = settings
    this.#turns = new KeyedLimit(settings.attempts)
  }

  /** Runs `check` unless locked out (429). An undefined result is a failure; a throw is neither. */
  attempt<Result>(
    { username, address, checkRoom, onStanding, onFailure }: Guess,
    check: () => Promise<Result | undefined>,
  ): Promise<Result | undefined> {
    const attempt = { id: newId(), name: nameSubject(username), network: networkSubject(address) }
    const report = ({ failures, expiresAt }: Tally) => {
      const limit = this.#settings.attempts
      onStanding?.({ limit, remaining: Math.max(0, limit - failures), resetAt: expiresAt })
    }

    return this.#turns.run(attempt.name, async () => {
      while (!(await this.#admit(attempt, report, checkRoom))) await pause(POLL_MS)
      const result = await check().catch(async (error: unknown) => {
        await closeAttempt(this.#state, attempt.id)
        throw error
      })
      const { tally, locks } = await this.#settle(attempt, result !== undefined)
      report(tally)
      if (result === undefined) await onFailure?.(locks)
      return result
    })
  }

  /** Lifts a name's lockout. */
  async clear(username: string): Promise<void> {
    await this.#locked((transaction) => clearTally(transaction, nameSubject(username)))
  }

  sweep(): Promise<void> {
    return this.#locked(sweepLedger)
  }

  async #admit(attempt: Attempt, report: (tally: Tally) => void, checkRoom?: () => void) {
    // Looking first means that a flood of refused guesses writes nothing.
    if (!(await this.#hasPlace(this.#state, attempt, report))) return false
    checkRoom?.()
    return this.#locked(async (transaction) => {
      if (!(await this.#hasPlace(transaction, attempt, report))) return false
      await openAttempt(transaction, attempt.id, [attempt.name, attempt.network])
      return true
    })
  }

  async #hasPlace(state: State, attempt: Attempt, report: (tally: Tally) => void) {
    const { attempts, addressFailures } = this.#settings
    const name = await readTally(state, attempt.name)
    report(name)
    if (name.failures >= attempts) {
      throw lockedUntil(name.expiresAt, (minutes) => new AccountLockedError(minutes))
    }
    const network = await readTally(state, attempt.network)
    if (network.failures >= addressFailures) {
      throw lockedUntil(
        network.expiresAt,
        (minutes) => new AddressLockedError(addressFailures, minutes),
      )
    }

    return (
      name.failures + (await countAttempts(state, attempt.name)) < attempts &&
      network.failures + (await countAttempts(state, attempt.network)) < addressFailures
    )
  }

  /** Records the outcome and returns the name's new tally, and the locks that were set. */
  #settle(attempt: Attempt, succeeded: boolean): Promise<{ tally: Tally; locks: Lock[] }> {
    return this.#locked(async (transaction) => {
      await closeAttempt(transaction, attempt.id)
      if (succeeded) await clearTally(transaction, attempt.name)
      const locks = succeeded ? [] : await this.#countFailure(transaction, attempt)
      return { tally: await readTally(transaction, attempt.name), locks }
    })
  }

  async #countFailure(transaction: State, attempt: Attempt): Promise<Lock[]> {
    const expiresAt = Date.now() + Math.ceil(this.#settings.minutes * 60_000)
    const name = await readTally(transaction, attempt.name)
    await writeTally(transaction, attempt.name, { failures: name.failures + 1, expiresAt })

    // An address is counted from its first failure, or an office's daily typos would add up.
    const network = await readTally(transaction, attempt.network)
    const failures = network.failures + 1
    const startsPeriod = failures === 1 || failures === this.#settings.addressFailures
    await writeTally(transaction, attempt.network, {
      failures,
      expiresAt: startsPeriod ? expiresAt : network.expiresAt,
    })

    const locks: Lock[] = []
    if (name.failures + 1 === this.#settings.attempts) locks.push({ on: 'name', until: expiresAt })
    if (failures === this.#settings.addressFailures) locks.push({ on: 'address', until: expiresAt })
    return locks
  }

  #locked<Result>(work: (transaction: State) => Promise<Result>): Promise<Result> {
    return exclusively(this.#state, 'logins', work)
  }
}

function lockedUntil(time: number, refusal: (minutes: number) => Error): Error {
  const seconds = Math.max(1, Math.ceil((time - Date.now()) / 1000))
  return withAnswer(refusal(Math.ceil(seconds / 60)), { headers: { 'retry-after': seconds } })
}
