import { access, constants, open, readdir, rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { syncFolder, writeAtomically } from '../disk/durable.js'
import { unlessMissing } from '../disk/missing.js'
import { clearTemporaries, temporaryName } from '../disk/temporaries.js'
import { TreeWatcher } from '../disk/tree-watcher.js'
import { type Found, statOf, walk } from '../disk/walk.js'
import { KeyedLimit } from '../keyed-limit.js'
import { type BlobEntry, type Blobs, checkBlobPath, isBlobPath } from './blobs.js'
import { openDiskFolder } from './disk-folder.js'
import { recoverFolders, removeFolder, replaceFolder } from './folder-swap.js'
import { hardLink } from './hard-link.js'

const entryOf = ({ path, stats }: Found): BlobEntry => ({
  path,
  size: Number(stats.size),
  modifiedAt: stats.mtime,
})

/** Blobs as plain files in the site's `content` folder. The trash is kept out of git, in `stateDir`. */
export function createFileBlobs(contentDir: string, stateDir = contentDir): Blobs {
  const turns = new KeyedLimit(1)
  const rootOf = (path: string) => (/^trash(\/|$)/.test(path) ? stateDir : contentDir)

  function fileAt(path: string): string {
    checkBlobPath(path)
    return join(rootOf(path), path)
  }

  async function describe(path: string): Promise<BlobEntry | undefined> {
    const stats = isBlobPath(path) ? statOf(fileAt(path)) : undefined
    return stats?.isFile() ? entryOf({ path, stats }) : undefined
  }

  return {
    describe,
    localFileOf: fileAt,

    async read(path, range) {
      if (!(await describe(path))) return undefined
      return (await unlessMissing(open(fileAt(path))))?.createReadStream(range)
    },

    async write(path, content) {
      const file = fileAt(path)
      await writeAtomically(file, content, join(dirname(file), temporaryName()))
    },

    link: async (from, to) => hardLink(fileAt(from), fileAt(to)),

    async remove(path) {
      await rm(fileAt(path), { recursive: true, force: true })
      await unlessMissing(syncFolder(dirname(fileAt(path))))
    },

    async *list(path) {
      if (!isBlobPath(path)) return
      for (const found of walk(rootOf(path), path)) if (found.stats.isFile()) yield entryOf(found)
    },

    async namesIn(path) {
      const names = (await unlessMissing(readdir(fileAt(path)))) ?? []
      return names.filter((name) => isBlobPath(`${path}/${name}`))
    },

    folder: (path) => openDiskFolder(fileAt(path)),
    replaceFolder: async (path, files) => replaceFolder(fileAt(path), files),
    removeFolder: async (path) => removeFolder(fileAt(path)),

    async recover(path) {
      await recoverFolders(fileAt(path))
      await clearTemporaries(fileAt(path))
    },

    watch: (path, onBatch, onBlind) => new TreeWatcher(fileAt(path), () => void onBatch(), onBlind),
    exclusively: (name, work) => turns.run(name, work),
    probe: () => access(contentDir, constants.R_OK),
  }
}
