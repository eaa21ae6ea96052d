import fp from 'fastify-plugin'
import { PendingEdits } from '../lib/history/pending-edits.js'
import { mebibytes } from '../lib/sizes.js'

declare module 'fastify' {
  interface FastifyInstance {
    pendingEdits: PendingEdits
  }
}

export default fp(
  async (app) => {
    const maxBytes = mebibytes(app.config.limits.bodyMb)
    app.decorate('pendingEdits', new PendingEdits(app.database, maxBytes))
  },
  { name: 'pending-edits', dependencies: ['config', 'database'], fastify: '5.x' },
)
