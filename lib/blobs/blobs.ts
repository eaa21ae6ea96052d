import type { Readable } from 'node:stream'

/** Paths use `/` and start with `uploads/` or `themes/`. */
export interface BlobEntry {
  path: string
  size: number
  modifiedAt: Date
}

/** Both ends are included, as in HTTP. */
export interface ByteRange {
  start: number
  end: number
}

/** The store for uploads and installed themes. */
export interface Blobs {
  describe(path: string): Promise<BlobEntry | undefined>
  read(path: string, range?: ByteRange): Promise<Readable | undefined>
  /** Stores all of `content`, durably, or nothing. */
  write(path: string, content: Uint8Array | AsyncIterable<Uint8Array>): Promise<void>
  /** Removes what is at or below a path. */
  remove(path: string): Promise<void>
  /** The files at or below a path, in no order, without dot files. */
  list(path: string): AsyncIterable<BlobEntry>
}

/** Whether a path stays inside the store and names nothing hidden. */
export function isBlobPath(path: string): boolean {
  return /^(uploads|themes)(\/[^./\\\0][^/\\\0]*)*$/.test(path)
}
