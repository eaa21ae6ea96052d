import type { FastifyPluginAsync } from 'fastify'
import fp from 'fastify-plugin'

/** The operator's own plugins. Register this last, so that their filters come after ours. */
export default fp<{ mount?: string }>(
  async (app, { mount = '' }) => {
    for (const plugin of app.config.plugins) {
      await app.register(plugin as FastifyPluginAsync, { prefix: mount })
    }
  },
  { name: 'site-plugins', dependencies: ['config', 'hooks'], fastify: '5.x' },
)
