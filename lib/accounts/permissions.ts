import { type Scope, SCOPES } from '../../schemas/token.js'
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
  'tokens:manage',
  'webhooks:manage',
  'audit:read',
  'trash:empty',
  'static:build',
] as const

/** What a route asks of its caller. `public` asks nothing, and `account` any signed-in user. */
export type Permission = (typeof PERMISSIONS)[number]

export function isOpen(permission: Permission, contentApi: 'open' | 'token'): boolean {
  return permission === 'public' || (permission === 'content:public' && contentApi === 'open')
}

export const ROLE_PERMISSIONS: Readonly<Record<Role, readonly Permission[]>> = {
  admin: PERMISSIONS,
  editor: EDITOR_PERMISSIONS,
}

/** What a scope gives beside the permission of its name. Themes and settings have no read scope. */
const INCLUDED: Readonly<Partial<Record<Scope, Permission>>> = {
  'content:read': 'content:public',
  'themes:write': 'themes:read',
  'settings:write': 'settings:read',
}

export function permissionsOf(scopes: readonly Scope[]): Permission[] {
  return scopes.flatMap((scope) => [scope, INCLUDED[scope] ?? []].flat())
}

/** The narrowest scope that gives a permission, if any does. */
export function scopeFor(permission: Permission): Scope | undefined {
  return SCOPES.find((scope) => permissionsOf([scope]).includes(permission))
}

/**
 * Who is making a request. Access is decided by `permissions`, never by the role. It holds no
 * secret, so a plugin may log it.
 */
export interface Caller {
  /** The name of the user, or of the API token. */
  name: string
  /** Absent for an API token, which is nobody's sign-in. */
  user?: User
  permissions: readonly Permission[]
}
