import { join } from 'node:path'
import fp from 'fastify-plugin'
import { STATE_FILES } from '../lib/disk/state-folder.js'
import { WriteGate } from '../lib/disk/write-gate.js'
import { mebibytes } from '../lib/sizes.js'
import { openFileSource } from '../lib/source/file-source.js'
import { DATA_FOLDER, type Source } from '../lib/source/source.js'

declare module 'fastify' {
  interface FastifyInstance {
    source: Source
  }
}

export interface AccessMode {
  /** For commands that run beside a server: write nothing to the site, and watch nothing. */
  readOnly?: boolean
}

export default fp<AccessMode>(
  async (app, { readOnly = false }) => {
    const { dir, stateDir, limits } = app.config

    function openFiles(): Promise<Source> {
      const gate = readOnly ? undefined : new WriteGate(stateDir)
      app.addHook('onClose', async () => gate?.close())
      return openFileSource({
        root: join(dir, DATA_FOLDER),
        journal: readOnly ? undefined : join(stateDir, STATE_FILES.journal),
        gate,
        maxFileBytes: mebibytes(limits.bodyMb),
        log: app.log,
      })
    }

    const source = app.siteCluster?.source ?? (await openFiles())
    app.decorate('source', source)
    app.addHook('onClose', () => source.close())
  },
  { name: 'source', dependencies: ['config', 'cluster', 'own-folder'], fastify: '5.x' },
)
