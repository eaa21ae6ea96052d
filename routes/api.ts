import type { FastifyPluginAsync } from 'fastify'
import { auditRoutes } from './audit.js'
import { authRoutes } from './auth/index.js'
import { contentRoutes } from './content/index.js'
import { dateRoutes } from './dates.js'
import { documentRoutes } from './documents/index.js'
import { mediaLibraryRoutes } from './media/library.js'
import { mediaReferenceRoutes } from './media/references.js'
import { menuRoutes } from './menu.js'
import { openApiRoutes } from './openapi.js'
import { pageTreeRoutes } from './page-tree.js'
import { placementRoutes } from './placement.js'
import { settingsRoutes } from './settings.js'
import { staticRoutes } from './static.js'
import { statusRoutes } from './status.js'
import { termRoutes } from './terms.js'
import { themeRoutes } from './themes/index.js'
import { tokenRoutes } from './tokens.js'
import { trashRoutes } from './trash.js'
import { refuseUnknownEndpoints } from './unknown-endpoints.js'
import { userRoutes } from './users.js'
import { webhookRoutes } from './webhooks/index.js'

export const apiRoutes: FastifyPluginAsync = async (app) => {
  refuseUnknownEndpoints(app)

  await app.register(statusRoutes)
  await app.register(openApiRoutes)
  await app.register(authRoutes, { prefix: '/auth' })
  await app.register(userRoutes, { prefix: '/users' })
  await app.register(tokenRoutes, { prefix: '/tokens' })
  await app.register(auditRoutes, { prefix: '/audit' })
  await app.register(webhookRoutes, { prefix: '/webhooks' })
  await app.register(documentRoutes)
  await app.register(termRoutes, { prefix: '/terms' })
  await app.register(placementRoutes, { prefix: '/placement' })
  await app.register(dateRoutes, { prefix: '/dates' })
  await app.register(pageTreeRoutes)
  await app.register(trashRoutes, { prefix: '/trash' })
  await app.register(settingsRoutes, { prefix: '/settings' })
  await app.register(menuRoutes, { prefix: '/menu' })
  await app.register(mediaLibraryRoutes, { prefix: '/media' })
  await app.register(mediaReferenceRoutes, { prefix: '/media' })
  await app.register(themeRoutes, { prefix: '/themes' })
  await app.register(staticRoutes, { prefix: '/static' })
  await app.register(contentRoutes, { prefix: '/content' })
}
