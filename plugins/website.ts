import fp from 'fastify-plugin'
import { toUrlPath } from '../lib/addresses.js'
import type { MediaLookup } from '../lib/content-api/links.js'
import { type Answer, redirectAnswer } from '../lib/http/answer.js'
import { textSetting } from '../lib/site/settings.js'
import { FEED, feedOf } from '../lib/website/feed.js'
import { locate } from '../lib/website/locate.js'
import { type Preview, PreviewContent } from '../lib/website/preview-content.js'
import { PublicContent } from '../lib/website/public-content.js'
import {
  HTML_SITEMAP,
  htmlSitemapOf,
  ROBOTS,
  robotsOf,
  xmlSitemapOf,
} from '../lib/website/sitemaps.js'
import { homeView, notFoundView, pageView, postView, termView } from '../lib/website/views.js'
import type { Scene, View, Visit } from '../lib/website/visit.js'

/** Maps an address to what is there. The server, the export and `aerie explain` all ask it. */
export interface Website {
  readonly media: MediaLookup
  /** What visitors see, and with a preview, that document too. */
  contentFor(preview?: Preview): PublicContent
  /** The site as it is now, for one visit. `origin` is used if no URL is configured. */
  sceneFor(visit: Omit<Visit, 'baseUrl' | 'basePath'> & Partial<Visit>, origin?: string): Scene
  /** A page to render, or a finished answer for what needs no theme. */
  resolve(scene: Scene): Promise<View | Answer>
  /** Throws if the page cannot be rendered. */
  answer(scene: Scene): Promise<Answer>
}

declare module 'fastify' {
  interface FastifyInstance {
    website: Website
  }
}

function redirect({ basePath, query }: Visit, address: string, status = 301): Answer {
  return redirectAnswer(basePath + toUrlPath(address) + (query ? `?${query}` : ''), status)
}

export default fp(
  async (app) => {
    const { customPages, renderer, themeSearch, config } = app
    const media: MediaLookup = {
      urlOfId: (id) => app.mediaStore.find(id)?.url,
      describeImage: (url) => app.images.describe(url),
    }
    const parts = [app.documents, app.pageTree, media] as const
    const content = new PublicContent(...parts)

    async function fixedAnswer(scene: Scene): Promise<Answer | undefined> {
      const { address } = scene.visit
      if (address === FEED) return feedOf(scene, (text) => renderer.renderMarkdown(scene, text))
      if (address === '/rss') return redirect(scene.visit, FEED, 302)
      if (address === '/sitemap') return redirect(scene.visit, HTML_SITEMAP, 302)
      if (address === HTML_SITEMAP) return htmlSitemapOf(scene)
      if (address === ROBOTS) return robotsOf(scene)
      return /^\/sitemap(-\d+)?\.xml$/.test(address)
        ? xmlSitemapOf(scene)
        : themeSearch.answer(scene)
    }

    function contentAt(scene: Scene, address: string): View | Answer | undefined {
      const page = customPages.find(scene, address)
      if (page) return customPages.viewOf(scene, page)
      const target = locate(scene, address)
      switch (target?.kind) {
        case 'home':
          return homeView(scene)
        case 'term':
          return termView(scene, target.term)
        case 'document':
          return target.document.collection.kind === 'post'
            ? postView(scene, target.document)
            : pageView(target.document)
        case 'redirect':
          return redirect(scene.visit, target.address)
        case undefined:
          return undefined
      }
    }

    /** Links that were copied from a static export keep working on the live site. */
    function fromExportedPage(scene: Scene): Answer | undefined {
      const [, list, page] = /^(.+)\/page\/([1-9]\d*)$/s.exec(scene.visit.address) ?? []
      const found = list === undefined ? undefined : contentAt(scene, list)
      if (!list || !found || !('variables' in found && 'pagination' in found.variables))
        return undefined
      const query = [`page=${Number(page)}`, scene.visit.query].filter(Boolean).join('&')
      return redirect({ ...scene.visit, query }, list)
    }

    const website: Website = {
      media,
      contentFor: (preview) => (preview ? new PreviewContent(preview, ...parts) : content),

      sceneFor(visit, origin = '') {
        const settings = app.settings.get()
        const { basePath, publicUrl } = config
        const stated = textSetting(settings, 'siteUrl')?.replace(/\s|\/+$/g, '')
        const baseUrl = stated || (publicUrl ?? origin + basePath)
        return {
          visit: { baseUrl, basePath, ...visit },
          content: website.contentFor(visit.preview),
          theme: app.themes.active(),
          settings,
        }
      },

      async resolve(scene) {
        const fixed = await fixedAnswer(scene)
        return (
          fixed ??
          contentAt(scene, scene.visit.address) ??
          fromExportedPage(scene) ??
          notFoundView()
        )
      },

      async answer(scene) {
        const found = await website.resolve(scene)
        const answer = 'variables' in found ? await renderer.render(scene, found) : found
        // Pages and the feed may show the year.
        const newYear = Date.UTC(new Date().getUTCFullYear() + 1, 0)
        return { ...answer, expiresAt: Math.min(answer.expiresAt ?? Infinity, newYear) }
      },
    }
    app.decorate('website', website)
  },
  {
    name: 'website',
    dependencies: [
      'settings',
      'themes',
      'images',
      'page-tree',
      'renderer',
      'custom-pages',
      'search',
    ],
    fastify: '5.x',
  },
)
