/** Runs some work one at a time. Those who ask during a run share the next one. */
export class SharedRun<Result> {
  #running: Promise<Result> | undefined
  #queued: Promise<Result> | undefined

  constructor(private readonly work: () => Promise<Result>) {}

  /** The last run that has been asked for, unless it has ended. */
  get pending(): Promise<Result> | undefined {
    return this.#queued ?? this.#running
  }

  /** The result of a run that began no sooner than this call. */
  run(): Promise<Result> {
    if (!this.#running) {
      return (this.#running = this.work().finally(() => (this.#running = undefined)))
    }
    const next = () => {
      this.#queued = undefined
      return this.run()
    }
    return (this.#queued ??= this.#running.then(next, next))
  }
}
