import type { Actor, EventType, SiteEvent } from '../../schemas/event'
import type { JsonObject } from '../../schemas/json'
import { plainTextOf } from '../fields/values'
import { plural } from '../ui/words'

/** Who did it, and then what follows their name: the deed, its subject, and the rest. */
export interface Sentence {
  who: string
  deed: string
  what?: string
  rest?: string
  /** A second, quieter line. */
  note?: string
}

const ACTORS: Record<Actor['kind'], string> = {
  user: 'A user',
  token: 'A token',
  visitor: 'Someone',
  shell: 'A shell command',
  plugin: 'Aerie or a plugin',
  disk: 'An edit on disk',
  clock: 'The schedule',
}

const prose = new Intl.ListFormat('en-GB')
const listOf = (value: unknown) =>
  Array.isArray(value) ? prose.format(value.map(plainTextOf)) : ''
const labelled = (label: string, text: string) => text && `${label} ${text}`

/** What the subject was called at the time. */
export const nameIn = ({ title, filename, username, name, slug, id }: JsonObject): string =>
  [title, filename, username, name, slug, id].map(plainTextOf).find(Boolean) ?? ''

type Wording = (subject: JsonObject, actor: Actor) => Partial<Sentence> & { deed: string }

const did =
  (deed: string, note?: (subject: JsonObject) => string): Wording =>
  (subject) => ({ deed, what: nameIn(subject), note: note?.(subject) })

const inCollection = ({ collection }: JsonObject) => labelled('In', plainTextOf(collection))
const fromAddress = ({ address }: JsonObject) => labelled('From', plainTextOf(address))
const atVersion = ({ version }: JsonObject) => labelled('Version', plainTextOf(version))
const asRole = ({ role }: JsonObject) => labelled('as an', plainTextOf(role))
const account = ({ username }: JsonObject) =>
  username ? { what: plainTextOf(username) } : { rest: 'a name that no user has' }

const hasOnly = ({ changed }: JsonObject, field: string) => listOf(changed) === field

const WORDINGS: Record<EventType, Wording> = {
  'document.created': did('created', inCollection),
  'document.updated': did('changed', inCollection),
  'document.deleted': did('deleted', inCollection),
  'document.published': did('published', inCollection),
  'document.unpublished': did('unpublished', inCollection),
  'media.created': did('uploaded'),
  'media.updated': did('changed the file'),
  'media.deleted': did('deleted the file'),
  'settings.updated': ({ keys }) => ({ deed: 'changed the', what: 'settings', note: listOf(keys) }),
  'menu.updated': ({ itemCount }) => ({
    deed: 'changed the',
    what: 'menu',
    note: plural(Number(itemCount), 'item'),
  }),
  'trash.emptied': ({ count }) => ({
    deed: `removed ${plural(Number(count), 'item')} for good from the`,
    what: 'trash',
  }),
  'theme.installed': did('installed the theme', atVersion),
  'theme.updated': did('updated the theme', atVersion),
  'theme.switched': did('switched to the theme', (s) => labelled('From', plainTextOf(s.formerId))),
  'theme.deleted': did('deleted the theme'),
  'build.started': () => ({ deed: 'started a', what: 'static export' }),
  'build.finished': ({ files, outputDir }) => ({
    deed: 'finished a',
    what: 'static export',
    note: `${plural(Number(files), 'file')} in ${plainTextOf(outputDir)}`,
  }),
  'build.failed': ({ error }) => ({
    deed: 'ran a',
    what: 'static export',
    rest: 'that failed',
    note: plainTextOf(error),
  }),
  'auth.set_up': (s) => ({ deed: 'became the first admin', note: fromAddress(s) }),
  'auth.signed_in': (s) => ({ deed: 'signed in', note: fromAddress(s) }),
  'auth.signed_out': (s) => ({ deed: 'signed out', note: fromAddress(s) }),
  'auth.sign_in_failed': (s) => ({
    deed: 'gave a wrong password for',
    ...account(s),
    note: fromAddress(s),
  }),
  'auth.locked_out': (s) => ({
    deed: s.locked === 'address' ? 'had their address locked out, trying' : 'caused a lockout of',
    ...account(s),
    note: fromAddress(s),
  }),
  'auth.password_changed': (s, actor) => ({
    ...(actor.name === s.username
      ? { deed: 'changed their password' }
      : { deed: 'set a password for', what: nameIn(s) }),
    note: fromAddress(s),
  }),
  'user.created': (s) => ({ deed: 'added', what: nameIn(s), rest: asRole(s) }),
  'user.updated': (s) =>
    hasOnly(s, 'role')
      ? { deed: 'made', what: nameIn(s), rest: `an ${plainTextOf(s.role)}` }
      : { deed: `changed the ${listOf(s.changed)} of`, what: nameIn(s) },
  'user.deleted': did('deleted the user'),
  'token.created': did('created the token', ({ scopes }) => listOf(scopes)),
  'token.revoked': did('revoked the token'),
  'webhook.created': did('created the webhook', ({ origin }) => plainTextOf(origin)),
  'webhook.updated': (s) =>
    hasOnly(s, 'enabled')
      ? { deed: `${s.enabled ? 'enabled' : 'disabled'} the webhook`, what: nameIn(s) }
      : {
          deed: 'changed the webhook',
          what: nameIn(s),
          note: labelled('Changed:', listOf(s.changed)),
        },
  'webhook.deleted': did('deleted the webhook'),
  'webhook.secret_rotated': did('rotated the secret of the webhook'),
  'webhook.pinged': did('pinged the webhook'),
  'webhook.resent': did('resent a delivery of the webhook'),
}

export function sentenceFor({ type, actor, subject }: SiteEvent): Sentence {
  const who = actor.name ?? (Object.hasOwn(ACTORS, actor.kind) ? ACTORS[actor.kind] : actor.kind)
  if (Object.hasOwn(WORDINGS, type)) return { who, ...WORDINGS[type](subject, actor) }
  const what = nameIn(subject)
  return { who, deed: `caused “${type}”${what && ' for'}`, what }
}
