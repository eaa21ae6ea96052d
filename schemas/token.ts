import { type Static, Type } from 'typebox'
import { Confirmation, Omissible } from './user.js'

export const SCOPES = [
  'content:public',
  'content:read',
  'content:write',
  'media:read',
  'media:write',
  'themes:write',
  'settings:write',
  'static:build',
] as const

export const Scope = Type.Enum(SCOPES, { title: 'Scope' })
export type Scope = Static<typeof Scope>

const Time = Type.String({ format: 'date-time' })

const described = {
  id: Type.String(),
  name: Type.String(),
  scopes: Type.Array(Scope),
  createdAt: Time,
  createdBy: Type.Union([Type.String(), Type.Null()], {
    description: "The admin's name at the time. Null for a token made from the shell.",
  }),
  expiresAt: Type.Union([Time, Type.Null()]),
  lastUsedAt: Type.Union([Time, Type.Null()], { description: 'Up to a minute behind.' }),
}

export const ApiToken = Type.Object(described, { title: 'ApiToken' })
export type ApiToken = Static<typeof ApiToken>

export const IssuedToken = Type.Object(
  {
    ...described,
    token: Type.String({ description: 'The secret, which is never shown again.' }),
  },
  { title: 'IssuedToken' },
)
export type IssuedToken = Static<typeof IssuedToken>

export const NewToken = Type.Object(
  {
    name: Type.String(),
    scopes: Type.Array(Scope, { minItems: 1 }),
    expiresAt: Omissible(
      Type.Union([Type.String(), Type.Integer()], {
        description: 'An ISO 8601 time or Unix milliseconds, in the future. Default: never.',
      }),
    ),
    ...Confirmation,
  },
  { title: 'NewToken' },
)
