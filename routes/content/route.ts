import createError from '@fastify/error'
import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { toAddress } from '../../lib/addresses.js'
import { buildItem, type ItemSources } from '../../lib/content-api/item.js'
import { parseShape } from '../../lib/content-api/shape.js'
import type { StoredDocument } from '../../lib/content-index/stored-document.js'
import { HOMEPAGE } from '../../lib/custom-pages/templates.js'
import { breadcrumbsOf, siblingNavigationOf } from '../../lib/page-tree/navigation.js'
import { invalidQuery } from '../../lib/query/parameters.js'
import { locate } from '../../lib/website/locate.js'
import type { Preview } from '../../lib/website/preview-content.js'
import type { PublicContent } from '../../lib/website/public-content.js'
import { chooseTemplate } from '../../lib/website/visit.js'
import { Routed, RouteQuery } from '../../schemas/content.js'
import { Data, Failure } from '../../schemas/envelope.js'
import { cached } from '../../schemas/notes.js'
import { answerWith, config, serveContent, sourcesFor } from './context.js'

const NothingThereError = createError<[path: string]>(
  'AERIE_PATH_NOT_FOUND',
  'The site has nothing at %s.',
  404,
)

export const routeRoutes: FastifyPluginAsyncTypebox = async (app) => {
  const { website } = app

  /** Our own links carry the base path, while a frontend's router may have taken it off. */
  function find(path: string, content: PublicContent, preview?: Preview) {
    const [whole, base] = [toAddress(path), toAddress(app.config.basePath)]
    const isBelowBase = `${whole}/`.startsWith(`${base}/`)
    for (const address of isBelowBase ? [whole.slice(base.length) || '/', whole] : [whole]) {
      const scene = { ...website.sceneFor({ address, preview }), content }
      const target = locate(scene, address)
      if (target) return { scene, target }
    }
    throw new NothingThereError(whole)
  }

  function navigationOf(document: StoredDocument | undefined, { content, links }: ItemSources) {
    const chain = document?.collection.kind === 'page' ? content.chainOf(document.slug) : []
    const [page, parent] = [chain.at(-1), chain.at(-2)]
    const children = page ? content.childrenOf(page.slug) : []
    return {
      breadcrumbs: breadcrumbsOf(chain, links.basePath),
      siblingNavigation:
        page && parent
          ? siblingNavigationOf(
              page.slug,
              content.childrenOf(parent.slug),
              parent.title,
              links.basePath,
            )
          : null,
      children: children.map(({ id, title, slug, address }, order) => {
        return { id, title, slug, url: links.to(address), order }
      }),
    }
  }

  app.get(
    '/route',
    {
      config,
      schema: {
        operationId: 'resolvePath',
        summary: 'What the site has at a path, with its navigation',
        querystring: RouteQuery,
        openapi: cached(),
        response: { 200: Data(Routed), '4xx': Failure },
      },
    },
    (request, reply) =>
      serveContent(reply, async (content, preview) => {
        const { query } = request
        if (query.path === undefined) throw invalidQuery('path', 'is required')
        const shape = parseShape(query, 'html', app.documents.collections.all)
        const sources = sourcesFor(request, content)
        const { links } = sources

        const { scene, target } = find(query.path, content, preview)
        if (target.kind === 'redirect') return answerWith({ redirect: links.to(target.address) })
        const home = target.kind === 'home' ? scene.content.at(HOMEPAGE) : undefined
        const document = target.kind === 'document' ? target.document : home
        const navigation = navigationOf(document, sources)
        const view = await website.resolve(scene)
        return answerWith({
          item: document ? await buildItem(document, shape, sources) : null,
          ...navigation,
          template: chooseTemplate(scene.theme, 'candidates' in view ? view.candidates : []),
          ...(target.kind === 'term' && {
            term: { kind: target.term.kind, ...links.toTerm(target.term) },
          }),
        })
      }),
  )
}
