import fp from 'fastify-plugin'
import { Sessions } from '../lib/accounts/sessions.js'
import { startSweeping } from '../lib/state/sweeper.js'

declare module 'fastify' {
  interface FastifyInstance {
    sessions: Sessions
  }
}

export default fp(
  async (app) => {
    const sessions = new Sessions(app.database, app.config.sessionHours)
    app.decorate('sessions', sessions)

    const stopSweeping = await startSweeping(
      () => sessions.sweep(),
      (err) => app.log.error({ err }, 'Expired sessions could not be removed'),
    )
    app.addHook('onClose', stopSweeping)
  },
  { name: 'sessions', dependencies: ['config', 'database'], fastify: '5.x' },
)
