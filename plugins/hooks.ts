import type { FastifyRequest } from 'fastify'
import fp from 'fastify-plugin'
import { Hooks } from '../lib/hooks.js'

declare module 'fastify' {
  interface FastifyInstance {
    hooks: Hooks
  }
  interface FastifyRequest {
    /** The query as Aether's hooks expect it. */
    readonly queryParams: URLSearchParams
  }
}

export default fp(
  async (app) => {
    app.decorate('hooks', new Hooks(app.log))
    app.decorateRequest('queryParams', {
      getter(this: FastifyRequest) {
        return new URLSearchParams(/\?.*/s.exec(this.url)?.[0])
      },
    })
  },
  { name: 'hooks', fastify: '5.x' },
)
