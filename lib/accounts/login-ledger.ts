import type { State } from '../state/tables.js'

/** What stands against one subject, a name or an address. */
export interface Tally {
  failures: number
  /** When the failures are forgotten, in Unix milliseconds; now, if there are none. */
  expiresAt: number
}

/** How long an attempt holds its place if its process dies before settling it. */
const ATTEMPT_LEASE_MS = 30_000

export async function readTally(state: State, subject: string): Promise<Tally> {
  const now = Date.now()
  const row = await state
    .selectFrom('login_failures')
    .select(['count', 'expires_at'])
    .where('subject', '=', subject)
    .where('expires_at', '>', now)
    .executeTakeFirst()
  return { failures: row?.count ?? 0, expiresAt: row?.expires_at ?? now }
}

export async function writeTally(state: State, subject: string, tally: Tally): Promise<void> {
  const columns = { count: tally.failures, expires_at: tally.expiresAt }
  await state
    .insertInto('login_failures')
    .values({ subject, ...columns })
    .onConflict((conflict) => conflict.column('subject').doUpdateSet(columns))
    .execute()
}

export async function clearTally(state: State, subject: string): Promise<void> {
  await state.deleteFrom('login_failures').where('subject', '=', subject).execute()
}

export async function countAttempts(state: State, subject: string): Promise<number> {
  const { count } = await state
    .selectFrom('login_attempts')
    .select(({ fn }) => fn.countAll().as('count'))
    .where('subject', '=', subject)
    .where('expires_at', '>', Date.now())
    .executeTakeFirstOrThrow()
  return Number(count)
}

export async function openAttempt(state: State, id: string, subjects: string[]): Promise<void> {
  const expires_at = Date.now() + ATTEMPT_LEASE_MS
  const rows = subjects.map((subject) => ({ subject, id, expires_at }))
  await state.insertInto('login_attempts').values(rows).execute()
}

export async function closeAttempt(state: State, id: string): Promise<void> {
  await state.deleteFrom('login_attempts').where('id', '=', id).execute()
}

export async function sweepLedger(state: State): Promise<void> {
  for (const table of ['login_failures', 'login_attempts'] as const) {
    await state.deleteFrom(table).where('expires_at', '<=', Date.now()).execute()
  }
}
