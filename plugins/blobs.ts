import { join } from 'node:path'
import fp from 'fastify-plugin'
import type { Blobs } from '../lib/blobs/blobs.js'
import { createFileBlobs } from '../lib/blobs/file-blobs.js'

declare module 'fastify' {
  interface FastifyInstance {
    blobs: Blobs
  }
}

export default fp(
  async (app) => {
    const { dir, stateDir } = app.config
    app.decorate('blobs', app.siteCluster?.blobs ?? createFileBlobs(join(dir, 'content'), stateDir))
  },
  { name: 'blobs', dependencies: ['config', 'cluster'], fastify: '5.x' },
)
