/** How often to look for what another process, such as a command, has put into State. */
const IDLE_MS = 15_000

/** Work that runs when woken and now and then unasked, never twice at once, and keeps no process alive. */
export class BackgroundTask {
  #isActive = false
  #isFailing = false
  #dueAt = Infinity
  #timer: NodeJS.Timeout | undefined
  #latest = Promise.resolve()

  /** Of failures in a row, as on a full disk, `onFailure` hears only the first. */
  constructor(
    private readonly work: () => Promise<void>,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  start(): void {
    this.#isActive = true
    this.wake()
  }

  /** Has a run begin within `delayMs`, or else as soon as the current one has ended. */
  wake(delayMs = 0): void {
    const delay = Math.min(Math.max(0, delayMs), IDLE_MS)
    const dueAt = performance.now() + delay
    if (!this.#isActive || dueAt >= this.#dueAt) return
    this.#dueAt = dueAt
    clearTimeout(this.#timer)
    this.#timer = setTimeout(() => {
      this.#latest = this.#latest.then(() => this.#run())
    }, delay).unref()
  }

  /** Resolves once the current run has ended. */
  stop(): Promise<void> {
    this.#isActive = false
    clearTimeout(this.#timer)
    return this.#latest
  }

  async #run(): Promise<void> {
    if (!this.#isActive) return
    this.#dueAt = Infinity
    try {
      await this.work()
      this.#isFailing = false
    } catch (error) {
      if (!this.#isFailing) this.onFailure(error)
      this.#isFailing = true
    }
    this.wake(IDLE_MS)
  }
}
