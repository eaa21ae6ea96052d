import { isDeepStrictEqual } from 'node:util'
import type { JsonObject } from '../../schemas/json.js'
import type { MediaFile } from '../../schemas/media.js'
import type { ApiToken } from '../../schemas/token.js'
import type { User } from '../../schemas/user.js'
import type { Webhook } from '../../schemas/webhook.js'
import { textIn, type Theme } from '../themes/theme.js'

// Each subject picks its fields by name, so that no secret can come along.

/** Room for any IPv6 address. What a proxy forwards as one may be any text. */
const MAX_ADDRESS_LENGTH = 64

export function userSubject({ id, username, role }: User): JsonObject {
  return { id, username, role }
}

/** Without a user, the name that was typed is left out: it may be a password in the wrong field. */
export function authSubject(user: User | undefined, address?: string): JsonObject {
  return {
    id: user?.id ?? null,
    username: user?.username ?? null,
    address: address?.slice(0, MAX_ADDRESS_LENGTH) ?? null,
  }
}

export function tokenSubject({ id, name, scopes, expiresAt }: ApiToken): JsonObject {
  return { id, name, scopes, expiresAt }
}

/** The path of a build hook is its password, so only the origin is told. */
export function webhookSubject({ id, name, url, events, enabled }: Webhook): JsonObject {
  return { id, name, origin: new URL(url).origin, events, enabled }
}

export function mediaSubject({ id, filename, url }: MediaFile): JsonObject {
  return { id, filename, url }
}

export function themeSubject({ name, info }: Theme): JsonObject {
  return { id: name, version: textIn(info, 'version') ?? null }
}

/** The keys that were added, removed or given another value. */
export function changedKeys(before: object, after: object): string[] {
  const [old, now] = [new Map(Object.entries(before)), new Map(Object.entries(after))]
  const keys = new Set([...now.keys(), ...old.keys()])
  return [...keys].filter((key) => !isDeepStrictEqual(old.get(key), now.get(key)))
}

/** What differs between two versions of a record, apart from the time of the change. */
export function changedFields<Fields extends object>(before: Fields, after: Fields): string[] {
  return changedKeys(before, after).filter((field) => field !== 'updatedAt')
}
