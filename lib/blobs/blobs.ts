import type { Readable } from 'node:stream'

/** Paths use `/` and start with `uploads/`, `themes/`, `collections/` or `trash/`. */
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

export interface FolderEntry extends BlobEntry {
  /** The file's own path, which differs from `path` where a link leads to it. */
  realPath: string
}

/**
 * One folder, for reading, with paths relative to it. It holds no dot files, no `node_modules`,
 * and nothing that a link brings in from outside.
 */
export interface BlobFolder {
  describe(path: string): Promise<FolderEntry | undefined>
  read(path: string, range?: ByteRange): Promise<Readable | undefined>
  /** The files at or below a path, in no order. The empty path is the folder itself. */
  list(path: string): AsyncIterable<FolderEntry>
}

/** A file of a folder that is written whole. `path` is relative to that folder. */
export interface FolderFile {
  path: string
  read(): AsyncIterable<Uint8Array>
}

/** Told when there is something to take. A request may wait for the promise, which never rejects. */
export type OnBatch = () => Promise<void> | undefined

export interface BlobWatcher {
  readonly hasChanges: boolean
  /** The paths that changed since the last call, relative to what is watched. */
  take(): string[]
  close(): void
}

/** The store for uploads, deleted uploads, installed themes and collection declarations. */
export interface Blobs {
  describe(path: string): Promise<BlobEntry | undefined>
  read(path: string, range?: ByteRange): Promise<Readable | undefined>
  /** Where a blob is on this machine's disk. Undefined for a store that is elsewhere. */
  localFileOf(path: string): string | undefined
  /** Stores all of `content`, durably, or nothing. */
  write(path: string, content: Uint8Array | AsyncIterable<Uint8Array>): Promise<void>
  /** Copies a blob to a free path without taking any room. False if this one needs a real copy. */
  link?(from: string, to: string): Promise<boolean>
  /** Removes what is at or below a path. */
  remove(path: string): Promise<void>
  /** The files at or below a path, in no order, without dot files. */
  list(path: string): AsyncIterable<BlobEntry>

  /** The names directly below a path, of files and folders alike, without dot files. */
  namesIn(path: string): Promise<string[]>
  folder(path: string): BlobFolder
  /** Makes these files the folder's whole content. A reader, or a crash, finds all or none. */
  replaceFolder(path: string, files: FolderFile[]): Promise<void>
  /** Removes a folder so that a reader, or a crash, never finds a part of it. */
  removeFolder(path: string): Promise<void>
  /** Clears up after a crash: writes at any depth below a path, and folders directly below it. */
  recover(path: string): Promise<void>
  /** `onBlind` is told if changes will show late. */
  watch(path: string, onBatch: OnBatch, onBlind: (error: unknown) => void): BlobWatcher
  /** Runs `work` on the blobs as they are, while no node runs other work of that name. Do not nest. */
  exclusively<Result>(name: string, work: () => Promise<Result>): Promise<Result>
  /** Throws if the store is out of reach. */
  probe(): Promise<void>
}

/** Whether a path stays inside the store and names nothing hidden. */
export function isBlobPath(path: string): boolean {
  return /^(uploads|themes|collections|trash)(\/[^./\\\0][^/\\\0]*)*$/.test(path)
}

/** Whether a path is one that a `BlobFolder` can hold. */
export function isFolderPath(path: string): boolean {
  return path.split('/').every((name) => /^[^.\\\0][^\\\0]*$/.test(name) && name !== 'node_modules')
}

export function checkBlobPath(path: string): void {
  if (!isBlobPath(path)) throw new Error(`"${path}" is not a path inside uploads or themes`)
}

export function checkFolderPaths(files: FolderFile[]): void {
  const wrong = files.find(({ path }) => !isFolderPath(path))
  if (wrong) throw new Error(`"${wrong.path}" is not a path inside a folder`)
}
