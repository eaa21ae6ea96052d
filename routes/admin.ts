import { randomBytes } from 'node:crypto'
import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { Type } from 'typebox'
import { readAsset, readEntry } from '../lib/admin/bundle.js'
import { adminPage, adminPolicy } from '../lib/admin/page.js'
import { EndpointNotFoundError } from '../lib/errors.js'
import { VERSION } from '../lib/package.js'

const config = { permission: 'public', isAdminApp: true, answersAtOnce: true } as const

/** The admin's page and files. All that it shows comes from the API. */
export const adminRoutes: FastifyPluginAsyncTypebox = async (app) => {
  const { basePath, adminOrigin, publicUrl, contentApi } = app.config
  const siteOrigin = adminOrigin && publicUrl ? new URL(publicUrl).origin : ''
  const place = { basePath, siteOrigin, isContentApiOpen: contentApi === 'open', version: VERSION }

  async function sendPage(_request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const entry = await readEntry()
    if (!entry) return reply.code(503).send('The admin has not been built: run "npm run build".')
    const nonce = randomBytes(16).toString('base64')
    return reply
      .type('text/html; charset=utf-8')
      .headers({
        'content-security-policy': adminPolicy(place, nonce),
        // A page of the site that opens the admin in a window cannot reach into it.
        'cross-origin-opener-policy': 'same-origin',
        'referrer-policy': 'same-origin',
        'cache-control': 'no-store',
        'x-robots-tag': 'noindex',
      })
      .send(adminPage(entry, place, nonce))
  }

  for (const url of ['/admin', '/admin/*']) app.get(url, { config }, sendPage)
  for (const url of ['/aether', '/aether/*']) {
    app.get(url, { config }, (_request, reply) => reply.redirect(`${basePath}/admin`))
  }

  app.get(
    '/admin/assets/:name',
    { config, schema: { params: Type.Object({ name: Type.String() }) } },
    ({ params }, reply) =>
      app.responseCache.serve(reply, async () => {
        const asset = await readAsset(params.name)
        if (!asset) throw new EndpointNotFoundError()
        return asset
      }),
  )
}
