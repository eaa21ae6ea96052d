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

function getter(this: FastifyRequest): URLSearchParams {
  return new URLSearchParams(/\?.*/s.exec(this.url)?.[0])
}

/** A host application's hook may set a value of its own, which must neither throw nor count here. */
const setter = () => undefined

export default fp(
  async (app) => {
    app.decorate('hooks', new Hooks(app.log))
    if (!app.hasRequestDecorator('queryParams')) {
      app.decorateRequest('queryParams', { getter, setter })
      return
    }
    // The name is Aether's, so on our routes the host's decorator has to give way.
    app.addHook('onRequest', (request, _reply, done) => {
      Object.defineProperty(request, 'queryParams', { get: getter, set: setter })
      done()
    })
  },
  { name: 'hooks', fastify: '5.x' },
)
