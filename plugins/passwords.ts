import fp from 'fastify-plugin'
import { Passwords } from '../lib/accounts/passwords.js'

declare module 'fastify' {
  interface FastifyInstance {
    passwords: Passwords
  }
}

export default fp(
  async (app) => {
    app.decorate('passwords', new Passwords(app.config))
  },
  { name: 'passwords', dependencies: ['config'], fastify: '5.x' },
)
