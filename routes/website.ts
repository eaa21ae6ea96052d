import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { searchIndexAddress } from '../lib/search/theme-index.js'
import { sendPage } from './send-page.js'
import { sendThemeFile } from './themes/files.js'

const config = { permission: 'public' } as const

export const websiteRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get('/', { config }, sendPage)
  app.get('/*', { config }, sendPage)

  app.get(
    '/content/themes/:name/assets/json/search-index.json',
    { config, schema: { params: Type.Object({ name: Type.String() }) } },
    async (request, reply) => {
      const theme = app.themes.active()
      const isGenerated = request.params.name === theme.name && searchIndexAddress(theme)
      // For the search box of a sandboxed preview, if any origin may read the content anyhow.
      if (app.config.corsOrigins.includes('*')) reply.header('access-control-allow-origin', '*')
      if (isGenerated) await sendPage(request, reply)
      else await sendThemeFile(reply, request.params.name, 'assets/json/search-index.json')
    },
  )
}
