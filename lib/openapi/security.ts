import { SCOPES } from '../../schemas/token.js'
import { ROLES } from '../../schemas/user.js'
import { isOpen, permissionsOf, ROLE_PERMISSIONS } from '../accounts/permissions.js'
import type { Config } from '../config/index.js'
import type { Access, Route } from './types.js'

export const SECURITY_SCHEMES = {
  session: {
    type: 'http',
    scheme: 'bearer',
    description: "A user's token, from `POST /api/auth/login`. `x-roles` says who may call.",
  },
  apiToken: {
    type: 'http',
    scheme: 'bearer',
    description: 'An API token, `aerie_…`, that has the scopes which the operation lists.',
  },
  cookie: {
    type: 'apiKey',
    in: 'cookie',
    name: 'authToken',
    description: 'The session of a sign-in with `cookie: true`, from pages of the same origin.',
  },
}

const SESSIONS: Access['security'] = [{ session: [] }, { cookie: [] }]

export function accessOf({ permission, schema }: Route, contentApi: Config['contentApi']): Access {
  const { alsoNeeds, readsSession } = schema.openapi ?? {}
  if (isOpen(permission, contentApi)) {
    return { security: readsSession ? SESSIONS : [], 'x-permission': permission }
  }
  const scopes = SCOPES.filter((scope) => permissionsOf([scope]).includes(permission))
  const tokens = scopes.map((scope) => ({ apiToken: alsoNeeds ? [scope, alsoNeeds] : [scope] }))
  return {
    security: [...SESSIONS, ...tokens],
    'x-permission': permission,
    'x-roles': ROLES.filter((role) => ROLE_PERMISSIONS[role].includes(permission)),
  }
}

/** Who may call, as a sentence: most tools show neither roles nor a bearer token's scopes. */
export function sentenceOn({ security, 'x-roles': roles }: Access): string {
  if (!roles) return 'Open to everyone.'
  const users = `For ${roles.map((role) => `${role}s`).join(' and ')}`
  const choices = security.flatMap(
    ({ apiToken }) => apiToken?.map((scope) => `\`${scope}\``).join(' and ') ?? [],
  )
  if (choices.length === 0) return `${users}, and no API token.`
  return `${users}, and API tokens with ${choices.join(' or ')}.`
}
