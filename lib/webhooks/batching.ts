import { sql } from 'kysely'
import type { SiteEvent } from '../../schemas/event.js'
import { eventsAfter, lastEventNumber, toEvent } from '../events/event-log.js'
import { subscribedTypes } from '../events/patterns.js'
import type { State } from '../state/tables.js'
import {
  deliveriesOf,
  insertDelivery,
  type WebhookSettings,
  webhookRow,
  withWebhooksLocked,
} from './rows.js'

const EVENTS_PER_BATCH = 1000

/** Past this, a webhook's events wait in the log, where they cost nothing more. */
const MAX_PENDING = 1000

/** A steady stream of events holds a batch back for at most this many times `batchSeconds`. */
const LONGEST_WAIT = 5

/** Room for the payload around its events. */
const ENVELOPE_BYTES = 128

/**
 * Moves a webhook on through the log by at most one batch. The delivery and the new position are
 * stored together, so each event is queued once. Returns when to call again, if before a new event.
 */
export function queueBatch(
  state: State,
  webhookId: string,
  { batchSeconds, batchKb }: Pick<WebhookSettings, 'batchSeconds' | 'batchKb'>,
): Promise<number | undefined> {
  return withWebhooksLocked(state, async (transaction) => {
    const webhook = await webhookRow(transaction, webhookId)
    if (!webhook?.enabled || (await countPending(transaction, webhookId)) >= MAX_PENDING) return

    const last = await lastEventNumber(transaction)
    const unseen = await eventsAfter(transaction, webhook.queued_to)
      .where('number', '<=', last)
      // As an expression, or SQLite would walk the whole history of these types by their index.
      .where(sql<string>`"type" || ''`, 'in', subscribedTypes(webhook.events.split(' ')))
      .limit(EVENTS_PER_BATCH + 1)
      .execute()
    const batch = fitting(unseen.slice(0, EVENTS_PER_BATCH).map(toEvent), batchKb * 1024)
    const isFull = batch.length < unseen.length
    const closesAt = closingTime(batch, batchSeconds * 1000)
    if (!isFull && closesAt > Date.now()) return closesAt

    if (batch.length > 0) await insertDelivery(transaction, webhookId, batch)
    const queued_to = isFull ? batch.at(-1)?.number : last
    await transaction
      .updateTable('webhooks')
      .set({ queued_to })
      .where('id', '=', webhookId)
      .execute()
    return isFull ? Date.now() : undefined
  })
}

async function countPending(state: State, webhookId: string): Promise<number> {
  const { count } = await deliveriesOf(state, webhookId)
    .select(({ fn }) => fn.countAll().as('count'))
    .where('status', '=', 'pending')
    .executeTakeFirstOrThrow()
  return Number(count)
}

/** The first events that fit in one payload. One that is too large by itself goes alone. */
function fitting(events: SiteEvent[], maxBytes: number): SiteEvent[] {
  let bytes = ENVELOPE_BYTES
  const end = events.findIndex((event) => {
    bytes += Buffer.byteLength(JSON.stringify(event)) + 1
    return bytes > maxBytes
  })
  return end === -1 ? events : events.slice(0, Math.max(1, end))
}

/** When to stop waiting for more events to join these. */
function closingTime(batch: SiteEvent[], quietMs: number): number {
  const times = batch.map(({ at }) => Date.parse(at))
  const [oldest, newest] = [Math.min(...times), Math.max(...times)]
  // An event from the future means that the clock was set back, and is not waited for.
  if (batch.length === 0 || newest > Date.now()) return 0
  return Math.min(newest + quietMs, oldest + LONGEST_WAIT * quietMs)
}
