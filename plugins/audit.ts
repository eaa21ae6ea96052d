import type { FastifyRequest } from 'fastify'
import fp from 'fastify-plugin'
import { searchEvents } from '../lib/events/audit-search.js'
import { trimEvents } from '../lib/events/retention.js'
import { startSweeping } from '../lib/state/sweeper.js'
import type { AuditQuery } from '../schemas/audit.js'
import type { EventType, SiteEvent } from '../schemas/event.js'
import type { JsonObject } from '../schemas/json.js'
import type { Page } from '../schemas/page.js'
import { actorOf } from './access.js'

export interface Audit {
  /** Notes what the caller has done. A failure to store that is logged, and never thrown. */
  note(request: FastifyRequest, type: EventType, subject: JsonObject): Promise<void>
  search(query: AuditQuery): Promise<Page<SiteEvent>>
}

declare module 'fastify' {
  interface FastifyInstance {
    audit: Audit
  }
}

export default fp(
  async (app) => {
    const { database, events, config } = app
    app.decorate('audit', {
      note: (request, type, subject) => events.report({ type, actor: actorOf(request), subject }),
      search: (query) => searchEvents(database, query),
    } satisfies Audit)

    const stopSweeping = await startSweeping(
      () => trimEvents(database, config.auditDays),
      (err) => app.log.error({ err }, 'Old events could not be removed'),
    )
    app.addHook('onClose', stopSweeping)
  },
  { name: 'audit', dependencies: ['config', 'database', 'events', 'access'], fastify: '5.x' },
)
