import { Command, Option } from 'commander'
import type { FastifyInstance } from 'fastify'
import { authSubject, userSubject } from '../lib/events/subjects.js'
import type { Role, User } from '../schemas/user.js'
import { note, openAuditTrail } from './audit-trail.js'
import { siteCommand, type SiteFlags, withSite } from './site-command.js'
import { quoted, table } from './terminal.js'

interface PasswordFlags extends SiteFlags {
  password?: string
}

interface AddFlags extends PasswordFlags {
  email?: string
  role?: Role
}

export function userCommand(): Command {
  const passwordOption = () =>
    new Option('--password <password>', 'default: AERIE_PASSWORD, a prompt, or standard input')
  const roleOption = new Option('--role <role>', 'default: admin if there is none yet, else editor')

  return new Command('user')
    .description('add and list users, or set a lost password')
    .addCommand(
      siteCommand('add')
        .description('add a user')
        .argument('<username>')
        .option('--email <email>', "the user's email address")
        .addOption(roleOption.choices(['admin', 'editor'] satisfies Role[]))
        .addOption(passwordOption())
        .action(add),
    )
    .addCommand(
      siteCommand('passwd')
        .description("set a user's password, end their sessions and lift their lockout")
        .argument('<username>')
        .addOption(passwordOption())
        .action(setPassword),
    )
    .addCommand(
      siteCommand('list')
        .description('list the users, oldest first')
        .option('--json', 'print JSON')
        .action(list),
    )
}

function add(username: string, flags: AddFlags): Promise<void> {
  return withAccounts(flags, async (app) => {
    const { users } = app
    const password = await passwordFrom(flags)
    const hasAdmin = (await users.list()).some(({ role }) => role === 'admin')
    const role = flags.role ?? (hasAdmin ? 'editor' : 'admin')
    const user = await users.create({ username, email: flags.email, password, role })
    await note(app, 'user.created', userSubject(user))
    console.log(`Added the ${user.role} ${quoted(user.username)}.`)
  })
}

function setPassword(username: string, flags: PasswordFlags): Promise<void> {
  return withAccounts(flags, async (app) => {
    const { users, lockouts } = app
    const user = await users.findByName(username)
    if (!user) throw new Error(`There is no user ${quoted(username)}: see "aerie user list".`)
    await users.setPassword(user.id, await passwordFrom(flags))
    await note(app, 'auth.password_changed', authSubject(user))
    await lockouts.clear(user.username)
    console.log(`Changed the password of ${quoted(user.username)} and ended their sessions.`)
  })
}

function list(flags: SiteFlags & { json?: boolean }): Promise<void> {
  return withAccounts(flags, async (app) => {
    const users = await app.users.list()
    if (flags.json) console.log(JSON.stringify(users, null, 2))
    else if (users.length === 0)
      console.log('There are no users yet: add one with "aerie user add".')
    else console.log(tableOf(users))
  })
}

// Imports wait for an action, so that `aerie --help` loads neither SQLite nor Argon2.
function withAccounts(flags: SiteFlags, work: (app: FastifyInstance) => Promise<void>) {
  return withSite(flags, async (app) => {
    await openAuditTrail(app)
    await app.register(import('../plugins/passwords.js'))
    await app.register(import('../plugins/users.js'), { announce: console.error })
    await app.register(import('../plugins/rate-limit.js'))
    await work(app)
  })
}

async function passwordFrom({ password }: PasswordFlags): Promise<string> {
  const { readPassword } = await import('./password-input.js')
  return readPassword(password)
}

function tableOf(users: User[]): string {
  const rows = users.map((user) => [
    user.username,
    user.role,
    user.createdAt.slice(0, 10),
    user.email,
  ])
  return table([['USERNAME', 'ROLE', 'CREATED', 'EMAIL'], ...rows])
}
