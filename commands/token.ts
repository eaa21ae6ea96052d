import { Command } from 'commander'
import type { FastifyInstance } from 'fastify'
import { tokenSubject } from '../lib/events/subjects.js'
import type { ApiToken, Scope } from '../schemas/token.js'
import { note, openAuditTrail } from './audit-trail.js'
import { siteCommand, type SiteFlags, withSite } from './site-command.js'
import { quoted, table } from './terminal.js'

interface ReportFlags extends SiteFlags {
  json?: boolean
}

interface CreateFlags extends ReportFlags {
  scopes: string[]
  expires?: string
}

const SCOPE_HELP: Record<Scope, string> = {
  'content:public': 'read the content API',
  'content:read': 'read documents, drafts too, and the content API',
  'content:write': 'create, change and delete documents',
  'media:read': 'list uploads',
  'media:write': 'upload, change and delete files',
  'themes:write': 'list, install, switch and delete themes',
  'settings:write': 'read and change the settings and the menu',
  'static:build': 'build the static site',
}

const HOURS_IN: Record<string, number> = { h: 1, d: 24, w: 7 * 24, y: 365 * 24 }

export function tokenCommand(): Command {
  const scopeRows = Object.entries(SCOPE_HELP).map((row) => ['', ...row])
  const addScopes = (text: string, earlier: string[] = []) => [
    ...earlier,
    ...text.split(/[\s,]+/).filter(Boolean),
  ]

  return new Command('token')
    .description('create, list and revoke API tokens')
    .addCommand(
      siteCommand('create')
        .description('create a token and print it, this once')
        .argument('<name>', 'what it is for')
        .requiredOption('--scopes <scopes>', 'what it may do, separated by commas', addScopes)
        .option('--expires <when>', 'a date in UTC, or a span: 12h, 30d, 6w, 1y (default: never)')
        .option('--json', 'print JSON')
        .addHelpText('after', `\nScopes:\n${table(scopeRows)}`)
        .action(create),
    )
    .addCommand(
      siteCommand('list')
        .description('list the tokens, oldest first')
        .option('--json', 'print JSON')
        .action(list),
    )
    .addCommand(
      siteCommand('revoke')
        .description('end a token for good')
        .argument('<token>', 'its id or its name')
        .option('--json', 'print JSON')
        .action(revoke),
    )
}

function create(name: string, flags: CreateFlags): Promise<void> {
  return withTokens(flags, async (app) => {
    const expiresAt = flags.expires === undefined ? null : expiryFrom(flags.expires)
    const issued = await app.tokens.create({ name, scopes: flags.scopes, expiresAt })
    await note(app, 'token.created', tokenSubject(issued))
    console.log(flags.json ? JSON.stringify(issued, null, 2) : issued.token)
    if (flags.json) return
    const until = issued.expiresAt ? `, valid until ${minuteOf(issued.expiresAt)} UTC` : ''
    console.error(`Created the token ${quoted(issued.name)}${until}. It is not shown again.`)
  })
}

function list(flags: ReportFlags): Promise<void> {
  return withTokens(flags, async ({ tokens }) => {
    const all = await tokens.list()
    if (flags.json) console.log(JSON.stringify(all, null, 2))
    else if (all.length > 0) console.log(tableOf(all))
    else console.log('There are no tokens yet: make one with "aerie token create".')
  })
}

function revoke(idOrName: string, flags: ReportFlags): Promise<void> {
  return withTokens(flags, async (app) => {
    const token = choose(await app.tokens.list(), idOrName)
    await app.tokens.revoke(token.id)
    await note(app, 'token.revoked', tokenSubject(token))
    const sentence = `Revoked the token ${quoted(token.name)}.`
    console.log(flags.json ? JSON.stringify(token, null, 2) : sentence)
  })
}

function withTokens(
  flags: SiteFlags,
  work: (app: FastifyInstance) => Promise<void>,
): Promise<void> {
  return withSite(flags, async (app) => {
    await openAuditTrail(app)
    await app.register(import('../plugins/tokens.js'))
    await work(app)
  })
}

/** A span becomes Unix milliseconds. Anything else is left to be read as a date. */
function expiryFrom(text: string): number | string {
  const [, count, unit = ''] = /^(\d+)([a-z]*)$/.exec(text) ?? []
  const hours = Object.hasOwn(HOURS_IN, unit) ? HOURS_IN[unit] : undefined
  if (hours) return Date.now() + Number(count) * hours * 3_600_000
  // An unset variable in a script must not give a token that never expires.
  if (/^(\d{0,7}|\d+[a-z]+)$/i.test(text.trim())) {
    throw new Error('--expires must be a date such as 2031-04-25, or a span: 12h, 30d, 6w, 1y.')
  }
  return text
}

function choose(tokens: ApiToken[], idOrName: string): ApiToken {
  const withId = tokens.find(({ id }) => id === idOrName)
  const named = tokens.filter(({ name }) => name.normalize() === idOrName.trim().normalize())
  const [token, ...others] = withId ? [withId] : named
  if (!token) throw new Error(`There is no token ${quoted(idOrName)}: see "aerie token list".`)
  if (others.length === 0) return token
  const ids = named.map(({ id }) => id).join(', ')
  throw new Error(`Several tokens are named ${quoted(idOrName)}: give one of the ids ${ids}.`)
}

function minuteOf(time: string): string {
  return time.slice(0, 16).replace('T', ' ')
}

function tableOf(tokens: ApiToken[]): string {
  const rows = tokens.map(({ id, name, scopes, expiresAt, lastUsedAt }) => {
    const hasExpired = expiresAt !== null && Date.parse(expiresAt) <= Date.now()
    const [expires = '', used = ''] = [expiresAt, lastUsedAt].map((time) =>
      time ? minuteOf(time) : 'never',
    )
    return [id, name, hasExpired ? 'expired' : expires, used, scopes.join(',')]
  })
  return table([['ID', 'NAME', 'EXPIRES (UTC)', 'LAST USED', 'SCOPES'], ...rows])
}
