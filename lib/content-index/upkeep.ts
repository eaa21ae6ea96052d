import { diskFaultOf } from '../disk/faults.js'
import type { Log } from '../log.js'
import { Outage } from '../outage.js'
import type { Source } from '../source/source.js'
import type { ContentIndex } from './content-index.js'

/** A timer does not notice that the machine slept or that its clock was set. */
const ALARM_MS = { least: 250, most: 60_000 }
const RETRY_MS = 1000

/** Brings the index up to date when the clock, a declaration or damage calls for it. */
export class Upkeep {
  readonly #outage: Outage
  #alarm: NodeJS.Timeout | undefined
  #isStopped = false

  /** Without `hasAlarm`, nothing happens unasked. */
  constructor(
    private readonly index: ContentIndex,
    private readonly source: Source,
    private readonly options: { log: Log; hasAlarm: boolean },
  ) {
    this.#outage = new Outage(options.log, {
      began: 'The index cannot be brought up to date, and will be tried again',
      ended: 'The index is up to date again',
    })
    index.onChange(() => this.#setAlarm())
  }

  /** Whether a read has to wait for `catchUp`. */
  get isWanted(): boolean {
    return !this.index.isCurrent && !(this.#outage.isOn && this.index.isReadable)
  }

  /** Needs a turn of the source. */
  async makeCurrent(onProgress?: (parsed: number) => void): Promise<void> {
    if (!this.index.isCurrent && !this.#isStopped) await this.index.update([], onProgress)
  }

  /** A disk that takes no writes leaves a server with the site as it was, which beats no site. */
  async catchUp(onProgress?: (parsed: number) => void): Promise<void> {
    try {
      await this.source.steadily(() => this.makeCurrent(onProgress))
      this.#outage.end()
    } catch (error) {
      if (!this.options.hasAlarm || !this.index.isReadable || !diskFaultOf(error)) throw error
      this.#outage.begin(error)
    } finally {
      this.#setAlarm()
    }
  }

  catchUpUnasked(): void {
    this.catchUp().catch((error: unknown) => {
      this.#outage.begin(error)
      this.#setAlarm()
    })
  }

  stop(): void {
    this.#isStopped = true
    clearTimeout(this.#alarm)
  }

  /** A request finds a scheduled document due by itself. The alarm is for those who wait to hear. */
  #setAlarm(): void {
    clearTimeout(this.#alarm)
    const due = this.#outage.isOn ? RETRY_MS : this.index.steadyUntil - Date.now()
    if (!this.options.hasAlarm || this.#isStopped || due === Infinity) return
    const wait = Math.min(Math.max(due, ALARM_MS.least), ALARM_MS.most)
    this.#alarm = setTimeout(() => this.catchUpUnasked(), wait).unref()
  }
}
