import fp from 'fastify-plugin'
import { Lockouts } from '../lib/accounts/lockouts.js'
import { startSweeping } from '../lib/state/sweeper.js'

declare module 'fastify' {
  interface FastifyInstance {
    // Not `rateLimit`, which a host application may have from @fastify/rate-limit.
    lockouts: Lockouts
  }
}

export default fp(
  async (app) => {
    const lockouts = new Lockouts(app.database, app.config.lockout)
    app.decorate('lockouts', lockouts)

    const stopSweeping = await startSweeping(
      () => lockouts.sweep(),
      (err) => app.log.error({ err }, 'Expired lockouts could not be removed'),
    )
    app.addHook('onClose', stopSweeping)
  },
  { name: 'rate-limit', dependencies: ['config', 'database'], fastify: '5.x' },
)
