import { type BigIntStats, type Dir, opendirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { hasCode } from '../errors.js'
import { isMissing } from './missing.js'

export interface Found {
  /** Relative to the root, with `/`. */
  path: string
  stats: BigIntStats
}

/** What is at a path, following links. A broken or circular link is nothing. */
export function statOf(file: string): BigIntStats | undefined {
  try {
    return statSync(file, { bigint: true, throwIfNoEntry: false })
  } catch (error) {
    if (isMissing(error) || hasCode(error, 'ELOOP', 'ENAMETOOLONG')) return undefined
    throw error
  }
}

export const below = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name)

export const isClutter = (name: string): boolean => name.startsWith('.') || name === 'node_modules'

interface WalkOptions {
  /** Leaves out the files that are not links. */
  skipPlainFiles?: boolean
  /** Hears of each dot file, dot folder and `node_modules`. */
  onClutter?: (path: string) => void
  /** Hears of a name that is not UTF-8, and so cannot be opened. */
  onMisnamed?: (path: string) => void
  /** Hears of a folder that may not be read. The walk goes on without it. */
  onDenied?: (path: string) => void
}

/**
 * Everything at or below `path`, a folder before what it holds, without dot files or packages.
 * Synchronous calls are several times cheaper here than the thread pool; callers pause as they go.
 */
export function* walk(
  root: string,
  path: string,
  options: WalkOptions = {},
  ancestors: string[] = [],
): Generator<Found> {
  let folder: Dir | undefined
  try {
    const stats = statOf(join(root, path))
    if (stats?.isFile()) yield { path, stats }
    if (!stats && ancestors.length > 0 && path.includes('\uFFFD')) options.onMisnamed?.(path)
    if (!stats?.isDirectory()) return
    // A link can lead back to a folder that we are already in.
    const identity = `${stats.dev}:${stats.ino}`
    if (ancestors.includes(identity)) return
    yield { path, stats }

    const location = join(root, path)
    folder = opendirSync(location, { bufferSize: 256 })
    const visited = [...ancestors, identity]
    for (let entry = folder.readSync(); entry; entry = folder.readSync()) {
      if (isClutter(entry.name)) {
        options.onClutter?.(below(path, entry.name))
        continue
      }
      if (options.skipPlainFiles && entry.isFile()) continue
      const inner = below(path, entry.name)
      const plain = entry.isFile() ? plainFileAt(`${location}/${entry.name}`) : undefined
      if (plain) yield { path: inner, stats: plain }
      else yield* walk(root, inner, options, visited)
    }
  } catch (error) {
    if (hasCode(error, 'EACCES', 'EPERM')) options.onDenied?.(path)
    else if (!isMissing(error)) throw error
  } finally {
    folder?.closeSync()
  }
}

/** The short way for most entries. Whatever is unusual about one shows on the long way. */
function plainFileAt(file: string): BigIntStats | undefined {
  try {
    const stats = statSync(file, { bigint: true })
    return stats.isFile() ? stats : undefined
  } catch {
    return undefined
  }
}
