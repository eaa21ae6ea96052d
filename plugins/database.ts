import { join } from 'node:path'
import fp from 'fastify-plugin'
import { ensureStateFolder, STATE_FILES } from '../lib/disk/state-folder.js'
import { openStateFile } from '../lib/state/state-file.js'
import type { State } from '../lib/state/tables.js'

declare module 'fastify' {
  interface FastifyInstance {
    database: State
  }
}

export default fp(
  async (app) => {
    if (app.siteCluster) return void app.decorate('database', app.siteCluster.state)
    await ensureStateFolder(app.config.stateDir)
    const file = join(app.config.stateDir, STATE_FILES.database)
    const onRescue = () =>
      app.log.warn(
        `${file} was deleted, and has been written again. Set AERIE_STATE_DIR to a folder that lasts.`,
      )
    const database = await openStateFile(file, { onRescue })
    app.decorate('database', database)
    app.addHook('onClose', () => database.destroy())
  },
  { name: 'database', dependencies: ['config', 'cluster'], fastify: '5.x' },
)
