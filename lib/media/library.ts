import { posix } from 'node:path'
import type { MediaChanges, MediaFile } from '../../schemas/media.js'
import { InvalidDataError, isForCaller, StoreAwayError } from '../errors.js'
import type { Hooks } from '../hooks.js'
import type { Upload } from '../http/upload.js'
import { describeSize } from '../sizes.js'
import type { MediaCatalog } from './catalog.js'
import { type Content, digestOfChunks, whole } from './content.js'
import { type IndexedEntry, toMediaFile } from './entry.js'
import { because, DamagedSidecarError, FileNotFoundError } from './errors.js'
import { accept, type Accepted, firstSidecar, type IncomingFile } from './intake.js'
import { mediaTypeOf, newPathFor, SIDECAR_SUFFIX, sitePathOf } from './names.js'
import type { Originals } from './originals.js'
import type { Pairs } from './pairs.js'
import { encodeSidecar, MAX_SIDECAR_BYTES } from './sidecar.js'
import type { UploadsFolder } from './uploads-folder.js'

const UPLOAD_FILTER = 'media_upload'

export interface LibraryParts {
  catalog: MediaCatalog
  folder: UploadsFolder
  originals: Originals
  hooks: Hooks
  pairs: Pairs
  maxMegapixels: number
}

export interface Added {
  file: MediaFile
  /** False if `dedupe` found the bytes already stored. */
  isNew: boolean
}

/** Where among the blobs a removed file is to be kept. `before` hears its path first. */
export interface Keeping {
  folder: string
  before: (path: string) => Promise<unknown>
}

const keptIn = (folder: string) => ({ file: `${folder}/file`, sidecar: `${folder}/sidecar` })

/** The changes that Aerie itself makes to the uploads. */
export class MediaLibrary {
  constructor(private readonly parts: LibraryParts) {}

  async add({ file, name, fields }: Upload): Promise<Added> {
    const upload = await this.#screen({ tempPath: file, originalFilename: name })
    const content = await this.parts.originals.withoutPosition(upload.content)
    const store = async () => ({ file: await this.#store(upload, content, fields), isNew: true })
    if (fields.get('dedupe') !== 'true') return store()

    const digest = await digestOfChunks(whole(content))
    return this.parts.folder.exclusively(digest, async () => {
      // A photo that was copied in by hand still has the size that it had with its position.
      const twin = await this.#findTwin(digest, new Set([content.size, upload.content.size]))
      return twin ? { file: toMediaFile(twin), isNew: false } : store()
    })
  }

  async update(id: string, { alt, caption }: MediaChanges): Promise<MediaFile> {
    const { catalog, folder } = this.parts
    const entry = this.#entryOf(id)
    const { path } = entry
    const changes = { ...(alt !== undefined && { alt }), ...(caption !== undefined && { caption }) }
    const updated = await this.#changeExisting(path, async () => {
      const { fields, damage } = await catalog.sidecarOf(path)
      if (damage) throw new DamagedSidecarError(sitePathOf(path + SIDECAR_SUFFIX), damage)
      if (Object.entries(changes).every(([name, value]) => fields[name] === value)) return

      const createdAt = fields.createdAt ?? toMediaFile(entry).createdAt
      const updatedAt = new Date().toISOString()
      const sidecar = encodeSidecar({ ...fields, ...changes, createdAt, updatedAt })
      if (sidecar.length > MAX_SIDECAR_BYTES) {
        const limit = describeSize(MAX_SIDECAR_BYTES)
        throw because(new InvalidDataError(), `The texts of a file may have at most ${limit}.`)
      }
      await folder.write(path + SIDECAR_SUFFIX, sidecar)
    })
    if (!updated) throw new FileNotFoundError()
    return toMediaFile(updated)
  }

  async remove(id: string, keeping?: Keeping): Promise<void> {
    const { folder } = this.parts
    const { path } = this.#entryOf(id)
    await this.#changeExisting(path, async () => {
      if (keeping) {
        await keeping.before(path)
        await folder.copyOut(path + SIDECAR_SUFFIX, keptIn(keeping.folder).sidecar)
        await folder.copyOut(path, keptIn(keeping.folder).file)
      }
      await this.parts.pairs.remove(path)
    })
  }

  /** Undoes a removal that kept its copies in `kept`. The file gets a new name if its own is taken. */
  async putBack(former: string, kept: string): Promise<MediaFile> {
    const { folder } = this.parts
    const isTaken = await folder.has(former)
    const path = isTaken ? newPathFor(posix.basename(former), mediaTypeOf(former)) : former
    const entry = await this.parts.pairs.create(path, async () => {
      await folder.copyIn(keptIn(kept).sidecar, path + SIDECAR_SUFFIX)
      await folder.copyIn(keptIn(kept).file, path)
    })
    return toMediaFile(entry)
  }

  /** Whether `kept` holds a file, and anything that is not at its former path too. */
  async needsKeeping(former: string, kept: string): Promise<boolean> {
    const { folder } = this.parts
    const isInPlace = await folder.isCopyOf(keptIn(kept).file, former)
    if (isInPlace !== true) return isInPlace === false
    return (await folder.isCopyOf(keptIn(kept).sidecar, former + SIDECAR_SUFFIX)) === false
  }

  #changeExisting(path: string, work: () => Promise<void>) {
    const { catalog, folder } = this.parts
    return folder.exclusively(path, () =>
      catalog.change(path, async () => {
        if (!(await folder.describe(path))) throw new FileNotFoundError()
        await work()
      }),
    )
  }

  #entryOf(id: string): IndexedEntry {
    const entry = this.parts.catalog.index.byId(id)
    if (!entry) throw new FileNotFoundError()
    return entry
  }

  /** The rules, the site's filters, and the rules again, since a filter may change the file. */
  async #screen(incoming: IncomingFile): Promise<Accepted> {
    const { hooks, maxMegapixels } = this.parts
    const upload = await accept(incoming, maxMegapixels)
    if (!hooks.hasFilter(UPLOAD_FILTER)) return upload
    const offered = { ...incoming, type: upload.type }
    const filtered = await hooks.applyFilters<typeof offered | undefined>(UPLOAD_FILTER, offered)
    return accept({ ...incoming, ...filtered }, maxMegapixels)
  }

  async #store(upload: Accepted, content: Content, form: Upload['fields']): Promise<MediaFile> {
    const { folder, originals } = this.parts
    const path = newPathFor(upload.originalFilename, upload.type)
    const entry = await this.parts.pairs.create(path, async () => {
      await folder.write(path + SIDECAR_SUFFIX, encodeSidecar(firstSidecar(upload, form)))
      await folder.write(path, whole(content))
    })
    originals.markClean(entry)
    return toMediaFile(entry)
  }

  async #findTwin(digest: string, sizes: Set<number>): Promise<IndexedEntry | undefined> {
    const { catalog, originals } = this.parts
    await catalog.catchUp()
    for (const entry of [...sizes].flatMap((size) => catalog.index.ofSize(size))) {
      try {
        if ((await originals.digestOf(entry)) === digest) return entry
      } catch (error) {
        // A file that has just gone, or that cannot be served, is no twin.
        if (!isForCaller(error) || error instanceof StoreAwayError) throw error
      }
    }
    return undefined
  }
}
