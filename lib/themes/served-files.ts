import { buffer } from 'node:stream/consumers'
import { LRUCache } from 'lru-cache'
import type { BlobEntry } from '../blobs/blobs.js'
import { assetRebaser } from '../html-urls.js'
import { ownBytes } from '../http/answer-cache.js'
import { compress, type Encoding } from '../http/compression.js'
import { isCompressible } from '../http/media-types.js'
import { SharedWork } from '../shared-work.js'
import { kibibytes, mebibytes } from '../sizes.js'
import type { OpenTheme } from './theme-files.js'

/** A smaller file fits a packet as it is, and a larger one is not taken into memory. */
const COMPRESSED_BYTES = { least: kibibytes(1), most: mebibytes(8) }
const KEPT_BYTES = mebibytes(16)

export const isWorthCompressing = ({ path, size }: BlobEntry): boolean =>
  isCompressible(path) && size >= COMPRESSED_BYTES.least && size <= COMPRESSED_BYTES.most

/** The files of themes that are not sent as they are stored: under a base path, or compressed. */
export class ServedFiles {
  readonly #work = new SharedWork<Buffer | undefined>()
  readonly #kept = new LRUCache<string, Buffer>({
    maxSize: KEPT_BYTES,
    sizeCalculation: (bytes, key) => bytes.length + key.length,
  })

  constructor(private readonly basePath: string) {}

  /** Undefined if the stored bytes will do, or if the file has gone. */
  async bytesOf({ theme, folder }: OpenTheme, file: BlobEntry, encoding?: Encoding) {
    const { path, size, modifiedAt } = file
    const rebase = assetRebaser(path, this.basePath)
    if (!rebase && !encoding) return undefined
    const key = [theme.name, path, size, modifiedAt.getTime(), encoding].join('\0')
    const make = async () => {
      const content = await folder.read(path)
      if (!content) return undefined
      const stored = await buffer(content)
      const plain = rebase?.(stored) ?? stored
      const bytes = ownBytes(encoding ? await compress(plain, encoding) : plain)
      this.#kept.set(key, bytes)
      return bytes
    }
    return this.#kept.get(key) ?? this.#work.run(key, make)
  }
}
