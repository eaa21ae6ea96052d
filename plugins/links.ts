import fp from 'fastify-plugin'
import { toAddress, toUrlPath, UPLOADS, withoutUploads } from '../lib/addresses.js'
import { parseCopyAddress } from '../lib/media/copies/addresses.js'
import { MENU_FILE } from '../lib/site/menu.js'
import { sitePathOf } from '../lib/source/source.js'
import { readPageQuery } from '../lib/website/pagination.js'
import type { Problem } from '../schemas/problem.js'

/** Says what is wrong with a link on the page at `from`, which is null for a hidden document. */
type LinkChecker = (url: string, from: string | null) => Promise<string | undefined>

export interface Links {
  /** A checker remembers its answers, so make one for each report. */
  createChecker(): LinkChecker
  /** What answers at an address, if that is a file or a route and not one of the site's pages. */
  servedBeside(address: string): Promise<string | undefined>
}

declare module 'fastify' {
  interface FastifyInstance {
    links: Links
  }
}

const ORIGIN = 'http://site.invalid'

/** Finds links that lead nowhere, in documents and in the menu. */
export default fp(
  async (app) => {
    async function servedBeside(address: string): Promise<string | undefined> {
      if (/^\/(api|admin|aether)(\/|$)/.test(address)) return 'the API or the admin'
      const [, theme, path = ''] = /^\/content\/themes\/([^/]+)\/(.+)$/s.exec(address) ?? []
      if (theme && (await app.themes.describePublicFile(theme, path))) return `the theme "${theme}"`
      if (!address.startsWith(`${UPLOADS}/`)) return undefined
      const url = parseCopyAddress(address)?.url ?? withoutUploads(address)
      // A media field may hold a bare id.
      return (app.mediaStore.findByUrl(url) ?? app.mediaStore.find(url.slice(1)))?.path
    }

    async function exists(address: string, query: URLSearchParams): Promise<boolean> {
      if (await servedBeside(address)) return true
      const scene = app.website.sceneFor({ address, ...readPageQuery(query) })
      return (await app.website.resolve(scene)).status !== 404
    }

    function createChecker(): LinkChecker {
      const known = new Map<string, boolean>()
      return async (url, from) => {
        const base = ORIGIN + toUrlPath(from ?? '/')
        const target = URL.canParse(url, base) ? new URL(url, base) : undefined
        if (target?.origin !== ORIGIN) return undefined
        const address = toAddress(target.pathname)
        const isMedia = address.startsWith(`${UPLOADS}/`)
        // A draft may well link to another draft.
        if (from === null && !isMedia) return undefined
        const key = address + target.search
        if (!known.has(key)) known.set(key, await exists(address, target.searchParams))
        if (known.get(key)) return undefined
        return isMedia
          ? `Missing media: there is no file at ${url}.`
          : `Broken link: nothing is at ${url}.`
      }
    }
    app.decorate('links', { createChecker, servedBeside })

    app.problems.addFinder(async () => {
      const findFault = createChecker()
      const problems: Problem[] = []
      for (const { url } of app.menu.items()) {
        const message = typeof url === 'string' ? await findFault(url, '/') : undefined
        if (message) problems.push({ file: sitePathOf(MENU_FILE.path), level: 'warning', message })
      }
      return problems
    })
  },
  {
    name: 'links',
    dependencies: ['website', 'themes', 'media-store', 'menu', 'problems'],
    fastify: '5.x',
  },
)
