import { randomUUID } from 'node:crypto'
import { rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { LRUCache } from 'lru-cache'
import pLimit, { type LimitFunction } from 'p-limit'
import { digestOf } from '../../digest.js'
import { writeAtomically } from '../../disk/durable.js'
import { checkRoom } from '../../disk/faults.js'
import { makeFolder } from '../../disk/folders.js'
import { ensureStateFolder } from '../../disk/state-folder.js'
import { statOf } from '../../disk/walk.js'
import { withAnswer } from '../../errors.js'
import { SharedWork } from '../../shared-work.js'
import { mebibytes } from '../../sizes.js'
import { type Content, whole } from '../content.js'
import type { MediaEntry } from '../entry.js'
import { NotResizableError, ResizingBusyError } from '../errors.js'
import { stampOf } from '../uploads-folder.js'
import type { Recipe } from './recipes.js'
import { resize } from './resize.js'

/** Room for a gallery page that nobody has seen yet. */
export const MAX_WAITING = 200
/** Any visitor can ask for copies, so the last room on the disk is left for saves. */
const SPARED_BYTES = mebibytes(4)
const FAILURE_MEMORY = { max: 1000, ttl: 5 * 60_000 }

export interface CopyCacheOptions {
  stateDir: string
  concurrency: number
  maxMegapixels: number
  /** Whether this process runs beside a server, with which it shares the finished copies. */
  isGuest: boolean
}

/** An image to make a copy of. */
export interface Source {
  entry: MediaEntry
  content: Content
  isCurrent(): Promise<boolean>
}

/** Resized copies on local disk, in a folder for each original, and made at most once. */
export class CopyCache {
  readonly #root: string
  readonly #workFolder: string
  readonly #queue: LimitFunction
  readonly #work = new SharedWork<void>()
  /** So that asking again and again for a copy that cannot be made costs nothing. */
  readonly #failures = new LRUCache<string, Error>(FAILURE_MEMORY)
  #isClosed = false

  constructor(private readonly options: CopyCacheOptions) {
    this.#root = join(options.stateDir, 'cache', 'images')
    this.#workFolder = join(this.#root, options.isGuest ? 'guest-work' : 'work')
    this.#queue = pLimit(options.concurrency)
  }

  /**
   * The file of a copy. It is missing if the original changed while the copy was being made.
   * A caller that `canWait` is not turned away by a full queue.
   */
  async fileFor(source: Source, recipe: Recipe, canWait: boolean): Promise<string> {
    const name = `${stampOf(source.entry)}-${recipe.width}.${recipe.format}`
    const file = join(this.#folderOf(source.entry.path), name)
    if (statOf(file)) return file
    const failure = this.#failures.get(file)
    if (failure) throw failure

    await this.#work.run(file, async () => {
      if (!canWait && this.#queue.pendingCount >= MAX_WAITING) throw busy()
      await this.#queue(() => this.#make(source, recipe, file))
    })
    return file
  }

  removeCopiesOf(path: string): Promise<void> {
    return rm(this.#folderOf(path), { recursive: true, force: true, maxRetries: 3 })
  }

  /** Removes what a crash left half made. */
  recover(): Promise<void> {
    return rm(this.#workFolder, { recursive: true, force: true })
  }

  async close(): Promise<void> {
    this.#isClosed = true
    await this.#work.drain()
  }

  #folderOf(path: string): string {
    return join(this.#root, digestOf(path))
  }

  async #make(source: Source, recipe: Recipe, file: string): Promise<void> {
    if (this.#isClosed) throw busy()
    await ensureStateFolder(this.options.stateDir)
    await makeFolder(this.#workFolder)
    checkRoom(this.#workFolder, source.content.size + SPARED_BYTES)
    const workFile = join(this.#workFolder, randomUUID())
    try {
      // The store need not be on this machine, and sharp would gather a stream in memory.
      await writeFile(workFile, whole(source.content))
      const copy = await resize(workFile, recipe, this.options.maxMegapixels)
      await writeAtomically(file, copy, workFile)
      if (!(await source.isCurrent())) await rm(file, { force: true })
    } catch (error) {
      if (!(await source.isCurrent())) return
      if (error instanceof NotResizableError) this.#failures.set(file, error)
      throw error
    } finally {
      await rm(workFile, { force: true })
    }
  }
}

const busy = () => withAnswer(new ResizingBusyError(), { headers: { 'retry-after': 5 } })
