import { type Static, Type } from 'typebox'
import { Actor } from './event.js'
import { PageParameters } from './page.js'

const filter = (description: string) => Type.Optional(Type.String({ description }))

export const AuditQuery = Type.Object(
  {
    type: filter('Types or families, separated by commas: `user.created,document`'),
    actor: filter('The name of a user or a token'),
    actorKind: Type.Optional(Actor.properties.kind),
    subject: filter("The `id` in an event's subject"),
    since: filter('From this time on. UTC unless it has an offset'),
    until: filter('Before this time'),
    ...PageParameters,
  },
  // A misspelt filter must not look like a search that found all this.
  { additionalProperties: false },
)
export type AuditQuery = Static<typeof AuditQuery>
