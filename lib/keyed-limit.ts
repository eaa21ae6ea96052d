import pLimit, { type LimitFunction } from 'p-limit'

/** A queue for each key, kept only while something is in it. */
export class KeyedLimit {
  readonly #concurrency: number
  readonly #queues = new Map<string, { limit: LimitFunction; size: number }>()

  constructor(concurrency: number) {
    this.#concurrency = concurrency
  }

  async run<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
    const queue = this.#queues.get(key) ?? { limit: pLimit(this.#concurrency), size: 0 }
    this.#queues.set(key, queue)
    queue.size++
    try {
      return await queue.limit(work)
    } finally {
      if (--queue.size === 0) this.#queues.delete(key)
    }
  }
}
