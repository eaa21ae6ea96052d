import fp from 'fastify-plugin'
import type { Config } from './lib/config/index.js'
import configPlugin from './plugins/config.js'
import errors from './plugins/errors.js'
import requestBodies from './plugins/request-bodies.js'
import securityHeaders from './plugins/security-headers.js'
import { apiRoutes } from './routes/api.js'

/** Every concern of one site, in the order that they depend on each other. */
export const site = fp<{ config: Config }>(
  async (app, { config }) => {
    await app.register(configPlugin, { config })
    await app.register(errors)
    await app.register(securityHeaders)
    await app.register(requestBodies)

    // Accounts

    // Content

    // A host application that gave us a prefix has already applied it.
    const prefix = app.prefix === '' ? config.basePath : ''
    await app.register(apiRoutes, { prefix: `${prefix}/api` })
  },
  { name: 'site', fastify: '5.x' },
)
