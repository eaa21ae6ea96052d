import type { Selectable } from 'kysely'
import type { ApiToken, IssuedToken } from '../../schemas/token.js'
import type { State, Tables } from '../state/tables.js'
import { TokenNotFoundError } from './errors.js'
import { isStorable } from './fields.js'
import { newId, newToken, sha256 } from './secrets.js'
import { isScope, readTokenTerms, type TokenFields } from './token-rules.js'

type TokenRow = Selectable<Tables['tokens']>

/** Tells an API token from a session's, for us and for scanners of leaked secrets. */
const PREFIX = 'aerie_'

/** Each write waits for the disk, which a token's every read should not have to. */
const NOTE_USE_EVERY_MS = 60_000

export function isApiToken(secret: string): boolean {
  return secret.startsWith(PREFIX)
}

/** Nothing is cached, so a change by a command or another node shows in the next request. */
export class Tokens {
  readonly #state: State
  readonly #onUnnotedUse: (error: unknown) => void
  #failedAt = -Infinity

  /**
   * A use that cannot be noted, as on a full disk, goes ahead. `onUnnotedUse` hears why, and no use
   * is noted for the next minute.
   */
  constructor(state: State, onUnnotedUse: (error: unknown) => void) {
    this.#state = state
    this.#onUnnotedUse = onUnnotedUse
  }

  /** Oldest first, expired ones too. */
  async list(): Promise<ApiToken[]> {
    const all = this.#state.selectFrom('tokens').selectAll()
    return (await all.orderBy('created_at').orderBy('id').execute()).map(toToken)
  }

  /** Names may repeat, so that a token's successor can be in place before it is revoked. */
  async create(fields: TokenFields, createdBy: string | null = null): Promise<IssuedToken> {
    const { name, scopes, expiresAt } = readTokenTerms(fields)
    const token = PREFIX + newToken()
    const row = {
      id: newId(),
      token_digest: sha256(token),
      name,
      scopes: scopes.join(' '),
      created_at: Date.now(),
      created_by: createdBy,
      expires_at: expiresAt,
      last_used_at: null,
    }
    await this.#state.insertInto('tokens').values(row).execute()
    return { ...toToken(row), token }
  }

  /** Returns the token as it was. */
  async revoke(id: string): Promise<ApiToken> {
    if (!isStorable(id)) throw new TokenNotFoundError()
    const row = await this.#state
      .deleteFrom('tokens')
      .where('id', '=', id)
      .returningAll()
      .executeTakeFirst()
    if (!row) throw new TokenNotFoundError()
    return toToken(row)
  }

  /** The token that has this secret, unless it has expired. Notes the use. */
  async use(secret: string): Promise<ApiToken | undefined> {
    const row = await this.#state
      .selectFrom('tokens')
      .selectAll()
      .where('token_digest', '=', sha256(secret))
      .executeTakeFirst()
    if (!row || (row.expires_at ?? Infinity) <= Date.now()) return undefined
    await this.#noteUse(row).catch((error: unknown) => {
      if (this.#failedAt <= Date.now() - NOTE_USE_EVERY_MS) this.#onUnnotedUse(error)
      this.#failedAt = Date.now()
    })
    return toToken(row)
  }

  async #noteUse({ id, last_used_at }: TokenRow): Promise<void> {
    const now = Date.now()
    const stale = now - NOTE_USE_EVERY_MS
    if (Math.max(last_used_at ?? 0, this.#failedAt) > stale) return
    await this.#state
      .updateTable('tokens')
      .set({ last_used_at: now })
      .where('id', '=', id)
      // Of the requests that arrive together, only the first writes.
      .where((row) => row('last_used_at', 'is', null).or('last_used_at', '<=', stale))
      .execute()
  }
}

function toToken(row: TokenRow): ApiToken {
  const iso = (time: number) => new Date(time).toISOString()
  return {
    id: row.id,
    name: row.name,
    scopes: row.scopes.split(' ').filter(isScope),
    createdAt: iso(row.created_at),
    createdBy: row.created_by,
    expiresAt: row.expires_at === null ? null : iso(row.expires_at),
    lastUsedAt: row.last_used_at === null ? null : iso(row.last_used_at),
  }
}
