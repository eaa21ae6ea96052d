// The Source and the Blobs each number their changes. A log keeps only the last change of each
// path, so it needs no trimming and no node can fall too far behind.
import { sql } from 'kysely'
import type { Database, LogName } from './tables.js'

export const CHANNEL = 'aerie'

export interface Position {
  /** Numbers compare only within an era: a failover or a restore can use them a second time. */
  era: string
  number: number
}

export type Heads = Record<LogName, Position>

/** The path that stands for all. */
export const EVERYTHING = ''

const ERA = sql<string>`concat(extract(epoch from pg_postmaster_start_time()), ' ', tableoid)`

/** Past this, comparing everything is the quicker way. */
const MOST_PATHS = 2000

export const hasReached = (position: Position, head: Position): boolean =>
  position.era === head.era && position.number >= head.number

export async function readHeads(database: Database): Promise<Heads> {
  const heads = database.selectFrom('store_heads').select(['log', 'number', ERA.as('era')])
  const rows = await heads.execute()
  return Object.fromEntries(rows.map(({ log, ...head }) => [log, head])) as Heads
}

export async function pathsBetween(
  database: Database,
  log: LogName,
  from: Position | undefined,
  head: Position,
): Promise<string[]> {
  if (!from || !hasReached(head, from)) return [EVERYTHING]
  if (from.number === head.number) return []
  const changes = database.selectFrom('store_changes').select('path').where('log', '=', log)
  const rows = await changes.where('number', '>', from.number).limit(MOST_PATHS).execute()
  return rows.length < MOST_PATHS ? rows.map(({ path }) => path) : [EVERYTHING]
}

/**
 * Takes the next number, unless the log has moved on from `after`. The head's row stays locked
 * until the transaction ends, so changes become visible in the order of their numbers.
 */
export async function beginChange(
  transaction: Database,
  log: LogName,
  after?: Position,
): Promise<Position | undefined> {
  let update = transaction.updateTable('store_heads').where('log', '=', log)
  if (after) update = update.where('number', '=', after.number).where(ERA, '=', after.era)
  const head = await update
    .set((row) => ({ number: row('number', '+', 1) }))
    .returning(['number', ERA.as('era'), sql`pg_notify(${CHANNEL}, '')`.as('notice')])
    .executeTakeFirst()
  return head && { era: head.era, number: head.number }
}

export async function notePaths(
  transaction: Database,
  log: LogName,
  { number }: Position,
  paths: string[],
): Promise<void> {
  await transaction
    .insertInto('store_changes')
    .columns(['log', 'number', 'path'])
    .expression(sql`select ${log}, ${number}::bigint, unnest(${[...new Set(paths)]}::text[])`)
    .onConflict((conflict) => conflict.columns(['log', 'path']).doUpdateSet({ number }))
    .execute()
}
