import type { DocumentLimits } from '../document/index.js'
import type { Log } from '../log.js'
import type { ReadingSettings } from '../site/settings.js'
import type { Source } from '../source/source.js'
import { timeSlices } from '../time-slices.js'
import { catchUp } from './catch-up.js'
import {
  borrowIndexDatabase,
  deleteIndexDatabase,
  type IndexDatabase,
  isDamage,
  openIndexDatabase,
} from './database.js'
import { IndexReader } from './reader.js'

export interface IndexOptions {
  file: string
  /** Stands for everything, apart from files and settings, that the index's content depends on. */
  edition: string
  source: Source
  limits: DocumentLimits
  /** Undefined while the settings cannot be read. */
  readingSettings: () => ReadingSettings | undefined
  log: Log
  /** Full text is the dearest part of an index, and no command needs it. */
  hasSearch: boolean
  /** The file belongs to another writer, and is only read. */
  isBorrowed?: boolean
}

/** With no settings to go by, a file that does not say that it is published stays hidden. */
const CAUTIOUS: ReadingSettings = { timezone: 'UTC', defaultStatus: 'draft' }

/** Keeps the SQLite index equal to the source and the clock. Changes need the write lock. */
export class ContentIndex {
  /** How many files have been parsed since the start. */
  parsed = 0
  /** Whether every file has been looked at. */
  isWhole = false
  reader: IndexReader
  #database: IndexDatabase
  #isDamaged = false
  /** The span of time in which no document changes between hidden and public. */
  #steady = { from: -Infinity, until: Infinity }
  readonly #listeners: (() => void)[] = []

  private constructor(
    private readonly options: IndexOptions,
    database: IndexDatabase,
  ) {
    this.#database = database
    this.reader = new IndexReader(database.reading)
  }

  static async open(options: IndexOptions): Promise<ContentIndex> {
    const { file, edition, isBorrowed } = options
    const open = isBorrowed ? borrowIndexDatabase : openIndexDatabase
    return new ContentIndex(options, await open(file, edition))
  }

  /** False when a scheduled document has come due, or the index awaits a rebuild. */
  get isCurrent(): boolean {
    const now = Date.now()
    return this.isWhole && now >= this.#steady.from && now < this.#steady.until
  }

  /** The settings that the indexed documents were read with. */
  get readingSettings(): ReadingSettings {
    return this.options.readingSettings() ?? this.#storedSettings() ?? CAUTIOUS
  }

  /** Listeners run in the same tick in which a change becomes visible. */
  onChange(listener: () => void): void {
    this.#listeners.push(listener)
  }

  /**
   * Takes in what changed at these paths, and what the clock has made due.
   * `onProgress` hears how many files have been parsed so far.
   */
  async update(paths: string[], onProgress?: (parsed: number) => void): Promise<void> {
    try {
      if (!this.#isDamaged) await this.#update(paths, onProgress)
    } catch (error) {
      if (!isDamage(error)) throw error
      this.reportDamage(error)
    }
    if (this.#isDamaged) await this.#rebuild(onProgress)
  }

  async #rebuild(onProgress?: (parsed: number) => void): Promise<void> {
    const { file, edition } = this.options
    const damaged = this.#database
    await deleteIndexDatabase(file)
    this.#database = await openIndexDatabase(file, edition)
    this.#isDamaged = false
    await this.#update([], onProgress)
    await damaged.close()
  }

  /** The next update starts afresh. */
  reportDamage(err: unknown): void {
    if (this.#isDamaged) return
    this.options.log.warn({ err }, 'The index is damaged, and will be rebuilt from the files')
    this.#isDamaged = true
    this.isWhole = false
  }

  async storeFindings(results: [{ key: number; digest: string }, object][]): Promise<void> {
    if (!this.isWhole) await this.update([])
    const { writer } = this.#database
    await this.#batch(() => results.forEach((result) => writer.putFindings(...result)))
  }

  close(): Promise<void> {
    return this.#database.close()
  }

  async #update(paths: string[], onProgress?: (parsed: number) => void): Promise<void> {
    const { source, limits, hasSearch } = this.options
    const { writer, reading: connection } = this.#database
    const reading = this.readingSettings
    if (JSON.stringify(reading) !== this.#database.getMeta('reading')) {
      connection.exec("UPDATE files SET version = '', digest = ''")
      this.#database.setMeta('reading', JSON.stringify(reading))
      this.isWhole = false
    }
    const onParse = () => {
      this.parsed++
      onProgress?.(this.parsed)
    }
    const job = { source, writer, reading, limits, hasSearch, pause: timeSlices(), onParse }
    await this.#batch(() => catchUp(job, this.isWhole ? paths : ['']))
  }

  #batch(work: () => Promise<void> | void): Promise<void> {
    return this.#database.writer.batch(work, timeSlices(), (hasChanged) => {
      const wasWhole = this.isWhole
      if (wasWhole && !hasChanged) return
      if (!wasWhole) this.reader = new IndexReader(this.#database.reading)
      this.isWhole = true
      this.#steady = this.reader.steadySpan()
      for (const listener of this.#listeners) listener()
    })
  }

  #storedSettings(): ReadingSettings | undefined {
    const stored = this.#database.getMeta('reading')
    return stored === undefined ? undefined : (JSON.parse(stored) as ReadingSettings)
  }
}
