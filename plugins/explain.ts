import fp from 'fastify-plugin'
import { toAddress } from '../lib/addresses.js'
import { messageOf } from '../lib/errors.js'
import { sitePathOf } from '../lib/source/source.js'
import { readPageQuery } from '../lib/website/pagination.js'
import type { Scene, Variables } from '../lib/website/visit.js'
import { findHidden, type Hidden } from '../lib/website/why-hidden.js'

export interface Explanation {
  path: string
  status: number
  redirect?: string
  /** What answers, if it is not one of the site's pages. */
  servedBy?: string
  /** The file whose text the page shows. */
  document?: string
  hidden: Hidden[]
  theme: string
  /** Those that were tried, the last being the one used. */
  templates: { file: string; exists: boolean }[]
  variables: Variables
  error?: string
}

declare module 'fastify' {
  interface FastifyInstance {
    /** Why a path or URL shows a visitor what it does. */
    explain(pathOrUrl: string): Promise<Explanation>
  }
}

export default fp(
  async (app) => {
    const { website, renderer, config } = app

    async function whyNothing(scene: Scene): Promise<Hidden[]> {
      const { address, page } = scene.visit
      const first = await website.resolve({ ...scene, visit: { ...scene.visit, page: 1 } })
      if (first.status === 404) return findHidden(app.documents.index, address)
      return [{ file: address, reason: `Page ${page ?? 1} is beyond the end of this list.` }]
    }

    app.decorate('explain', async (pathOrUrl: string): Promise<Explanation> => {
      const url = new URL(pathOrUrl, 'http://site.invalid')
      const isBelowBase = `${url.pathname}/`.startsWith(`${config.basePath}/`)
      const address = toAddress(url.pathname.slice(isBelowBase ? config.basePath.length : 0))
      const scene = website.sceneFor({
        address,
        query: url.search.slice(1),
        ...readPageQuery(url.searchParams),
      })
      const found = await website.resolve(scene)
      const servedBy = found.status === 404 ? await app.links.servedBeside(address) : undefined
      const known = {
        path: address + url.search,
        status: servedBy ? 200 : found.status,
        hidden: found.status === 404 && !servedBy ? await whyNothing(scene) : [],
        theme: scene.theme.location,
      }
      if (servedBy || !('variables' in found)) {
        const redirect = 'headers' in found ? found.headers.location : undefined
        return { ...known, servedBy, redirect, templates: [], variables: {} }
      }

      const { template, data } = await renderer.prepare(scene, found)
      const tried = found.candidates.slice(0, found.candidates.indexOf(template) + 1)
      const error = await renderer.render(scene, found).then(() => undefined, messageOf)
      return {
        ...known,
        ...(error !== undefined && { status: 500, error }),
        document: found.document && sitePathOf(found.document.path),
        templates: tried.map((file) => ({ file, exists: file === template })),
        variables: data,
      }
    })
  },
  { name: 'explain', dependencies: ['website', 'links'], fastify: '5.x' },
)
