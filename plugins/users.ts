import { existsSync } from 'node:fs'
import { join } from 'node:path'
import fp from 'fastify-plugin'
import { importAetherUsers } from '../lib/accounts/aether-users.js'
import { Users } from '../lib/accounts/users.js'

declare module 'fastify' {
  interface FastifyInstance {
    users: Users
  }
}

const AETHER_USERS = 'content/data/users.json'

interface UsersOptions {
  /** Where news of an import goes. Default: the log. */
  announce?: (news: string) => void
}

export default fp<UsersOptions>(
  async (app, { announce = (news: string) => app.log.warn(news) }) => {
    const users = new Users(app.database, app.passwords)
    app.decorate('users', users)

    const file = join(app.config.dir, AETHER_USERS)
    const imported = await importAetherUsers(app.database, file)
    if (imported.length > 0) {
      const names = imported.map(({ username, role }) => `${JSON.stringify(username)} (${role})`)
      announce(
        `Imported ${names.join(', ')} from ${AETHER_USERS}. ` +
          'The file holds password hashes and is not read again: delete it.',
      )
    } else if (existsSync(file) && !(await users.isEmpty())) {
      app.log.info(`${AETHER_USERS} is ignored, because the site has its users: delete it.`)
    }
  },
  { name: 'users', dependencies: ['config', 'database', 'passwords'], fastify: '5.x' },
)
