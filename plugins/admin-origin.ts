import fp from 'fastify-plugin'
import { isAtAdminOrigin } from '../lib/accounts/credentials.js'

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route is part of the admin app. */
    isAdminApp?: boolean
  }
}

/**
 * With `adminOrigin`, the admin is served only there, and nothing that a theme or an editor wrote
 * is. The API answers at both origins, but takes the cookie only at the admin's.
 */
export default fp(
  async (app) => {
    const { adminOrigin, publicUrl, basePath } = app.config
    if (adminOrigin === undefined || publicUrl === undefined) return
    const siteOrigin = new URL(publicUrl).origin

    app.addHook('onRequest', (request, reply, done) => {
      const { url: route, config } = request.routeOptions
      const isApi = route === undefined || `${route}/`.startsWith(`${basePath}/api/`)
      const belongsToAdmin = config.isAdminApp === true
      if (isApi || belongsToAdmin === isAtAdminOrigin(request, app.config)) return done()

      const path = request.url.replace(/^[^/]*/, '')
      if (belongsToAdmin) void reply.redirect(adminOrigin + path)
      else if (route.replace(/\/$/, '') === basePath) void reply.redirect(`${basePath}/admin`)
      else void reply.redirect(siteOrigin + path)
    })
  },
  { name: 'admin-origin', dependencies: ['config'], fastify: '5.x' },
)
