import fp from 'fastify-plugin'
import { EventLog } from '../lib/events/event-log.js'
import type { Log } from '../lib/log.js'

declare module 'fastify' {
  interface FastifyInstance {
    events: EventLog
  }
}

interface EventsOptions {
  /** Who hears of an event that could not be stored. Default: the log. */
  log?: Pick<Log, 'error'>
}

export default fp<EventsOptions>(
  async (app, { log = app.log }) => {
    app.decorate('events', await EventLog.open(app.database, log))
  },
  { name: 'events', dependencies: ['database'], fastify: '5.x' },
)
