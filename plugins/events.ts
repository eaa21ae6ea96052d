import fp from 'fastify-plugin'
import { EventLog } from '../lib/events/event-log.js'

declare module 'fastify' {
  interface FastifyInstance {
    events: EventLog
  }
}

export default fp(
  async (app) => {
    app.decorate('events', new EventLog(app.database))
  },
  { name: 'events', dependencies: ['database'], fastify: '5.x' },
)
