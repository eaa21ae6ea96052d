import { join } from 'node:path'
import fp from 'fastify-plugin'
import { tryLock } from '../lib/disk/process-lock.js'
import { ensureStateFolder, STATE_FILES } from '../lib/disk/state-folder.js'
import { WriteGate } from '../lib/disk/write-gate.js'
import { mebibytes } from '../lib/sizes.js'
import { openFileSource } from '../lib/source/file-source.js'
import { DATA_FOLDER, type Source } from '../lib/source/source.js'

declare module 'fastify' {
  interface FastifyInstance {
    source: Source
  }
}

/** In the state folder, from the first time that a server ran. */
export const SERVER_LOCK = STATE_FILES.serverLock

export interface AccessMode {
  /** For commands that run beside a server: write nothing to the site, and watch nothing. */
  readOnly?: boolean
}

export default fp<AccessMode>(
  async (app, { readOnly = false }) => {
    const { dir, stateDir, limits } = app.config
    if (!readOnly) {
      await ensureStateFolder(stateDir)
      const unlock = tryLock(join(stateDir, SERVER_LOCK))
      if (!unlock) throw new Error(`Another Aerie is already serving ${dir}: stop it first.`)
      app.addHook('onClose', async () => unlock())
    }
    const gate = readOnly ? undefined : new WriteGate(stateDir)
    app.addHook('onClose', async () => gate?.close())

    const source = await openFileSource({
      root: join(dir, DATA_FOLDER),
      journal: readOnly ? undefined : join(stateDir, STATE_FILES.journal),
      gate,
      maxFileBytes: mebibytes(limits.bodyMb),
      log: app.log,
    })
    app.decorate('source', source)
    app.addHook('onClose', () => source.close())
  },
  { name: 'source', dependencies: ['config'], fastify: '5.x' },
)
