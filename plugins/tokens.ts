import fp from 'fastify-plugin'
import { Tokens } from '../lib/accounts/tokens.js'

declare module 'fastify' {
  interface FastifyInstance {
    tokens: Tokens
  }
}

export default fp(
  async (app) => {
    const warn = (err: unknown) => app.log.warn({ err }, 'The use of a token could not be noted')
    app.decorate('tokens', new Tokens(app.database, warn))
  },
  { name: 'tokens', dependencies: ['database'], fastify: '5.x' },
)
