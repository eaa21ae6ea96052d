import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import fp from 'fastify-plugin'
import { importAetherUsers } from '../lib/accounts/aether-users.js'
import { Users } from '../lib/accounts/users.js'
import { unlessMissing } from '../lib/disk/missing.js'
import { AETHER_USERS, sitePathOf } from '../lib/source/source.js'

declare module 'fastify' {
  interface FastifyInstance {
    users: Users
  }
}

interface UsersOptions {
  /** Where news of an import goes. Default: the log. */
  announce?: (news: string) => void
}

export default fp<UsersOptions>(
  async (app, { announce = (news: string) => app.log.warn(news) }) => {
    const users = new Users(app.database, app.passwords)
    app.decorate('users', users)

    const [name, source] = [sitePathOf(AETHER_USERS), app.siteCluster?.source]
    const file = source ? name : join(app.config.dir, name)
    const read = async () =>
      source
        ? (await source.steadily(() => source.read(AETHER_USERS)))?.bytes
        : unlessMissing(readFile(file))
    const imported = await importAetherUsers(app.database, file, read)
    if (imported.length > 0) {
      const names = imported.map(({ username, role }) => `${JSON.stringify(username)} (${role})`)
      announce(
        `Imported ${names.join(', ')} from ${name}. ` +
          'The file holds password hashes and is not read again: delete it.',
      )
    } else if (!source && existsSync(file) && !(await users.isEmpty())) {
      app.log.info(`${name} is ignored, because the site has its users: delete it.`)
    }
  },
  { name: 'users', dependencies: ['config', 'database', 'passwords'], fastify: '5.x' },
)
