import type { Role, User } from '../../schemas/user.js'

const EDITOR_PERMISSIONS = [
  'account',
  'content:public',
  'content:read',
  'content:write',
  'media:read',
  'media:write',
  'themes:read',
  'themes:write',
  'settings:read',
  'settings:write',
] as const

export const PERMISSIONS = [
  'public',
  ...EDITOR_PERMISSIONS,
  'users:manage',
  'static:build',
] as const

/** What a route asks of its caller. `public` asks nothing, and `account` any signed-in user. */
export type Permission = (typeof PERMISSIONS)[number]

export const ROLE_PERMISSIONS: Readonly<Record<Role, readonly Permission[]>> = {
  admin: PERMISSIONS,
  editor: EDITOR_PERMISSIONS,
}

/** A secret, and how the request carried it. */
export interface Credential {
  token: string
  carrier: 'header' | 'cookie'
}

/** Who is making a request. Access is decided by `permissions`, never by the role. */
export interface Caller {
  name: string
  user: User
  permissions: readonly Permission[]
  credential: Credential
}
