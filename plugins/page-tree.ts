import fp from 'fastify-plugin'
import { PAGES } from '../lib/collections.js'
import type { StoredDocument } from '../lib/content-index/stored-document.js'
import { inSiblingOrder, type PageLink, type PageTree } from '../lib/page-tree/navigation.js'
import { findParent, isCustom, linkTo } from '../lib/page-tree/stored-pages.js'
import { checkPlace, moveInTree } from '../lib/page-tree/structure.js'

declare module 'fastify' {
  interface FastifyInstance {
    pageTree: PageTree
  }
}

export default fp(
  async (app) => {
    const { documents } = app
    documents.write.setStructure(PAGES, {
      check: (proposal) => checkPlace(documents.index, proposal),
      moveOf: (proposal) => moveInTree(documents.index, proposal),
    })

    function chainOf(page: StoredDocument | undefined): PageLink[] {
      // A page with an address has a sound chain, so this ends.
      if (page?.collection.kind !== 'page' || !isCustom(page) || !page.address) return []
      return [...chainOf(findParent(documents.index, page)), linkTo(page)]
    }

    app.decorate('pageTree', {
      chainOf,
      childrenOf(slug) {
        const children = documents.index.childrenOf(slug)
        return inSiblingOrder(children.filter((child) => child.isPublic).map(linkTo))
      },
    } satisfies PageTree)
  },
  { name: 'page-tree', dependencies: ['documents'], fastify: '5.x' },
)
