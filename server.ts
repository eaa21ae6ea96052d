import Fastify, { type FastifyInstance, type FastifyServerOptions, LogController } from 'fastify'
import type { Config } from './lib/config/index.js'
import { sendError } from './plugins/errors.js'
import repeats from './plugins/repeats.js'
import { schemaController } from './plugins/schemas.js'
import { SECURITY_HEADERS } from './plugins/security-headers.js'
import { site } from './site.js'

const IDLE_SWEEP_MS = 50

/** A visitor who types `/tag/100%` gets a page. Only the API refuses a path that cannot be decoded. */
function withLiteralPercents(url: string, apiPath: string): string {
  if (!url.includes('%') || url.startsWith(apiPath)) return url
  return url.replace(/^[^?]*/, (path) => {
    try {
      decodeURIComponent(path)
      return path
    } catch {
      return path.replaceAll('%', '%25')
    }
  })
}

/** A server of its own for one site. The site's decorators are visible on it. */
export async function createServer(
  config: Config,
  logger: FastifyServerOptions['logger'],
  onIndexProgress?: (parsed: number) => void,
): Promise<FastifyInstance> {
  const app = Fastify({
    logger,
    schemaController,
    logController: new LogController({ disableRequestLogging: true }),
    // Requests are not logged, so an id of their own would lead nowhere.
    childLoggerFactory: (log) => log,
    // A URL that cannot be decoded reaches no route, and so none of the site's hooks.
    frameworkErrors: (error, request, reply) =>
      sendError(error, request, reply.headers(SECURITY_HEADERS)),
    rewriteUrl: ({ url = '/' }) => withLiteralPercents(url, `${config.basePath}/api/`),
    trustProxy: config.trustedProxies.length > 0 && config.trustedProxies,
    // The first index of a large site takes longer than any fixed limit.
    pluginTimeout: 0,
    // Room for a 200-byte slug with every byte percent-encoded.
    routerOptions: { maxParamLength: 1024 },
  })
  // Closing waits for every connection, and one that was busy then would stay open when done.
  app.addHook('preClose', async () => {
    const sweep = setInterval(() => app.server.closeIdleConnections(), IDLE_SWEEP_MS).unref()
    app.server.once('close', () => clearInterval(sweep))
  })
  try {
    await app.register(site, { config, onIndexProgress })
    await app.register(repeats)
  } catch (error) {
    await app.close().catch(() => undefined)
    throw error
  }
  return app
}
