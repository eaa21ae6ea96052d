import type { Readable } from 'node:stream'
import type { BlobEntry, Blobs, BlobWatcher, OnBatch } from '../blobs/blobs.js'
import { type Content, digestOfChunks } from './content.js'
import { FileNotFoundError } from './errors.js'
import { FOLDERS, isMediaPath, ownerOf } from './names.js'

const ROOT = 'uploads'

const blobPathOf = (path: string) => (path === '' ? ROOT : `${ROOT}/${path}`)

/** Tells one version of a file from the next. */
export const stampOf = ({ size, modifiedAt }: Omit<BlobEntry, 'path'>): string =>
  `${size}-${modifiedAt.getTime()}`

/** The uploads in the blob store, by their paths below `uploads/`. */
export class UploadsFolder {
  constructor(private readonly blobs: Blobs) {}

  /** Undefined also for a link that leads out of the folder, or to what is never served. */
  async describe(path: string): Promise<BlobEntry | undefined> {
    const { folder, inner } = this.#locate(path)
    const entry = await folder.describe(inner)
    if (!entry) return undefined
    const isDisguised =
      entry.realPath !== inner && isMediaPath(path) && !isMediaPath(entry.realPath)
    // A folder may round times differently from `list`, and stamps from the two are compared.
    const stored = isDisguised ? undefined : await this.blobs.describe(blobPathOf(path))
    return stored && { ...stored, path }
  }

  /** Whether anything is at a path, even a link that `describe` does not follow. */
  async has(path: string): Promise<boolean> {
    return (await this.blobs.describe(blobPathOf(path))) !== undefined
  }

  /** Reading throws if the file has gone or shrunk since it was described. */
  contentOf({ path, size }: Pick<BlobEntry, 'path' | 'size'>): Content {
    const { folder, inner } = this.#locate(path)
    return {
      size,
      file: this.blobs.localFileOf(blobPathOf(path)),
      async *stream(range) {
        const chunks: AsyncIterable<Buffer> | undefined = await folder.read(inner, range)
        let missing = range.end - range.start + 1
        for await (const chunk of chunks ?? []) {
          missing -= chunk.length
          yield chunk
        }
        if (missing > 0) throw new FileNotFoundError()
      },
    }
  }

  /** The media files and sidecars at or below a path. The empty path is the folder itself. */
  async *list(path: string): AsyncGenerator<BlobEntry> {
    for await (const entry of this.blobs.list(blobPathOf(path))) {
      const found = entry.path.slice(ROOT.length + 1)
      if (found !== '' && isMediaPath(ownerOf(found))) yield { ...entry, path: found }
    }
  }

  write(path: string, content: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
    return this.blobs.write(blobPathOf(path), content)
  }

  /** Copies a file, if it is there, to any path among the blobs. */
  copyOut(path: string, blobPath: string): Promise<void> {
    const { folder, inner } = this.#locate(path)
    return this.#copy(blobPathOf(path), blobPath, () => folder.read(inner))
  }

  copyIn(blobPath: string, path: string): Promise<void> {
    return this.#copy(blobPath, blobPathOf(path), () => this.blobs.read(blobPath))
  }

  async #copy(from: string, to: string, read: () => Promise<Readable | undefined>): Promise<void> {
    if (await this.blobs.link?.(from, to)) return
    const content = await read()
    if (content) await this.blobs.write(to, content).finally(() => content.destroy())
  }

  /** Whether the blob at any path has the bytes of a file. Undefined if there is no such blob. */
  async isCopyOf(blobPath: string, path: string): Promise<boolean | undefined> {
    const copy = await this.blobs.describe(blobPath)
    if (!copy) return undefined
    if ((await this.describe(path))?.size !== copy.size) return false
    const digestAt = async (at: string) => digestOfChunks((await this.blobs.read(at)) ?? [])
    return (await digestAt(blobPath)) === (await digestAt(blobPathOf(path)))
  }

  /** Clears away the files that a crash left half written. */
  recover(): Promise<void> {
    return this.blobs.recover(ROOT)
  }

  remove(path: string): Promise<void> {
    return this.blobs.remove(blobPathOf(path))
  }

  exclusively<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    return this.blobs.exclusively(blobPathOf(name), work)
  }

  watch(onBatch: OnBatch, onBlind: (error: unknown) => void): BlobWatcher {
    return this.blobs.watch(ROOT, onBatch, onBlind)
  }

  /** Each of the two usual folders may itself be a link, to a larger disk for instance. */
  #locate(path: string) {
    const top = Object.values(FOLDERS).find((name) => path.startsWith(`${name}/`))
    const inner = top === undefined ? path : path.slice(top.length + 1)
    return { folder: this.blobs.folder(blobPathOf(top ?? '')), inner }
  }
}
