import type { Collections } from '../collections.js'
import type { DocumentLimits } from '../document/index.js'
import type { DocumentWork } from '../document-work/document-work.js'
import type { Log } from '../log.js'
import type { ReadingSettings } from '../site/settings.js'
import type { Source } from '../source/source.js'
import { deleteDatabase, isDamage } from '../sqlite/damage.js'
import { timeSlices } from '../time-slices.js'
import { catchUp } from './catch-up.js'
import {
  borrowIndexDatabase,
  type IndexDatabase,
  type IndexFile,
  openIndexDatabase,
} from './database.js'
import { IndexReader } from './reader.js'
import type { Touched } from './topics.js'

export interface IndexOptions extends IndexFile {
  source: Source
  work: DocumentWork
  limits: DocumentLimits
  /** Undefined while the settings cannot be read. */
  readingSettings: () => ReadingSettings | undefined
  collections: () => Collections
  log: Log
  /** The file belongs to another writer, and is only read. */
  isBorrowed?: boolean
}

/** With no settings to go by, a file that does not say that it is published stays hidden. */
const CAUTIOUS: ReadingSettings = { timezone: 'UTC', defaultStatus: 'draft' }

/** Keeps the SQLite index equal to the source and the clock. Changes need a turn of the source. */
export class ContentIndex {
  /** How many files have been parsed since the start. */
  parsed = 0
  /** Whether every file has been looked at. */
  isWhole = false
  reader: IndexReader
  readonly markAtOpening: string
  #database: IndexDatabase
  #isDamaged = false
  #isReadable: boolean
  /** Whether files that have not changed may come to mean something else. */
  #isReadingAgain = false
  /** The span of time in which no document changes between hidden and public. */
  #steady = { from: -Infinity, until: Infinity }
  readonly #listeners: ((touched: Touched) => void)[] = []

  private constructor(
    private readonly options: IndexOptions,
    database: IndexDatabase,
  ) {
    this.#database = database
    this.reader = new IndexReader(database.reading, options.collections())
    this.markAtOpening = database.markAtOpening
    this.#isReadable = !database.isNew
  }

  static async open(options: IndexOptions): Promise<ContentIndex> {
    const open = options.isBorrowed ? borrowIndexDatabase : openIndexDatabase
    return new ContentIndex(options, await open(options))
  }

  /** False when a scheduled document has come due, a declaration has changed, or a rebuild waits. */
  get isCurrent(): boolean {
    const now = Date.now()
    const isSteady = now >= this.#steady.from && now < this.#steady.until
    return this.isWhole && isSteady && this.reader.collections === this.options.collections()
  }

  /** Whether `reader` has a whole site, if perhaps not the latest. */
  get isReadable(): boolean {
    return this.#isReadable
  }

  /** When the next scheduled document is due. */
  get steadyUntil(): number {
    return this.#steady.until
  }

  /** The settings that the indexed documents were read with. */
  get readingSettings(): ReadingSettings {
    return this.options.readingSettings() ?? this.#storedSettings() ?? CAUTIOUS
  }

  /** Listeners run in the same tick in which a change becomes visible. */
  onChange(listener: (touched: Touched) => void): void {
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
    const damaged = this.#database
    await deleteDatabase(this.options.file)
    this.#database = await openIndexDatabase(this.options)
    this.#isDamaged = false
    await this.#update([], onProgress)
    damaged.abandon()
  }

  /** The next update starts afresh. */
  reportDamage(err: unknown): void {
    if (this.#isDamaged) return
    this.options.log.warn({ err }, 'The index is damaged, and will be rebuilt from the files')
    this.#isDamaged = true
    this.isWhole = this.#isReadable = false
  }

  async storeFindings(results: [{ key: number; digest: string }, object][]): Promise<void> {
    if (!this.isWhole) await this.update([])
    const { writer } = this.#database
    await this.#batch(this.reader.collections, () =>
      results.forEach((result) => writer.putFindings(...result)),
    )
  }

  /** Tells a rebuilt index whose file it is that it cannot read. */
  async noteFormerId(path: string, id: string): Promise<void> {
    if (!this.isWhole) return
    const { writer } = this.#database
    await this.#batch(this.reader.collections, () => writer.setFormerId(path, id))
  }

  async close(): Promise<void> {
    if (!this.#isDamaged) return this.#database.close()
    this.#database.abandon()
    await deleteDatabase(this.options.file)
  }

  async #update(paths: string[], onProgress?: (parsed: number) => void): Promise<void> {
    const { source, work, limits, parts } = this.options
    const { writer } = this.#database
    const [reading, collections] = [this.readingSettings, this.options.collections()]
    this.#readAgainIfChanged('reading', reading, collections.folders)
    this.#readAgainIfChanged('folders', collections.folders, [])
    if (collections !== this.reader.collections) this.isWhole = false
    for (const { name, url, fields, folders } of this.isWhole ? [] : collections.all) {
      this.#readAgainIfChanged(`collection ${name}`, [url, fields], folders)
    }
    const onParse = () => {
      this.parsed++
      onProgress?.(this.parsed)
    }
    const job = { source, writer, work, reading, limits, parts, pause: timeSlices(), onParse }
    await this.#batch(collections, () =>
      catchUp({ ...job, collections }, this.isWhole ? paths : ['']),
    )
  }

  /** Forgets what the files in some folders held, if something that they were read with differs. */
  #readAgainIfChanged(name: string, value: object, folders: string[]): void {
    if (JSON.stringify(value) === this.#database.getMeta(name)) return
    const forget = this.#database.reading.prepare(
      "UPDATE files SET version = '', digest = '' WHERE path > ?1 || '/' AND path < ?1 || '0'",
    )
    for (const folder of folders) forget.run([folder])
    this.#database.setMeta(name, JSON.stringify(value))
    this.isWhole = false
    this.#isReadingAgain = true
  }

  #batch(collections: Collections, work: () => Promise<void> | void): Promise<void> {
    const onCommit = (changedIds: string[] | undefined) => {
      const isSameReading = collections === this.reader.collections && !this.#isReadingAgain
      const ids = isSameReading ? changedIds : undefined
      const before = ids && this.reader.topicsOf(ids)
      return (hasChanged: boolean) => {
        if (this.isWhole && !hasChanged) return
        if (!this.isWhole) this.reader = new IndexReader(this.#database.reading, collections)
        this.isWhole = this.#isReadable = true
        this.#isReadingAgain = false
        this.reader.terms.forget()
        this.#steady = this.reader.steadySpan()
        const after = ids && before && this.reader.topicsOf(ids)
        const touched = after ? new Set([...before, ...after]) : 'everything'
        for (const listener of this.#listeners) listener(touched)
      }
    }
    return this.#database.writer.batch(work, { collections, pause: timeSlices(), onCommit })
  }

  #storedSettings(): ReadingSettings | undefined {
    const stored = this.#database.getMeta('reading')
    return stored === undefined ? undefined : (JSON.parse(stored) as ReadingSettings)
  }
}
