import pLimit from 'p-limit'
import type { Problem } from '../../schemas/problem.js'
import type { BlobEntry, BlobWatcher } from '../blobs/blobs.js'
import { messageOf, StoreAwayError } from '../errors.js'
import { KeyedLimit } from '../keyed-limit.js'
import type { Log } from '../log.js'
import { Outage } from '../outage.js'
import type { Connection } from '../sqlite/connection.js'
import { timeSlices } from '../time-slices.js'
import { findDifferences } from './comparison.js'
import type { IndexedEntry, MediaEntry } from './entry.js'
import { FileNotFoundError } from './errors.js'
import { fileTypeOf } from './file-types.js'
import { measureImage } from './formats/index.js'
import { MediaIndex } from './media-index.js'
import { SIDECAR_SUFFIX, sitePathOf } from './names.js'
import { readSidecar, type Sidecar, shownFields } from './sidecar.js'
import { stampOf, type UploadsFolder } from './uploads-folder.js'

const FILES_AT_ONCE = 8
const RETRY_MS = 2000
const STRAY_LINK = 'It is a link that leads out of the uploads, so it is not served.'

export interface CatalogOptions {
  database: Connection
  folder: UploadsFolder
  log: Log
  /** Called in the tick in which the index changes. */
  onChange: () => void
  /** Called when a file's bytes are gone or replaced, so that what was made from them can go. */
  onOutdated: (path: string) => Promise<void>
  /** Called after changes that were found in the folder. */
  onCaughtUp: () => void
}

/** Keeps the index true to the uploads folder, whoever changes that. */
export class MediaCatalog {
  readonly index: MediaIndex
  readonly #comparisons = pLimit(1)
  readonly #readings = pLimit(FILES_AT_ONCE)
  readonly #turns = new KeyedLimit(1)
  /** Why each file that is left out of the index is. */
  readonly #leftOut = new Map<string, string>()
  readonly #outage: Outage
  #watcher: BlobWatcher | undefined
  /** The paths of a comparison that failed. */
  #owed: string[] = []
  #retry: NodeJS.Timeout | undefined
  #isClosed = false

  constructor(private readonly options: CatalogOptions) {
    this.index = new MediaIndex(options.database)
    this.#outage = new Outage(options.log, {
      began: 'The uploads could not be indexed, and will be tried again',
      ended: 'The index of the uploads is up to date again',
    })
  }

  watch(): void {
    const { folder, log } = this.options
    this.#watcher = folder.watch(
      () => this.catchUp(),
      (err) => log.warn({ err }, 'The uploads cannot be watched, so changes to them show late'),
    )
  }

  /** Compares the whole folder with the index. */
  scan(): Promise<void> {
    return this.#comparisons(() => this.#compare(['']))
  }

  /** Resolves when the index holds every change that has been reported so far. */
  async catchUp(): Promise<void> {
    await this.#comparisons(async () => {
      const paths = [...this.#owed.splice(0), ...(this.#watcher?.take() ?? [])]
      if (paths.length === 0 || this.#isClosed) return
      try {
        await this.#compare(paths)
        this.#outage.end()
      } catch (error) {
        this.#outage.begin(error)
        this.#owed = [...new Set(paths)]
        clearTimeout(this.#retry)
        this.#retry = setTimeout(() => void this.catchUp(), RETRY_MS).unref()
      }
    })
  }

  /** As `scan`, but after a failure it keeps trying, and does not reject. */
  catchUpWithAll(): Promise<void> {
    this.#owed.push('')
    return this.catchUp()
  }

  /** Runs `work` while nothing else touches a file or its sidecar, and then indexes both. */
  change(path: string, work?: () => Promise<void>): Promise<IndexedEntry | undefined> {
    return this.#turns.run(path, async () => {
      try {
        await work?.()
      } finally {
        await this.#reindex(path)
      }
      return this.index.byPath(path)
    })
  }

  /** The file at a url as the store has it this very moment, for reading its bytes. */
  async current(url: string): Promise<IndexedEntry | undefined> {
    if (this.#watcher?.hasChanges && !this.index.byUrl(url)) await this.catchUp()
    const entry = this.index.byUrl(url)
    if (!entry) return undefined
    const stored = await this.options.folder.describe(entry.path)
    return stored && stampOf(stored) === stampOf(entry) ? entry : this.change(entry.path)
  }

  async sidecarOf(path: string): Promise<Sidecar & { stamp?: string }> {
    const { folder } = this.options
    const stored = await folder.describe(path + SIDECAR_SUFFIX)
    if (!stored && (await folder.has(path + SIDECAR_SUFFIX))) {
      return { fields: {}, damage: STRAY_LINK, stamp: 'link' }
    }
    const sidecar = await readSidecar(stored && folder.contentOf(stored))
    return { ...sidecar, stamp: stored && stampOf(stored) }
  }

  problems(): Problem[] {
    const damaged = this.index
      .withDamagedSidecar()
      .map(({ path, sidecarDamage = '' }) => [path + SIDECAR_SUFFIX, sidecarDamage] as const)
    return [...damaged, ...this.#leftOut].map(([path, message]) => ({
      file: sitePathOf(path),
      level: 'error',
      message,
    }))
  }

  async close(): Promise<void> {
    this.#isClosed = true
    this.#watcher?.close()
    await this.#comparisons(() => clearTimeout(this.#retry))
  }

  async #compare(paths: string[]): Promise<void> {
    const { database, folder, onCaughtUp } = this.options
    const pause = timeSlices()
    // Those are not in the index, so nothing else would notice that they are gone.
    const leftOut = [...this.#leftOut.keys()]
    const reindex = (path: string) => this.change(path).then(pause)
    for await (const page of findDifferences(database, folder, paths)) {
      if (this.#isClosed) return
      await this.#readings.map(page, reindex)
    }
    await this.#readings.map(leftOut, reindex)
    onCaughtUp()
  }

  async #reindex(path: string): Promise<void> {
    const { folder, onChange, onOutdated } = this.options
    const known = this.index.byPath(path)
    let entry: MediaEntry | undefined
    let fault: string | undefined
    try {
      const stored = await folder.describe(path)
      entry = stored && (await this.#read(stored, known))
      if (!stored && (await folder.has(path))) fault = STRAY_LINK
    } catch (error) {
      if (error instanceof StoreAwayError) throw error
      if (!(error instanceof FileNotFoundError)) fault = `It cannot be read: ${messageOf(error)}.`
    }
    if (fault === undefined) this.#leftOut.delete(path)
    else this.#leftOut.set(path, fault)

    if (entry) this.index.put(entry)
    else if (known) this.index.remove(path)
    else return
    onChange()
    if (known && (!entry || stampOf(entry) !== stampOf(known))) await onOutdated(path)
  }

  async #read(stored: BlobEntry, known: MediaEntry | undefined): Promise<MediaEntry> {
    const { fields, damage, stamp } = await this.sidecarOf(stored.path)
    const isSame = known && stampOf(known) === stampOf(stored)
    const image = isSame ? known.image : await this.#measure(stored)
    return {
      ...stored,
      fields: shownFields(fields),
      image,
      sidecarStamp: stamp,
      sidecarDamage: damage,
    }
  }

  async #measure(stored: BlobEntry): Promise<MediaEntry['image']> {
    if (fileTypeOf(stored.path)?.type !== 'image') return undefined
    return measureImage(this.options.folder.contentOf(stored))
  }
}
