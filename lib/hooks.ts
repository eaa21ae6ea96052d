import createError from '@fastify/error'
import { messageOf } from './errors.js'
import type { Log } from './log.js'

/** A plugin's callback says for itself what its hook hands it. */
type Callback = (...args: never[]) => unknown

interface Subscription {
  callback: Callback
  priority: number
}

const DEFAULT_PRIORITY = 10

const RefusedError = createError<[reason: string]>('AERIE_REFUSED', '%s', 422)

class Subscriptions {
  readonly #byName = new Map<string, Subscription[]>()

  /** Lists are replaced, never changed, so a hook that is running is not disturbed. */
  add(name: string, subscription: Subscription): void {
    const all = [...this.of(name), subscription].sort((a, b) => a.priority - b.priority)
    this.#byName.set(name, all)
  }

  remove(name: string, callback: Callback): void {
    const others = this.of(name).filter((subscription) => subscription.callback !== callback)
    this.#byName.set(name, others)
  }

  of(name: string): Subscription[] {
    return this.#byName.get(name) ?? []
  }
}

/** Actions and filters by name. Lower priorities run first, and equal ones in the order added. */
export class Hooks {
  readonly #actions = new Subscriptions()
  readonly #filters = new Subscriptions()

  constructor(private readonly log: Log) {}

  addAction(name: string, callback: Callback, priority = DEFAULT_PRIORITY): this {
    this.#actions.add(name, { callback, priority })
    return this
  }

  addFilter(name: string, callback: Callback, priority = DEFAULT_PRIORITY): this {
    this.#filters.add(name, { callback, priority })
    return this
  }

  removeAction(name: string, callback: Callback): this {
    this.#actions.remove(name, callback)
    return this
  }

  removeFilter(name: string, callback: Callback): this {
    this.#filters.remove(name, callback)
    return this
  }

  hasAction(name: string): boolean {
    return this.#actions.of(name).length > 0
  }

  hasFilter(name: string): boolean {
    return this.#filters.of(name).length > 0
  }

  /** An action that throws is logged, and the others still run. */
  async doAction(name: string, ...args: unknown[]): Promise<void> {
    for (const { callback } of this.#actions.of(name)) {
      try {
        await Reflect.apply(callback, undefined, args)
      } catch (err) {
        this.log.error({ err, hook: name }, 'An action failed')
      }
    }
  }

  /** A filter that throws refuses the request: with its own 4xx `statusCode`, or else 422. */
  async applyFilters<Value>(name: string, value: Value, ...args: unknown[]): Promise<Value> {
    for (const { callback } of this.#filters.of(name)) {
      try {
        value = (await Reflect.apply(callback, undefined, [value, ...args])) as Value
      } catch (cause) {
        throw refusalFor(cause)
      }
    }
    return value
  }
}

function refusalFor(cause: unknown): Error {
  // These are slips in the plugin's code, and no message meant for the caller.
  if (cause instanceof TypeError || cause instanceof ReferenceError) return cause
  const refusal = new RefusedError(messageOf(cause))
  const status = cause instanceof Error && 'statusCode' in cause ? Number(cause.statusCode) : 0
  if (status >= 400 && status < 500) refusal.statusCode = status
  return refusal
}
