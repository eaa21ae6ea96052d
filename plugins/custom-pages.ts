import fp from 'fastify-plugin'
import { PAGES } from '../lib/collections.js'
import type { StoredDocument } from '../lib/content-index/stored-document.js'
import { isSupportAddress, templatesUpTheChain } from '../lib/custom-pages/templates.js'
import { customPageView } from '../lib/custom-pages/view.js'
import type { Scene, View } from '../lib/website/visit.js'

/** Pages with an address of their own, nested up to three deep, that inherit their templates. */
export interface CustomPages {
  /** The custom page that is served at an address. */
  find(scene: Scene, address: string): StoredDocument | undefined
  /** Undefined beyond the last page of a listing. */
  viewOf(scene: Scene, page: StoredDocument): View | undefined
  /** The templates to try for a page, a draft too, or for a path or slug that no page has yet. */
  templatesFor(slugOrPath: string): string[]
}

declare module 'fastify' {
  interface FastifyInstance {
    customPages: CustomPages
  }
}

export default fp(
  async (app) => {
    app.decorate('customPages', {
      find({ content, theme }, address) {
        const page = isSupportAddress(theme, address) ? undefined : content.at(address)
        return page?.collection.kind === 'page' && page.fields.pageType === 'custom'
          ? page
          : undefined
      },
      viewOf: customPageView,
      templatesFor(slugOrPath) {
        const page = app.documents.index.bySlug(PAGES, slugOrPath)
        const chain = page ? app.pageTree.chainOf(page).map(({ slug }) => slug) : []
        return templatesUpTheChain(chain.length > 0 ? chain : slugOrPath.split('/').filter(Boolean))
      },
    } satisfies CustomPages)
  },
  { name: 'custom-pages', dependencies: ['documents', 'page-tree'], fastify: '5.x' },
)
