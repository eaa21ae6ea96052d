import fp from 'fastify-plugin'
import type { Config } from '../lib/config/index.js'

declare module 'fastify' {
  interface FastifyInstance {
    config: Config
  }
}

export default fp<{ config: Config }>(
  async (app, { config }) => {
    app.decorate('config', config)
  },
  { name: 'config', fastify: '5.x' },
)
