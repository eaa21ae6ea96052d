import fp from 'fastify-plugin'
import { toAddress, toUrlPath, UPLOADS, withoutUploads } from '../lib/addresses.js'
import { parseCopyAddress } from '../lib/media/copies/addresses.js'
import { MENU_FILE } from '../lib/site/menu.js'
import { sitePathOf } from '../lib/source/source.js'
import type { Problem } from '../schemas/problem.js'

/** Says what is wrong with a link on the page at `from`, which is null for a hidden document. */
type LinkChecker = (url: string, from: string | null) => Promise<string | undefined>

export interface Links {
  /** A checker remembers its answers, so make one for each report. */
  createChecker(): LinkChecker
}

declare module 'fastify' {
  interface FastifyInstance {
    links: Links
  }
}

/** Served by Aerie, and not by the site's content. */
const NOT_OURS_TO_JUDGE = /^\/(api|admin|aether|content\/themes)(\/|$)/
const ORIGIN = 'http://site.invalid'

/** Finds links that lead nowhere, in documents and in the menu. */
export default fp(
  async (app) => {
    async function exists(address: string): Promise<boolean> {
      if (NOT_OURS_TO_JUDGE.test(address)) return true
      if (!address.startsWith(`${UPLOADS}/`)) {
        return (await app.website.resolve(app.website.sceneFor({ address }))).status !== 404
      }
      // A media field may hold a bare id.
      const url = parseCopyAddress(address)?.url ?? withoutUploads(address)
      return (app.mediaStore.findByUrl(url) ?? app.mediaStore.find(url.slice(1))) !== undefined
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
        if (!known.has(address)) known.set(address, await exists(address))
        if (known.get(address)) return undefined
        return isMedia
          ? `Missing media: there is no file at ${url}.`
          : `Broken link: nothing is at ${url}.`
      }
    }
    app.decorate('links', { createChecker })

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
  { name: 'links', dependencies: ['website', 'media-store', 'menu', 'problems'], fastify: '5.x' },
)
