import fp from 'fastify-plugin'
import { credentialIn } from '../lib/accounts/credentials.js'
import { isOpen } from '../lib/accounts/permissions.js'
import type { Cluster } from '../lib/cluster/cluster.js'
import { mebibytes } from '../lib/sizes.js'
import type { AccessMode } from './source.js'

declare module 'fastify' {
  interface FastifyInstance {
    /** Undefined for a site that lives in files. */
    siteCluster: Cluster | undefined
  }
}

interface ClusterOptions extends AccessMode {
  /** Where news of a site's move into the database goes. Default: the log. */
  announce?: (news: string) => void
}

export default fp<ClusterOptions>(
  async (app, { readOnly, announce = (news: string) => app.log.warn(news) }) => {
    const { config, log } = app
    const { databaseUrl } = config
    if (databaseUrl === undefined) return void app.decorate('siteCluster', undefined)

    const { Cluster } = await import('../lib/cluster/cluster.js')
    const options = { readOnly, announce, log, maxFileBytes: mebibytes(config.limits.bodyMb) }
    const cluster = await Cluster.open({ ...config, databaseUrl }, options)
    app.decorate('siteCluster', cluster)
    app.addHook('onClose', () => cluster.close())
    app.addHook('onReady', () => cluster.follow())

    app.addHook('onRequest', (request, _reply, done) => {
      if (!credentialIn(request, config) || request.routeOptions.config.answersAtOnce) return done()
      // What is open to all is answered even if this node is behind. The rest is refused.
      const { permission = 'public' } = request.routeOptions.config
      cluster.catchUp().then(
        () => done(),
        (error: unknown) =>
          done(isOpen(permission, config.contentApi) ? undefined : (error as Error)),
      )
    })
  },
  { name: 'cluster', dependencies: ['config'], fastify: '5.x' },
)
