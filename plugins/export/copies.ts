import { createReadStream } from 'node:fs'
import type { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import type { FastifyInstance } from 'fastify'
import { UPLOADS } from '../../lib/addresses.js'
import { assetRebaser } from '../../lib/html-urls.js'
import { parseCopyAddress } from '../../lib/media/copies/addresses.js'
import type { MediaFile } from '../../schemas/media.js'

/** A file of the export that is not rendered. */
export interface PlannedCopy {
  file: string
  /** Changes whenever the bytes may have. */
  origin: string
  /** Undefined if the file has gone meanwhile. */
  open(): Promise<Readable | Buffer | undefined>
}

const versionOf = ({ size, modifiedAt }: MediaFile) => `${size} ${modifiedAt}`

export async function planThemeAssets(
  app: FastifyInstance,
  basePath: string,
): Promise<PlannedCopy[]> {
  const { name, path: folder, location } = app.themes.active()
  const copies: PlannedCopy[] = []
  for await (const { path, size, modifiedAt } of app.themes.publicFiles(name)) {
    if (!path.startsWith('assets/')) continue
    const rebase = assetRebaser(path, basePath)
    copies.push({
      file: `${folder}/${path}`,
      origin: [location, size, modifiedAt.getTime(), basePath].join(' '),
      async open() {
        const stream = await app.themes.readPublicFile(name, path)
        return stream && rebase ? rebase(await buffer(stream)) : stream
      },
    })
  }
  return copies.sort((a, b) => (a.file < b.file ? -1 : 1))
}

export function planUploads({ mediaStore, images }: FastifyInstance): PlannedCopy[] {
  return Array.from(mediaStore.all(), (upload) => ({
    file: (UPLOADS + upload.url).slice(1),
    origin: versionOf(upload),
    open: () => images.readServed(upload.url),
  }))
}

/** `addresses` are the resized images that pages show. */
export function planResizedImages(
  { mediaStore, images, config }: FastifyInstance,
  addresses: Set<string>,
) {
  return [...addresses].sort().flatMap((address): PlannedCopy | [] => {
    const original = mediaStore.findByUrl(parseCopyAddress(address)?.url ?? '')
    if (!original) return []
    return {
      file: address.slice(1),
      origin: `${versionOf(original)} ${config.images.widths.join()}`,
      async open() {
        const file = await images.fileOf(address)
        return file === undefined ? undefined : createReadStream(file)
      },
    }
  })
}
