import { type Static, Type } from 'typebox'
import { JsonObject } from './json.js'

/** Changes to what a frontend can show. */
export const CONTENT_EVENTS = [
  'document.created',
  'document.updated',
  'document.deleted',
  'document.published',
  'document.unpublished',
  'media.created',
  'media.updated',
  'media.deleted',
  'settings.updated',
  'menu.updated',
] as const

/** docs/audit-log.md gives the subject of each. */
export const EVENT_TYPES = [
  ...CONTENT_EVENTS,
  'trash.emptied',
  'theme.installed',
  'theme.updated',
  'theme.switched',
  'theme.deleted',
  'build.started',
  'build.finished',
  'build.failed',
  'auth.set_up',
  'auth.signed_in',
  'auth.sign_in_failed',
  'auth.locked_out',
  'auth.signed_out',
  'auth.password_changed',
  'user.created',
  'user.updated',
  'user.deleted',
  'token.created',
  'token.revoked',
  'webhook.created',
  'webhook.updated',
  'webhook.deleted',
  'webhook.secret_rotated',
  'webhook.pinged',
  'webhook.resent',
] as const

export const EventType = Type.Enum(EVENT_TYPES, { title: 'EventType' })
export type EventType = Static<typeof EventType>

export const Actor = Type.Object(
  {
    kind: Type.Enum(['user', 'token', 'visitor', 'shell', 'plugin', 'disk', 'clock'], {
      description: '`disk` is any program that edits the files, and `clock` a schedule coming due.',
    }),
    name: Type.Optional(Type.String({ description: 'Of the user or the token, at the time' })),
  },
  { title: 'Actor' },
)
export type Actor = Static<typeof Actor>

/** Something that happened on the site: a line of the audit log, and what a webhook is told. */
export const SiteEvent = Type.Object(
  {
    number: Type.Integer({ description: 'Rises with each event of the site' }),
    type: EventType,
    at: Type.String({ format: 'date-time' }),
    actor: Actor,
    subject: JsonObject,
  },
  { title: 'SiteEvent' },
)
export type SiteEvent = Static<typeof SiteEvent>
