import fp from 'fastify-plugin'
import { isLongEnough, isValidName, MIN_PASSWORD_LENGTH } from '../lib/accounts/fields.js'
import { FirstAdmin } from '../lib/accounts/first-admin.js'
import { type Config, wrongConfig } from '../lib/config/index.js'
import { SHELL } from '../lib/events/actors.js'
import { authSubject } from '../lib/events/subjects.js'

declare module 'fastify' {
  interface FastifyInstance {
    firstAdmin: FirstAdmin
  }
}

function configuredAdmin({ username, password }: Config['admin']) {
  if (username === undefined && password === undefined) return undefined
  if (username === undefined) throw wrongConfig('admin.username', 'is required with admin.password')
  if (password === undefined) throw wrongConfig('admin.password', 'is required with admin.username')
  if (!isValidName(username.trim())) throw wrongConfig('admin.username', 'is not a valid username')
  if (!isLongEnough(password)) {
    throw wrongConfig('admin.password', `must be at least ${MIN_PASSWORD_LENGTH} characters`)
  }
  return { username, password }
}

export default fp(
  async (app) => {
    // Each node of a cluster prints a link of its own.
    const mostLinks = app.siteCluster ? 100 : 1
    app.decorate('firstAdmin', new FirstAdmin(app.database, app.users, mostLinks))

    const configured = configuredAdmin(app.config.admin)
    if (configured && (await app.users.isEmpty())) {
      const admin = await app.users.createFirstAdmin(configured)
      if (!admin) return
      app.log.info(`Created the admin ${JSON.stringify(admin.user.username)}.`)
      await app.events.report({
        type: 'auth.set_up',
        actor: SHELL,
        subject: authSubject(admin.user),
      })
    }
  },
  { name: 'first-admin', dependencies: ['config', 'database', 'events', 'users'], fastify: '5.x' },
)
