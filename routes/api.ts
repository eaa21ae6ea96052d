import type { FastifyPluginAsync } from 'fastify'
import { COLLECTIONS } from '../lib/collections.js'
import { auditRoutes } from './audit.js'
import { authRoutes } from './auth.js'
import { contentRoutes } from './content/index.js'
import { bulkRoutes } from './documents/bulk.js'
import { documentReadRoutes } from './documents/read.js'
import { documentWriteRoutes } from './documents/write.js'
import { mediaLibraryRoutes } from './media/library.js'
import { mediaReferenceRoutes } from './media/references.js'
import { menuRoutes } from './menu.js'
import { settingsRoutes } from './settings.js'
import { staticRoutes } from './static.js'
import { statusRoutes } from './status.js'
import { themeRoutes } from './themes/index.js'
import { tokenRoutes } from './tokens.js'
import { refuseUnknownEndpoints } from './unknown-endpoints.js'
import { userRoutes } from './users.js'
import { webhookRoutes } from './webhooks/index.js'

export const apiRoutes: FastifyPluginAsync = async (app) => {
  refuseUnknownEndpoints(app)

  await app.register(statusRoutes)
  await app.register(authRoutes, { prefix: '/auth' })
  await app.register(userRoutes, { prefix: '/users' })
  await app.register(tokenRoutes, { prefix: '/tokens' })
  await app.register(auditRoutes, { prefix: '/audit' })
  await app.register(webhookRoutes, { prefix: '/webhooks' })
  for (const collection of COLLECTIONS) {
    const options = { prefix: `/${collection.name}`, collection }
    await app.register(documentReadRoutes, options)
    await app.register(documentWriteRoutes, options)
  }
  await app.register(bulkRoutes, { prefix: '/bulk' })
  await app.register(settingsRoutes, { prefix: '/settings' })
  await app.register(menuRoutes, { prefix: '/menu' })
  await app.register(mediaLibraryRoutes, { prefix: '/media' })
  await app.register(mediaReferenceRoutes, { prefix: '/media' })
  await app.register(themeRoutes, { prefix: '/themes' })
  await app.register(staticRoutes, { prefix: '/static' })
  await app.register(contentRoutes, { prefix: '/content' })
}
