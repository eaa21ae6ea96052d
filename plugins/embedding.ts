import { parse } from 'node:querystring'
import { SerializerSelector } from '@fastify/fast-json-stringify-compiler'
import type { FastifySerializerCompiler } from 'fastify'
import fp from 'fastify-plugin'

/** Sets aside, for our routes alone, what a host application has set and they cannot work with. */
export default fp(
  async (app) => {
    // A host's compiler may be for another kind of schema, such as Zod's.
    if (app.serializerCompiler) {
      app.setSerializerCompiler(SerializerSelector()({}, {}) as FastifySerializerCompiler<unknown>)
    }
    // A parser that nests, such as qs, would turn `filter[tags]` into something that we pass over.
    app.addHook('onRequest', (request, _reply, done) => {
      const [, search] = /\?([^#]*)/.exec(request.url) ?? []
      if (search) request.query = parse(search)
      done()
    })
  },
  { name: 'embedding', fastify: '5.x' },
)
