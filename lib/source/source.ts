import createError from '@fastify/error'
import { diskFaultOf } from '../disk/faults.js'
import { describeSize } from '../sizes.js'

/** Paths are relative to the source's root and use `/`. The empty path is the root. */
export interface SourceEntry {
  path: string
  /** Changes whenever the bytes may have, and is cheap to learn. */
  version: string
}

export interface SourceFile extends SourceEntry {
  bytes: Buffer
}

export interface SourceChange {
  path: string
  /** Null removes the file. */
  bytes: Buffer | null
  /** The digest of the file that this replaces, or null if there must be none. */
  replaces: string | null
}

/** Hears, during a turn, that something at or below each path may have changed. */
export type Follower = (paths: string[]) => Promise<void>

export interface CommitOptions {
  /** The changes have nothing to do with each other, so a crash may leave only some of them. */
  isEachAlone?: boolean
}

export interface SourceTurn {
  /** Has the followers see these paths as they are now, whether or not a change was reported. */
  refresh(paths: string[]): Promise<void>
}

/** What only the holder of the write lock may do. */
export interface SourceWriter extends SourceTurn {
  /** Stores all the changes or none, durably, and waits for the followers. */
  commit(changes: SourceChange[], options?: CommitOptions): Promise<void>
}

/**
 * The source of truth for documents, settings and the menu. It is read and written in turns, of
 * which a process has one at a time. They are not re-entrant.
 */
export interface Source {
  /** If not, each change was made by some Aerie, which has also recorded it. */
  readonly isEditedByHand: boolean
  /** Throws `UnreadableFileError` for a file that is there and cannot be had. */
  read(path: string): Promise<SourceFile | undefined>
  /** Says what `read` will be asked for next, in order, so that it can be fetched together. */
  expect?(paths: string[]): void
  /** The files at or below a path, in no order, without dot files. */
  list(path: string): AsyncIterable<SourceEntry>
  /** A turn for reading. Other nodes go on writing, and it needs the store only if it reads. */
  steadily<Result>(work: (turn: SourceTurn) => Promise<Result>): Promise<Result>
  /** A turn as the only writer anywhere, once the followers have caught up. */
  exclusively<Result>(work: (writer: SourceWriter) => Promise<Result>): Promise<Result>
  /** Followers are called in the order that they were added. */
  follow(follower: Follower): void
  /** Throws if the store is out of reach. */
  probe(): Promise<void>
  /** Lets running writes finish, and reports no more changes. */
  close(): Promise<void>
}

/** Where the source's root is, as people see it in the site folder. */
export const DATA_FOLDER = 'content/data'

/** Aether's accounts, which a site that has none imports. */
export const AETHER_USERS = 'users.json'

export const sitePathOf = (path: string): string => `${DATA_FOLDER}/${path}`

/** Whether a change reported for `reported` can have touched `path`. */
export function covers(reported: string, path: string): boolean {
  return reported === '' || reported === path || path.startsWith(`${reported}/`)
}

export const UnreadableFileError = createError<[reason: string]>(
  'AERIE_UNREADABLE_FILE',
  'The file %s.',
  409,
)

export const tooLarge = (maxBytes: number): Error =>
  new UnreadableFileError(`is larger than the limit of ${describeSize(maxBytes)}`)

export const READ_ONLY = 'This source was opened for reading only'

const NotShownError = createError<[reason: string]>(
  'AERIE_NOT_SHOWN_YET',
  'The change is saved, but does not show yet%s.',
  503,
)

export function storedButNotShown(cause: unknown): never {
  const fault = diskFaultOf(cause)
  throw Object.assign(new NotShownError(fault ? `, because ${fault}` : ''), { cause })
}

export const SourceChangedError = createError<[file: string]>(
  'AERIE_FILE_CHANGED',
  '%s was changed on disk during the save, so nothing was written. Try again.',
  409,
)
