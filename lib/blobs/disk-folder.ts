import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { isAbsolute, join, relative, sep } from 'node:path'
import { isMissing, unlessMissing } from '../disk/missing.js'
import { below } from '../disk/walk.js'
import { hasCode } from '../errors.js'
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

  function* filesAt(path: string, ancestors: string[]): Generator<FolderEntry> {
    let names: string[]
    let found: Resolved | undefined
    try {
      found = resolve(path)
      if (found?.stats.isFile()) yield entryOf(path, found)
      // A link can lead back to a folder that we are already in.
      if (!found?.stats.isDirectory() || ancestors.includes(found.file)) return
      names = readdirSync(found.file)
    } catch (error) {
      if (isMissing(error)) return
      throw error
    }
    for (const name of names) yield* filesAt(below(path, name), [...ancestors, found.file])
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
      yield* filesAt(path, [])
    },
  }
}
