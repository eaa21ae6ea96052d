import { access, constants } from 'node:fs/promises'
import { join } from 'node:path'
import fp from 'fastify-plugin'
import { claimFolder } from '../lib/disk/folder-claim.js'
import { makeFolder } from '../lib/disk/folders.js'
import { tryLock } from '../lib/disk/process-lock.js'
import { ensureStateFolder, STATE_FILES } from '../lib/disk/state-folder.js'
import type { AccessMode } from './source.js'

declare module 'fastify' {
  interface FastifyInstance {
    /** Holds the `cache` and `incoming` folders. No other server uses it while this one runs. */
    ownFolder: string
  }
}

const isWritable = (folder: string) =>
  access(folder, constants.W_OK).then(
    () => true,
    () => false,
  )

export default fp<AccessMode>(
  async (app, { readOnly = false }) => {
    const { dir, stateDir } = app.config

    function keep(release: (() => void) | undefined): boolean {
      if (release) app.addHook('onClose', async () => release())
      return release !== undefined
    }

    async function lock(folder: string): Promise<boolean> {
      await makeFolder(folder)
      return keep(tryLock(join(folder, STATE_FILES.serverLock)))
    }

    /** Several nodes of a cluster may be started in one folder. */
    async function chooseForNode(): Promise<string> {
      for (let number = 1; ; number++) {
        const folder = join(stateDir, 'cache', `node-${number}`)
        if (await lock(folder)) return folder
      }
    }

    /** Servers with a state folder each may share content that none of them can write. */
    async function claimSite(): Promise<string> {
      const content = join(dir, 'content')
      if ((await isWritable(content)) && !keep(await claimFolder(content))) {
        throw new Error(`Another Aerie is already serving ${dir}: stop it first.`)
      }
      if (await lock(stateDir)) return stateDir
      throw new Error(`Another Aerie is already serving a site from ${stateDir}: stop it first.`)
    }

    if (readOnly) return void app.decorate('ownFolder', stateDir)
    await ensureStateFolder(stateDir)
    app.decorate('ownFolder', await (app.siteCluster ? chooseForNode() : claimSite()))
  },
  { name: 'own-folder', dependencies: ['config', 'cluster'], fastify: '5.x' },
)
