import { resolve } from 'node:path'
import fp from 'fastify-plugin'
import type { ContentManager, ThemeManager } from '../lib/aether-names.js'
import { PAGES } from '../lib/collections.js'
import { toEntry } from '../lib/management/shapes.js'
import { siblingNavigationOf } from '../lib/page-tree/navigation.js'
import { chooseTemplate } from '../lib/website/visit.js'

declare module 'fastify' {
  interface FastifyInstance {
    themeManager: ThemeManager
    contentManager: ContentManager
  }
}

/** The two objects that the functions with Aether's names take. */
export default fp(
  async (app) => {
    const { documents, pageTree } = app

    app.decorate('themeManager', {
      customTemplatesFor: (slugOrPath) => app.customPages.templatesFor(slugOrPath),
      findTemplate(candidates) {
        const theme = app.themes.active()
        return resolve(app.config.dir, theme.location, chooseTemplate(theme, candidates))
      },
    } satisfies ThemeManager)

    app.decorate('contentManager', {
      async getContentByProperty(contentType, field, value) {
        const collection = documents.collections.all.find(({ type }) => type === contentType)
        if (!collection) return null
        const filters = [{ field, operator: 'eq' as const, values: [value] }]
        const query = { collection, filters, sort: [], limit: 1, offset: 0 }
        const [document] = documents.index.list({ ...query, audience: 'editors' }).documents
        return document ? toEntry(document, await documents.index.bodyOf(document)) : null
      },
      getSiblingNavigation(slug) {
        const page = documents.index.bySlug(PAGES, slug)
        const parent = page && pageTree.chainOf(page).at(-2)
        return parent
          ? siblingNavigationOf(slug, pageTree.childrenOf(parent.slug), parent.title)
          : null
      },
    } satisfies ContentManager)
  },
  { name: 'aether-managers', dependencies: ['custom-pages', 'themes'], fastify: '5.x' },
)
