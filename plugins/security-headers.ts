import fp from 'fastify-plugin'

export default fp(
  async (app) => {
    app.addHook('onRequest', (_request, reply, done) => {
      reply.header('x-content-type-options', 'nosniff').header('x-frame-options', 'DENY')
      done()
    })
  },
  { name: 'security-headers', fastify: '5.x' },
)
