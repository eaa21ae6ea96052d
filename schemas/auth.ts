import { type Static, Type } from 'typebox'
import { Failure } from './envelope.js'
import type { AnswerNotes } from './notes.js'
import { Omissible, User } from './user.js'

const credentials = {
  username: Type.String(),
  password: Type.String(),
  // A form can only send text.
  cookie: Type.Optional(
    Type.Union([Type.Boolean(), Type.Enum(['true', 'false'])], {
      description: 'Set the session as a cookie and return no token.',
    }),
  ),
}

export const Login = Type.Object(credentials, { title: 'Login' })
export type Login = Static<typeof Login>

export const Setup = Type.Object(
  {
    token: Type.String({ description: 'The part of the first-admin link after "#".' }),
    email: Omissible(Type.String()),
    ...credentials,
  },
  { title: 'Setup' },
)

export const PasswordChange = Type.Object(
  {
    currentPassword: Type.String(),
    newPassword: Type.String(),
  },
  { title: 'PasswordChange' },
)

export const SignedIn = Type.Object(
  {
    user: User,
    token: Type.Optional(Type.String({ description: 'Absent under cookie sign-in.' })),
    expiresAt: Type.Integer({ description: 'Unix milliseconds.' }),
  },
  { title: 'SignedIn' },
)
export type SignedIn = Static<typeof SignedIn>

export const SessionState = Type.Object(
  {
    user: Type.Union([User, Type.Null()]),
    needsSetup: Type.Boolean(),
  },
  { title: 'SessionState' },
)
export type SessionState = Static<typeof SessionState>

export const LOCKED_OUT: AnswerNotes = {
  description: 'Too many wrong passwords',
  headers: { 'Retry-After': 'In seconds' },
  schema: Failure,
}
