import createError from '@fastify/error'
import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { toAddress } from '../../lib/addresses.js'
import { POSTS } from '../../lib/collections.js'
import { buildItem, type ItemSources, parseShape, type Shape } from '../../lib/content-api/item.js'
import type { Links } from '../../lib/content-api/links.js'
import type { StoredDocument } from '../../lib/content-index/stored-document.js'
import type { Term } from '../../lib/content-index/terms.js'
import { jsonAnswer } from '../../lib/http/answer.js'
import { breadcrumbsOf, siblingNavigationOf } from '../../lib/page-tree/navigation.js'
import { invalidQuery } from '../../lib/query/parameters.js'
import { HOMEPAGE, isSupportAddress, locate } from '../../lib/site/locate.js'
import { menuTree } from '../../lib/site/menu.js'
import { publicSettings } from '../../lib/site/settings.js'
import { termAddress } from '../../lib/terms.js'
import { NoQuery, RouteQuery, SiteSummary, TermCount, TreeNode } from '../../schemas/content.js'
import { Data, Failure } from '../../schemas/envelope.js'
import { JsonObject } from '../../schemas/json.js'
import { config, sourcesFor } from './context.js'

const NothingThereError = createError<[path: string]>(
  'AERIE_PATH_NOT_FOUND',
  'The site has nothing at %s.',
  404,
)

const answerWith = (data: object) => jsonAnswer({ success: true, data })

function describeTerm({ kind, name, slug, count }: Term, links: Links) {
  return { name, slug, url: links.to(termAddress(kind, slug)), count }
}

export const siteRoutes: FastifyPluginAsyncTypebox = async (app) => {
  const { pageTree, responseCache } = app

  function treeBelow(parent: string | null, links: Links): JsonObject[] {
    return pageTree
      .childrenOf(parent)
      .filter(({ address }) => !isSupportAddress(address))
      .map(({ id, title, slug, address }) => {
        return { id, title, slug, url: links.to(address), children: treeBelow(slug, links) }
      })
  }

  async function describe(document: StoredDocument | undefined, shape: Shape, sources: ItemSources) {
    const { links } = sources
    const chain = document ? pageTree.chainOf(document) : []
    const [page, parent] = [chain.at(-1), chain.at(-2)]
    const siblings = parent ? pageTree.childrenOf(parent.slug) : []
    const navigation = {
      breadcrumbs: breadcrumbsOf(chain, links.basePath),
      siblingNavigation:
        page && parent ? siblingNavigationOf(page.slug, siblings, parent.title, links.basePath) : null,
      children: (page ? pageTree.childrenOf(page.slug) : []).map(({ id, title, slug, address }, order) => {
        return { id, title, slug, url: links.to(address), order }
      }),
    }
    return { item: document ? await buildItem(document, shape, sources) : null, ...navigation }
  }

  app.get(
    '/route',
    {
      config,
      schema: {
        summary: 'What the site has at a path, with its navigation',
        querystring: RouteQuery,
        response: { 200: Data(JsonObject), '4xx': Failure },
      },
    },
    (request, reply) =>
      responseCache.serve(reply, async () => {
        const { path } = request.query
        if (path === undefined) throw invalidQuery('path', 'is required')
        const shape = parseShape(request.query, 'html')
        const sources = sourcesFor(request)
        const { index, links } = sources

        // Our own links carry the base path, while a frontend's router may have taken it off.
        const [address, base] = [toAddress(path), toAddress(links.basePath)]
        const isBelowBase = `${address}/`.startsWith(`${base}/`)
        const target =
          (isBelowBase ? locate(index, address.slice(base.length) || '/') : undefined) ??
          locate(index, address)

        if (!target) throw new NothingThereError(address)
        if (target.kind === 'redirect') return answerWith({ redirect: links.to(target.address) })
        if (target.kind === 'term') {
          const term = { kind: target.term.kind, ...describeTerm(target.term, links) }
          return answerWith({ ...(await describe(undefined, shape, sources)), term })
        }
        const document = target.kind === 'home' ? index.byAddress(HOMEPAGE) : target.document
        return answerWith(await describe(document?.isPublic ? document : undefined, shape, sources))
      }),
  )

  app.get(
    '/tree',
    {
      config,
      schema: {
        summary: 'The custom pages, nested and in sibling order',
        querystring: NoQuery,
        response: { 200: Data(Type.Array(TreeNode)), '4xx': Failure },
      },
    },
    (request, reply) =>
      responseCache.serve(reply, () => answerWith(treeBelow(null, sourcesFor(request).links))),
  )

  for (const [plural, kind] of Object.entries({ categories: 'category', tags: 'tag' } as const)) {
    app.get(
      `/terms/${plural}`,
      {
        config,
        schema: {
          summary: `The ${plural} of the public posts, the most recently used first`,
          querystring: NoQuery,
          response: { 200: Data(Type.Array(TermCount)), '4xx': Failure },
        },
      },
      (request, reply) =>
        responseCache.serve(reply, () => {
          const { index, links } = sourcesFor(request)
          return answerWith(index.terms.all(POSTS, kind).map((term) => describeTerm(term, links)))
        }),
    )
  }

  app.get(
    '/site',
    {
      config,
      schema: {
        summary: 'The public settings, and the menu as a tree',
        querystring: NoQuery,
        response: { 200: Data(SiteSummary), '4xx': Failure },
      },
    },
    (_request, reply) =>
      responseCache.serve(reply, () =>
        answerWith({ settings: publicSettings(app.settings.get()), menu: menuTree(app.menu.items()) }),
      ),
  )
}
