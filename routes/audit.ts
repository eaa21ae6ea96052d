import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { AuditQuery } from '../schemas/audit.js'
import { Failure } from '../schemas/envelope.js'
import { SiteEvent } from '../schemas/event.js'
import { Page } from '../schemas/page.js'

export const auditRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/',
    {
      config: { permission: 'audit:read' },
      schema: {
        operationId: 'listAuditEvents',
        summary: 'Who did what and when, newest first',
        querystring: AuditQuery,
        response: { 200: Page(SiteEvent), '4xx': Failure },
      },
    },
    async ({ query }) => ({ success: true as const, ...(await app.audit.search(query)) }),
  )
}
