import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import type { RawBuilder } from 'kysely'
import { LRUCache } from 'lru-cache'
import pLimit from 'p-limit'
import {
  type BlobEntry,
  type BlobFolder,
  type Blobs,
  type ByteRange,
  checkBlobPath,
  checkFolderPaths,
  type FolderFile,
  isBlobPath,
  isFolderPath,
  type OnBatch,
} from '../blobs/blobs.js'
import { inParallel } from '../disk/parallel.js'
import { KeyedLimit } from '../keyed-limit.js'
import type { Log } from '../log.js'
import { kibibytes, mebibytes } from '../sizes.js'
import { BlobCatalog, type Listed } from './blob-catalog.js'
import { type NewBlob, prepareBlob, replaceBlobs } from './blob-changes.js'
import { BlobWatchers } from './blob-watchers.js'
import { readHeads } from './change-log.js'
import { isAnyOf, isAtOrBelow } from './fragments.js'
import { withLock } from './locks.js'
import type { Objects } from './objects/objects.js'
import type { Database } from './tables.js'

/** Each holds a connection while its work needs another, so they must be fewer than the pool. */
const LOCKS_AT_ONCE = 4
const THEME_CACHE = { bytes: mebibytes(16), bytesEach: kibibytes(512) }
const PROBE_MEMORY_MS = 2000

const entryOf = ({ path, size, modified_us }: Listed): BlobEntry => ({
  path,
  size,
  modifiedAt: new Date(modified_us / 1000),
})

/** Blobs whose names are rows in PostgreSQL, and whose bytes are in an object store. */
export class ClusterBlobs implements Blobs {
  readonly watchers = new BlobWatchers()
  readonly catalog: BlobCatalog
  readonly #turns = new KeyedLimit(1)
  readonly #locks = pLimit(LOCKS_AT_ONCE)
  /** Objects never change, so nothing here goes stale. */
  readonly #themeFiles = new LRUCache<string, Buffer>({
    maxSize: THEME_CACHE.bytes,
    sizeCalculation: (bytes, key) => bytes.length + key.length,
  })
  #probe: { at: number; result: Promise<void> } | undefined

  constructor(
    private readonly database: Database,
    private readonly objects: Objects,
    private readonly log: Log,
  ) {
    this.catalog = new BlobCatalog(database, (paths) => this.watchers.tell(paths))
  }

  async describe(path: string): Promise<BlobEntry | undefined> {
    const row = this.#find(path)
    return row && entryOf(row)
  }

  async read(path: string, range?: ByteRange): Promise<Readable | undefined> {
    const row = this.#find(path)
    if (!row) return undefined
    const { object, size } = row
    const { start = 0, end = size - 1 } = range ?? {}
    const part = (bytes: Buffer) => Readable.from([bytes.subarray(start, end + 1)])
    if (object === null || start >= size) return part(this.catalog.bytesOf(path))

    const cached = this.#themeFiles.get(object)
    if (cached) return part(cached)
    const isCached = path.startsWith('themes/') && size <= THEME_CACHE.bytesEach
    const asked = isCached || !range ? undefined : { start, end: Math.min(end, size - 1) }
    const stream = await this.objects.get(object, asked)
    if (!stream) this.log.error({ path, object }, `A file is missing from ${this.objects.location}`)
    if (!stream || !isCached) return stream
    const bytes = await buffer(stream)
    this.#themeFiles.set(object, bytes)
    return part(bytes)
  }

  localFileOf(): undefined {
    return undefined
  }

  async write(path: string, content: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
    checkBlobPath(path)
    const chunks = content instanceof Uint8Array ? [content] : content
    const blob = await prepareBlob(this.database, this.objects, path, chunks)
    await this.#replace(isAnyOf('path', [path]), [blob])
  }

  remove(path: string): Promise<void> {
    return this.replaceFolder(path, [])
  }

  async *list(path: string): AsyncIterable<BlobEntry> {
    if (isBlobPath(path)) for (const row of this.catalog.atOrBelow(path)) yield entryOf(row)
  }

  async namesIn(path: string): Promise<string[]> {
    return this.catalog.namesIn(path)
  }

  folder(root: string): BlobFolder {
    const inside = ({ path, ...entry }: BlobEntry) => {
      const inner = path.slice(root.length + 1)
      return { ...entry, path: inner, realPath: inner }
    }
    const list = (path: string) => this.list(path === '' ? root : `${root}/${path}`)
    return {
      describe: async (path) => {
        const entry = isFolderPath(path) ? await this.describe(`${root}/${path}`) : undefined
        return entry && inside(entry)
      },
      read: async (path, range) =>
        isFolderPath(path) ? this.read(`${root}/${path}`, range) : undefined,
      async *list(path) {
        for await (const entry of list(path)) if (entry.path !== root) yield inside(entry)
      },
    }
  }

  async replaceFolder(path: string, files: FolderFile[]): Promise<void> {
    checkBlobPath(path)
    checkFolderPaths(files)
    const blobs: NewBlob[] = []
    await inParallel(files, async (file) => {
      blobs.push(
        await prepareBlob(this.database, this.objects, `${path}/${file.path}`, file.read()),
      )
    })
    await this.#replace(isAtOrBelow(path), blobs)
  }

  removeFolder(path: string): Promise<void> {
    return this.remove(path)
  }

  /** A transaction leaves nothing half done. */
  recover(): Promise<void> {
    return Promise.resolve()
  }

  watch(path: string, onBatch: OnBatch) {
    return this.watchers.add(path, onBatch)
  }

  exclusively<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    const caughtUp = async () => {
      await this.catalog.catchUpTo((await readHeads(this.database)).blobs)
      return work()
    }
    return this.#turns.run(name, () => this.#locks(() => withLock(this.database, name, caughtUp)))
  }

  /** Anyone may ask for the site's health, and a store may charge for each request. */
  probe(): Promise<void> {
    const at = performance.now()
    if (!this.#probe || at - this.#probe.at > PROBE_MEMORY_MS) {
      this.#probe = { at, result: this.objects.probe() }
    }
    return this.#probe.result
  }

  #find(path: string): Listed | undefined {
    return isBlobPath(path) ? this.catalog.find(path) : undefined
  }

  async #replace(replaced: RawBuilder<boolean>, blobs: NewBlob[]): Promise<void> {
    await this.catalog.catchUpTo(await replaceBlobs(this.database, replaced, blobs))
  }
}
