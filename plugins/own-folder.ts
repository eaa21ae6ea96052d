import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import fp from 'fastify-plugin'
import { tryLock } from '../lib/disk/process-lock.js'
import { ensureStateFolder, STATE_FILES } from '../lib/disk/state-folder.js'
import type { AccessMode } from './source.js'

declare module 'fastify' {
  interface FastifyInstance {
    /** Holds the `cache` and `incoming` folders. No other server uses it while this one runs. */
    ownFolder: string
  }
}

export default fp<AccessMode>(
  async (app, { readOnly = false }) => {
    const { dir, stateDir } = app.config

    async function claim(folder: string): Promise<boolean> {
      await mkdir(folder, { recursive: true })
      const unlock = tryLock(join(folder, STATE_FILES.serverLock))
      if (unlock) app.addHook('onClose', async () => unlock())
      return unlock !== undefined
    }

    /** Several nodes of a cluster may be started in one folder. */
    async function choose(): Promise<string> {
      await ensureStateFolder(stateDir)
      for (let number = 1; app.siteCluster; number++) {
        const folder = join(stateDir, 'cache', `node-${number}`)
        if (await claim(folder)) return folder
      }
      if (await claim(stateDir)) return stateDir
      throw new Error(`Another Aerie is already serving ${dir}: stop it first.`)
    }

    app.decorate('ownFolder', readOnly ? stateDir : await choose())
  },
  { name: 'own-folder', dependencies: ['config', 'cluster'], fastify: '5.x' },
)
