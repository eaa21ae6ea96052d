import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { toUrlPath } from '../lib/addresses.js'
import { PAGES } from '../lib/collections.js'
import { toSummary } from '../lib/management/summary.js'
import { planMove, refuseUnconfirmed } from '../lib/page-tree/move.js'
import { inSiblingOrder } from '../lib/page-tree/navigation.js'
import { findParent, isCustom, linkTo, traceStored } from '../lib/page-tree/stored-pages.js'
import { actorOf } from '../plugins/access.js'
import { CHECKS_VERSION } from '../schemas/document.js'
import { Data, Failure, IdParams } from '../schemas/envelope.js'
import { MoveReport, PageMove, PlacedPage } from '../schemas/page-tree.js'
import { announce } from './documents/saving.js'
import { ifUnchanged } from './documents/versions.js'

export const pageTreeRoutes: FastifyPluginAsyncTypebox = async (app) => {
  const { documents } = app
  const { basePath } = app.config

  app.get(
    '/page-tree',
    {
      config: { permission: 'content:read' },
      schema: {
        operationId: 'listPlacedPages',
        summary: 'Every custom page with its parent, in sibling order, drafts and orphans included',
        response: { 200: Data(Type.Array(PlacedPage)), '4xx': Failure },
      },
    },
    async () => {
      const pending = new Set(await app.pendingEdits.documentIds())
      const [{ index }, now] = [documents, Date.now()]
      const all = index.list({
        collection: PAGES,
        audience: 'editors',
        filters: [],
        sort: [],
        offset: 0,
      })
      const links = all.documents.filter(isCustom).map((page) => ({ ...linkTo(page), page }))
      const data = inSiblingOrder(links).map(({ page, time }) => {
        const ancestry = page.address === null ? traceStored(index, page) : undefined
        return {
          ...toSummary(page, { basePath, hasPending: pending.has(page.id) }),
          parent: findParent(index, page)?.id ?? null,
          fault: ancestry && 'fault' in ancestry ? ancestry.fault : null,
          hasFixedDate: time > now,
        }
      })
      return { success: true, data } as const
    },
  )

  app.post(
    '/pages/:id/move',
    {
      config: { permission: 'content:write' },
      schema: {
        operationId: 'moveDocument',
        summary: 'Give a custom page another parent, or another place among its siblings',
        description:
          'All or nothing. Siblings may get new dates, but none that is yet to come is changed or given.',
        params: IdParams,
        body: PageMove,
        openapi: CHECKS_VERSION,
        response: { 200: Data(MoveReport), '4xx': Failure },
      },
    },
    async (request) => {
      const { params, body } = request
      const { plan, saved } = await ifUnchanged(request, PAGES, params.id, (startedFrom) =>
        documents.write.updateAround(
          PAGES,
          params.id,
          (page) => {
            const { index, timezone } = documents
            const plan = planMove(page, body, { index, timezone, now: Date.now() })
            if (!body.dryRun) refuseUnconfirmed(plan, body.confirm)
            return plan
          },
          { startedFrom, actor: actorOf(request), isDryRun: body.dryRun },
        ),
      )
      for (const each of saved) await announce(app, 'updated', each)
      const { address, redated, visibility } = plan
      const data = { url: basePath + toUrlPath(address), redated, visibility }
      return { success: true, data } as const
    },
  )
}
