import { hash, verify } from '@node-rs/argon2'
import pLimit, { type LimitFunction } from 'p-limit'
import type { ConfigValues } from '../../schemas/config.js'
import { withAnswer } from '../errors.js'
import { PasswordQueueError } from './errors.js'

type PasswordSettings = Pick<ConfigValues, 'argon2' | 'passwordChecks'>

/** Argon2id, a few at a time: each run takes tens of megabytes and a thread that files need too. */
export class Passwords {
  readonly #settings: PasswordSettings
  readonly #limit: LimitFunction

  constructor(settings: PasswordSettings) {
    this.#settings = settings
    this.#limit = pLimit(settings.passwordChecks.concurrency)
  }

  hash(password: string): Promise<string> {
    const { memoryKb, passes, lanes } = this.#settings.argon2
    const cost = { memoryCost: memoryKb, timeCost: passes, parallelism: lanes }
    return this.#inTurn(() => hash(password, cost))
  }

  /** Costs what `passwordHash` says, whatever the settings are now. */
  verify(passwordHash: string, password: string): Promise<boolean> {
    return this.#inTurn(() => verify(passwordHash, password))
  }

  /** Throws the 429 if a further run could not even wait. */
  checkRoom(): void {
    const { concurrency, queue } = this.#settings.passwordChecks
    if (this.#limit.activeCount + this.#limit.pendingCount < concurrency + queue) return
    throw withAnswer(new PasswordQueueError(queue), { headers: { 'retry-after': 1 } })
  }

  async #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    this.checkRoom()
    return this.#limit(work)
  }
}
