import type { Log } from './log.js'

/** Work that is tried again and again. The log hears when it begins to fail, and when it ends. */
export class Outage {
  #isOn = false

  constructor(
    private readonly log: Log,
    private readonly news: { began: string; ended: string },
  ) {}

  get isOn(): boolean {
    return this.#isOn
  }

  begin(err: unknown): void {
    if (!this.#isOn) this.log.error({ err }, this.news.began)
    this.#isOn = true
  }

  end(): void {
    if (this.#isOn) this.log.info({}, this.news.ended)
    this.#isOn = false
  }
}
