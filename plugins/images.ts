import { Readable } from 'node:stream'
import fp from 'fastify-plugin'
import { statOf } from '../lib/disk/walk.js'
import { whole } from '../lib/media/content.js'
import { parseCopyAddress, type Wish } from '../lib/media/copies/addresses.js'
import { CopyCache } from '../lib/media/copies/copy-cache.js'
import { type Copy, offeredCopies, recipeFor, resizable } from '../lib/media/copies/recipes.js'
import { fileTypeOf } from '../lib/media/file-types.js'
import { pixelsIn } from '../lib/media/sidecar.js'
import { stampOf } from '../lib/media/uploads-folder.js'
import type { AccessMode } from './source.js'

export interface ImageDescription {
  width?: number
  height?: number
  /** In WebP, ascending by width, and never wider than the original. Addresses are decoded. */
  copies: Copy[]
}

export interface Images {
  /** Cheap. Undefined for what is no stored image. */
  describe(url: string): ImageDescription | undefined
  /**
   * The file on local disk of a resized copy, made if need be. Undefined if the url names no
   * image that has copies. Throws if too many are waiting, or if this one cannot be made.
   */
  copyOf(url: string, wish: Wish): Promise<string | undefined>
  /** The same for an address in the path form, and waiting its turn however long the queue is. */
  fileOf(address: string): Promise<string | undefined>
  /** The bytes of any stored file, exactly as they are served. */
  readServed(url: string): Promise<Readable | undefined>
}

declare module 'fastify' {
  interface FastifyInstance {
    images: Images
  }
}

/** How often a copy is begun, for an original that keeps changing meanwhile. */
const ATTEMPTS = 3

export default fp<AccessMode>(
  async (app, { readOnly = false }) => {
    const { images, limits } = app.config
    const stateDir = app.ownFolder
    const { originals } = app.mediaStore
    const maxMegapixels = limits.imageMegapixels
    const rules = { widths: images.widths.toSorted((a, b) => a - b), maxMegapixels }
    const { concurrency } = images
    const cache = new CopyCache({ stateDir, concurrency, maxMegapixels, isGuest: readOnly })

    app.addHook('onClose', () => cache.close())
    if (!readOnly) await cache.recover()
    originals.onOutdated((path) => cache.removeCopiesOf(path))

    async function copyOf(url: string, wish: Wish, canWait = false) {
      for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        const entry = await originals.current(url)
        const image = entry && resizable(entry)
        if (!image) return undefined
        const isCurrent = async () => {
          const now = await originals.current(url)
          return now !== undefined && stampOf(now) === stampOf(entry)
        }
        const source = { entry, content: originals.stored(entry), isCurrent }
        const file = await cache.fileFor(source, recipeFor(image, wish, rules), canWait)
        if (statOf(file)) return file
      }
      return undefined
    }

    app.decorate('images', {
      copyOf,

      describe(url) {
        const entry = fileTypeOf(url)?.type === 'image' ? originals.known(url) : undefined
        if (!entry) return undefined
        const width = entry.image?.width ?? pixelsIn(entry.fields.width)
        const height = entry.image?.height ?? pixelsIn(entry.fields.height)
        return { width, height, copies: offeredCopies(entry, rules) }
      },

      async fileOf(address) {
        const named = parseCopyAddress(address)
        return named && copyOf(named.url, named.wish, true)
      },

      async readServed(url) {
        const entry = await originals.current(url)
        return entry && Readable.from(whole(await originals.served(entry)), { objectMode: false })
      },
    } satisfies Images)
  },
  { name: 'images', dependencies: ['config', 'own-folder', 'media-store'], fastify: '5.x' },
)
