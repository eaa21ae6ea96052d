import {
  type BigIntStats,
  closeSync,
  createReadStream,
  createWriteStream,
  fstatSync,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { isMissing } from '../disk/missing.js'
import { statOf } from '../disk/walk.js'
import { hasCode } from '../errors.js'
import { mebibytes } from '../sizes.js'
import { covers } from '../source/source.js'
import { timeSlices } from '../time-slices.js'
import { fileAt } from './layout.js'
import type { FileRecord, LeftOut } from './manifest.js'
import type { Contents } from './packing.js'
import { denied, type SiteFiles } from './site-files.js'

export interface Copy extends Pick<FileRecord, 'modifiedUs' | 'mode'> {
  /** Where the copy is. */
  file: string
  version: string
}

interface CopyOptions {
  /** An empty folder for the copies. */
  folder: string
  signal?: AbortSignal
  onCopy: () => void
}

/** Up to this size a file is copied in one go, which is several times quicker than a stream. */
const SMALL_BYTES = mebibytes(0.25)
const CHUNK_BYTES = mebibytes(1)
const MOST_HELD_OPEN = 200

const STRAY = 'is a link that leads out of its folder, and is not served'

const versionOf = ({ ino, size, mtimeNs, ctimeNs }: BigIntStats) =>
  `${ino}:${size}:${mtimeNs}:${ctimeNs}`

/** A private copy of a site's files, which can catch up with the site as often as needed. */
export class SiteCopy {
  readonly copies = new Map<string, Copy>()
  readonly leftOut = new Map<string, LeftOut>()
  /**
   * While set, a large file is only opened, and `finish` copies it. Aerie replaces a file and
   * never rewrites it, so the open one keeps its bytes.
   */
  isHurried = false
  readonly #heldOpen = new Map<string, number>()
  readonly #pause = timeSlices()
  #made = 0

  constructor(
    private readonly files: SiteFiles,
    private readonly options: CopyOptions,
  ) {}

  /** Catches up with what is at or below a path. Returns the paths that had changed. */
  async refresh(scope: string): Promise<string[]> {
    const changed: string[] = []
    const seen = new Set<string>()
    for (const path of this.leftOut.keys()) if (covers(scope, path)) this.leftOut.delete(path)

    const onLeftOut = (leftOut: LeftOut) => this.leftOut.set(leftOut.path, leftOut)
    for (const { path, stats } of this.files.list(scope, onLeftOut)) {
      this.options.signal?.throwIfAborted()
      seen.add(path)
      if (await this.#refreshFile(path, stats)) changed.push(path)
      await this.#pause()
    }
    const gone = [...this.copies.keys()].filter((path) => !seen.has(path) && covers(scope, path))
    for (const path of gone) this.drop(path)
    return [...changed, ...gone]
  }

  /** As `refresh` for one file, at a cost that does not grow with the site. */
  async refreshFile(path: string): Promise<boolean> {
    const stats = statOf(fileAt(this.files.site, path))
    return stats?.isFile() ? this.#refreshFile(path, stats) : this.drop(path)
  }

  /** Makes `source` the content of `path`. A file that has just gone is no failure. */
  async take(path: string, source: string): Promise<void> {
    this.drop(path)
    const descriptor = this.#open(path, source)
    if (descriptor === undefined) return
    const file = join(this.options.folder, String(this.#made++))
    this.#heldOpen.set(file, descriptor)

    // The version is taken first: an edit in between then shows as a change.
    const stats = fstatSync(descriptor, { bigint: true })
    const [modifiedUs, mode] = [Number(stats.mtimeNs / 1000n), Number(stats.mode) & 0o777]
    this.copies.set(path, { file, version: versionOf(stats), modifiedUs, mode })
    if (stats.size <= SMALL_BYTES) {
      writeFileSync(file, readFileSync(descriptor))
      this.#letGo(file)
    } else if (!this.isHurried || this.#heldOpen.size > MOST_HELD_OPEN) {
      await this.#stream(file, descriptor)
    }
    this.options.onCopy()
  }

  /** Returns whether there was a copy. */
  drop(path: string): boolean {
    const copy = this.copies.get(path)
    if (!copy) return false
    this.#letGo(copy.file)
    rmSync(copy.file, { force: true })
    return this.copies.delete(path)
  }

  /** The copies shrink as they are read, so the disk never has to hold them and the archive. */
  async finish(): Promise<Pick<Contents, 'files' | 'leftOut'>> {
    for (const [file, descriptor] of this.#heldOpen) await this.#stream(file, descriptor)
    async function* drain(file: string) {
      if (statSync(file).size <= SMALL_BYTES) yield readFileSync(file)
      else yield* createReadStream(file, { highWaterMark: SMALL_BYTES }) as AsyncIterable<Buffer>
      rmSync(file)
    }
    const files = [...this.copies].map(([path, { file, modifiedUs, mode }]) => {
      return { path, modifiedUs, mode, read: () => drain(file) }
    })
    return { files, leftOut: [...this.leftOut.values()] }
  }

  close(): void {
    for (const file of this.#heldOpen.keys()) this.#letGo(file)
  }

  async #refreshFile(path: string, stats: BigIntStats): Promise<boolean> {
    const before = this.copies.get(path)
    if (before?.version === versionOf(stats)) return false
    const source = fileAt(this.files.site, path)
    if (await this.files.isStray(path)) {
      // A file that has gone since it was listed looks the same, and deserves no word.
      if (statOf(source)) this.leftOut.set(path, { path, level: 'warning', reason: STRAY })
      return this.drop(path)
    }
    await this.take(path, source)
    return before !== undefined || this.copies.has(path)
  }

  #open(path: string, source: string): number | undefined {
    try {
      return openSync(source, 'r')
    } catch (error) {
      if (hasCode(error, 'EACCES', 'EPERM')) this.leftOut.set(path, denied(path))
      else if (!isMissing(error)) throw error
      return undefined
    }
  }

  /** The stream closes the descriptor. */
  async #stream(file: string, fd: number): Promise<void> {
    this.#heldOpen.delete(file)
    const source = createReadStream('', { fd, highWaterMark: CHUNK_BYTES })
    await pipeline(source, createWriteStream(file), { signal: this.options.signal })
  }

  #letGo(file: string): void {
    const descriptor = this.#heldOpen.get(file)
    this.#heldOpen.delete(file)
    if (descriptor !== undefined) closeSync(descriptor)
  }
}
