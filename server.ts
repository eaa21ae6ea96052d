import Fastify, { type FastifyInstance, type FastifyServerOptions } from 'fastify'
import type { Config } from './lib/config/index.js'
import { site } from './site.js'

/** A server of its own for one site. The site's decorators are visible on it. */
export async function createServer(
  config: Config,
  logger: FastifyServerOptions['logger'] = { level: config.logLevel },
): Promise<FastifyInstance> {
  const app = Fastify({
    logger,
    disableRequestLogging: true,
    trustProxy: config.trustedProxies.length > 0 && config.trustedProxies,
    // The first index of a large site takes longer than any fixed limit.
    pluginTimeout: 0,
    // Room for a 200-byte slug with every byte percent-encoded.
    routerOptions: { maxParamLength: 1024 },
  })
  try {
    await app.register(site, { config })
    return app
  } catch (error) {
    await app.close().catch(() => undefined)
    throw error
  }
}
