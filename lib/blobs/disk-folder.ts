import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { isAbsolute, join, relative, sep } from 'node:path'
import { isMissing, unlessMissing } from '../disk/missing.js'
import { below } from '../disk/walk.js'
import { hasCode } from '../errors.js'
import { timeSlices } from '../time-slices.js'
import { type BlobFolder, type FolderEntry, isFolderPath } from './blobs.js'

interface Resolved {
  file: string
  realPath: string
  stats: Stats
}

const entryOf = (path: string, { realPath, stats }: Resolved): FolderEntry => ({
  path,
  realPath,
  size: stats.size,
  modifiedAt: stats.mtime,
})

/** A folder on disk, which may itself be a link. `onStrayLink` hears of links that lead out. */
export function openDiskFolder(dir: string, onStrayLink?: (path: string) => void): BlobFolder {
  function resolve(path: string): Resolved | undefined {
    if (path !== '' && !isFolderPath(path)) return undefined
    try {
      const file = realpathSync.native(join(dir, path))
      const realPath = relative(realpathSync.native(dir), file).replaceAll(sep, '/')
      if (realPath === '' || (isFolderPath(realPath) && !isAbsolute(realPath))) {
        return { file, realPath, stats: statSync(file) }
      }
      onStrayLink?.(path)
    } catch (error) {
      if (!isMissing(error) && !hasCode(error, 'ELOOP', 'ENAMETOOLONG')) throw error
    }
    return undefined
  }

  /** Only a link needs resolving, which costs several times as much as a look at a plain file. */
  function resolveIn(parent: Resolved, entry: Dirent, path: string): Resolved | undefined {
    if (entry.isSymbolicLink()) return resolve(path)
    const file = join(parent.file, entry.name)
    const stats = isFolderPath(entry.name) && statSync(file, { throwIfNoEntry: false })
    return stats ? { file, realPath: below(parent.realPath, entry.name), stats } : undefined
  }

  function* filesAt(
    path: string,
    found?: Resolved,
    ancestors: string[] = [],
  ): Generator<FolderEntry> {
    if (found?.stats.isFile()) yield entryOf(path, found)
    // A link can lead back to a folder that we are already in.
    if (!found?.stats.isDirectory() || ancestors.includes(found.file)) return
    const visited = [...ancestors, found.file]
    try {
      for (const entry of readdirSync(found.file, { withFileTypes: true })) {
        const inner = below(path, entry.name)
        yield* filesAt(inner, resolveIn(found, entry, inner), visited)
      }
    } catch (error) {
      if (!isMissing(error)) throw error
    }
  }

  return {
    async describe(path) {
      const found = resolve(path)
      return found?.stats.isFile() ? entryOf(path, found) : undefined
    },

    async read(path, range) {
      const found = resolve(path)
      if (!found?.stats.isFile()) return undefined
      return (await unlessMissing(open(found.file)))?.createReadStream(range)
    },

    async *list(path) {
      const pause = timeSlices()
      for (const entry of filesAt(path, resolve(path))) {
        yield entry
        await pause()
      }
    },
  }
}
