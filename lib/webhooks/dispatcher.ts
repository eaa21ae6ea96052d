import { setImmediate as nextTurn } from 'node:timers/promises'
import { BackgroundTask } from '../events/background-task.js'
import { lastEventNumber } from '../events/event-log.js'
import type { Log } from '../log.js'
import type { State } from '../state/tables.js'
import type { AddressRules } from './address-rules.js'
import { queueBatch } from './batching.js'
import { type Claim, claim, nextClaimTime, release, settle } from './leases.js'
import type { WebhookRow, WebhookSettings } from './rows.js'
import { send } from './send.js'

export interface DispatcherParts {
  state: State
  settings: WebhookSettings
  rules: AddressRules
  log: Log
}

/**
 * Turns events into deliveries and sends them. Each webhook has one call under way at most, and
 * waits for no other. All that it knows is in State, so any number of processes can run one.
 */
export class Dispatcher {
  readonly #task: BackgroundTask
  readonly #calls = new Map<AbortController, Promise<void>>()

  constructor(private readonly parts: DispatcherParts) {
    this.#task = new BackgroundTask(() => this.#makeRound(), this.#onFailure)
  }

  start(): void {
    this.#task.start()
  }

  /** Looks at State again within `delayMs`. */
  wake(delayMs = 0): void {
    this.#task.wake(delayMs)
  }

  /** Breaks off the calls that are under way. They are made again after the next start. */
  async stop(): Promise<void> {
    await this.#task.stop()
    for (const call of this.#calls.keys()) call.abort()
    await Promise.all(this.#calls.values())
  }

  async #makeRound(): Promise<void> {
    const { state, settings } = this.parts
    const webhooks = await state.selectFrom('webhooks').selectAll().execute()
    if (webhooks.length === 0) return
    const last = await lastEventNumber(state)
    for (const webhook of webhooks) {
      if (webhook.enabled && webhook.queued_to < last) {
        this.#wakeAt(await queueBatch(state, webhook.id, settings))
      }
      await this.#callIfDue(webhook)
      // SQLite answers without yielding, and requests must get their turn.
      await nextTurn()
    }
  }

  async #callIfDue(webhook: WebhookRow): Promise<void> {
    const { state, settings } = this.parts
    const dueAt = await nextClaimTime(state, webhook)
    if (dueAt === undefined || dueAt > Date.now()) {
      this.#wakeAt(dueAt)
      return
    }
    const held = await claim(state, webhook.id, settings)
    if (!held) return

    const call = new AbortController()
    const ended = this.#call(held, call.signal)
      .catch(this.#onFailure)
      .finally(() => {
        this.#calls.delete(call)
        this.wake()
      })
    this.#calls.set(call, ended)
  }

  async #call(held: Claim, signal: AbortSignal): Promise<void> {
    const { state, settings, rules, log } = this.parts
    const attempt = await send(held.message, {
      rules,
      signal,
      timeoutSeconds: settings.timeoutSeconds,
    })
    if (signal.aborted && attempt.status === null) {
      await release(state, held)
    } else if ((await settle(state, held, attempt, settings)) === 'failed') {
      const details = { webhook: held.webhookId, delivery: held.message.id, error: attempt.error }
      log.warn(details, 'A delivery to a webhook failed, and is not tried again')
    }
  }

  #wakeAt(time: number | undefined): void {
    if (time !== undefined) this.wake(time - Date.now())
  }

  readonly #onFailure = (err: unknown): void => {
    this.parts.log.error({ err }, 'Webhooks could not be served, and will be tried again')
  }
}
