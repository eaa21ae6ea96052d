import { open, rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { makeFolderSynced, syncFolder, writeSynced } from '../../disk/durable.js'
import { unlessMissing } from '../../disk/missing.js'
import type { Objects } from './objects.js'

/** Objects on a volume that all nodes share. Nobody asks for a key before its file is whole. */
export function folderObjects(root: string): Objects {
  return {
    location: root,

    async put(key, content) {
      const file = join(root, key)
      await makeFolderSynced(dirname(file))
      await writeSynced(file, content)
      await syncFolder(dirname(file))
    },

    get: async (key, range) =>
      (await unlessMissing(open(join(root, key))))?.createReadStream(range),
    delete: (key) => rm(join(root, key), { force: true }),
    probe: () => Promise.resolve(),
    close: () => undefined,
  }
}
