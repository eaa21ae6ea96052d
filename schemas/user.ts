import { type Static, type TSchema, Type } from 'typebox'

export const ROLES = ['admin', 'editor'] as const

export const Role = Type.Enum(ROLES, { title: 'Role' })
export type Role = Static<typeof Role>

export const User = Type.Object(
  {
    id: Type.String(),
    username: Type.String(),
    email: Type.String(),
    role: Role,
    createdAt: Type.String({ format: 'date-time' }),
    updatedAt: Type.String({ format: 'date-time' }),
  },
  { title: 'User' },
)
export type User = Static<typeof User>

/** A field that may be absent, or sent empty as a form does. */
export const Omissible = <Value extends TSchema>(value: Value) =>
  Type.Optional(Type.Union([value, Type.Literal(''), Type.Null()]))

/** What a body adds on a route that sets `confirmPassword`. */
export const Confirmation = {
  currentPassword: Type.Optional(
    Type.Union([Type.String(), Type.Null()], {
      description: "The caller's own password. Needed under cookie sign-in only.",
    }),
  ),
}

export const NewUser = Type.Object(
  {
    username: Type.String(),
    email: Type.String(),
    password: Type.String(),
    role: Omissible(Role),
    ...Confirmation,
  },
  { title: 'NewUser' },
)

export const UserChanges = Type.Object(
  {
    username: Omissible(Type.String()),
    email: Omissible(Type.String()),
    password: Omissible(Type.String()),
    role: Omissible(Role),
    ...Confirmation,
  },
  { title: 'UserChanges' },
)
