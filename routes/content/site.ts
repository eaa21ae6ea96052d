import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { POSTS } from '../../lib/collections.js'
import type { Links } from '../../lib/content-api/links.js'
import { isSupportAddress } from '../../lib/custom-pages/templates.js'
import { menuTree } from '../../lib/site/menu.js'
import { publicSettings } from '../../lib/site/settings.js'
import { NoQuery, SiteSummary, TermCount, TreeNode } from '../../schemas/content.js'
import { Data, Failure } from '../../schemas/envelope.js'
import type { JsonObject } from '../../schemas/json.js'
import { cached } from '../../schemas/notes.js'
import { answerWith, config, serve, sourcesFor } from './context.js'

const TERM_ROUTES = [
  { plural: 'categories', kind: 'category', operationId: 'listCategories' },
  { plural: 'tags', kind: 'tag', operationId: 'listTags' },
] as const

export const siteRoutes: FastifyPluginAsyncTypebox = async (app) => {
  const { pageTree } = app

  function treeBelow(parent: string | null, links: Links): JsonObject[] {
    return pageTree
      .childrenOf(parent)
      .filter(({ address }) => !isSupportAddress(app.themes.active(), address))
      .map(({ id, title, slug, address }) => {
        return { id, title, slug, url: links.to(address), children: treeBelow(slug, links) }
      })
  }

  app.get(
    '/tree',
    {
      config,
      schema: {
        operationId: 'getPageTree',
        summary: 'The custom pages, nested and in sibling order',
        querystring: NoQuery,
        openapi: cached(),
        response: { 200: Data(Type.Array(TreeNode)), '4xx': Failure },
      },
    },
    (request, reply) =>
      serve(reply, (content) => answerWith(treeBelow(null, sourcesFor(request, content).links))),
  )

  for (const { plural, kind, operationId } of TERM_ROUTES) {
    app.get(
      `/terms/${plural}`,
      {
        config,
        schema: {
          operationId,
          summary: `The ${plural} of the public posts, the most recently used first`,
          querystring: NoQuery,
          openapi: cached(),
          response: { 200: Data(Type.Array(TermCount)), '4xx': Failure },
        },
      },
      (request, reply) =>
        serve(reply, (content) => {
          const [{ index }, { links }] = [app.documents, sourcesFor(request, content)]
          return answerWith(index.terms.all(POSTS, kind).map((term) => links.toTerm(term)))
        }),
    )
  }

  app.get(
    '/site',
    {
      config,
      schema: {
        operationId: 'getSite',
        summary: 'The public settings, and the menu as a tree',
        querystring: NoQuery,
        openapi: cached(),
        response: { 200: Data(SiteSummary), '4xx': Failure },
      },
    },
    (_request, reply) =>
      serve(reply, () =>
        answerWith({
          settings: publicSettings(app.settings.get()),
          menu: menuTree(app.menu.items()),
        }),
      ),
  )
}
