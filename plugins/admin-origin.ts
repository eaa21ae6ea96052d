import createError from '@fastify/error'
import fp from 'fastify-plugin'
import { isAtAdminOrigin } from '../lib/accounts/credentials.js'

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route is part of the admin app. */
    isAdminApp?: boolean
  }
}

const MisdirectedError = createError<[origin: string]>(
  'AERIE_MISDIRECTED',
  'This belongs at %s, but the Host header names another origin. The proxy must pass it on, with its port.',
  421,
)

/**
 * Ends the query of a redirect to the other origin, and is taken off on arrival. Behind a proxy
 * that changes the Host header nothing ever seems to arrive, and the redirect would be a loop.
 */
const MARK = 'aerie-redirected'
const MARK_AT_END = new RegExp(`[?&]${MARK}$`)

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
      if (route === undefined || `${route}/`.startsWith(`${basePath}/api/`)) return done()

      const belongsToAdmin = config.isAdminApp === true
      const origin = belongsToAdmin ? adminOrigin : siteOrigin
      const url = origin + request.url.replace(/^[^/]*/, '')
      const isMarked = MARK_AT_END.test(url)
      if (belongsToAdmin === isAtAdminOrigin(request, app.config)) {
        if (isMarked) void reply.redirect(url.replace(MARK_AT_END, ''))
        else done()
      } else if (isMarked) done(new MisdirectedError(origin))
      else if (route.replace(/\/$/, '') === basePath) void reply.redirect(`${basePath}/admin`)
      else void reply.redirect(`${url}${url.includes('?') ? '&' : '?'}${MARK}`)
    })
  },
  { name: 'admin-origin', dependencies: ['config'], fastify: '5.x' },
)
