import fp from 'fastify-plugin'
import { toAddress } from '../lib/addresses.js'
import { messageOf } from '../lib/errors.js'
import { sitePathOf } from '../lib/source/source.js'
import { readPageQuery } from '../lib/website/pagination.js'
import type { Variables } from '../lib/website/visit.js'
import { findHidden, type Hidden } from '../lib/website/why-hidden.js'

export interface Explanation {
  path: string
  status: number
  redirect?: string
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

    app.decorate('explain', async (pathOrUrl: string): Promise<Explanation> => {
      const url = new URL(pathOrUrl, 'http://site.invalid')
      const isBelowBase = `${url.pathname}/`.startsWith(`${config.basePath}/`)
      const address = toAddress(url.pathname.slice(isBelowBase ? config.basePath.length : 0))
      const scene = website.sceneFor({ address, ...readPageQuery(url.searchParams) })
      const found = await website.resolve(scene)
      const isListEnd = scene.visit.page !== undefined && scene.content.at(address)
      const hidden =
        found.status === 404 && !isListEnd ? findHidden(app.documents.index, address) : []
      const known = {
        path: address + url.search,
        status: found.status,
        hidden,
        theme: scene.theme.location,
      }
      if (!('variables' in found)) {
        return { ...known, redirect: found.headers.location, templates: [], variables: {} }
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
  { name: 'explain', dependencies: ['website'], fastify: '5.x' },
)
