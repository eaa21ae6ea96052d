import type { Selectable } from 'kysely'
import type { ConfigValues } from '../../schemas/config.js'
import type { SiteEvent } from '../../schemas/event.js'
import type { Attempt, Delivery, Payload, Webhook } from '../../schemas/webhook.js'
import { newId } from '../accounts/secrets.js'
import { storable } from '../events/actors.js'
import { exclusively } from '../state/exclusively.js'
import type { State, Tables } from '../state/tables.js'

export type WebhookSettings = ConfigValues['webhooks']
export type WebhookRow = Selectable<Tables['webhooks']>
export type DeliveryRow = Selectable<Tables['deliveries']>

const iso = (time: number) => new Date(time).toISOString()

/** Every change to webhooks and deliveries is made under this one lock. */
export function withWebhooksLocked<Result>(
  state: State,
  work: (transaction: State) => Promise<Result>,
): Promise<Result> {
  return exclusively(state, 'webhooks', work)
}

export function webhookRow(state: State, id: string): Promise<WebhookRow | undefined> {
  return state.selectFrom('webhooks').selectAll().where('id', '=', storable(id)).executeTakeFirst()
}

export function deliveriesOf(state: State, webhookId: string) {
  return state.selectFrom('deliveries').where('webhook_id', '=', webhookId)
}

export function toWebhook(row: WebhookRow): Webhook {
  return {
    id: row.id,
    name: row.name,
    url: row.url,
    events: row.events.split(' '),
    enabled: row.enabled === 1,
    createdAt: iso(row.created_at),
    updatedAt: iso(row.updated_at),
  }
}

/** All that a list of deliveries needs, which leaves the payloads unread. */
export const DELIVERY_COLUMNS = [
  'id',
  'number',
  'type',
  'event_count',
  'status',
  'created_at',
  'due_at',
  'attempts',
] as const

export function toDelivery(row: Pick<DeliveryRow, (typeof DELIVERY_COLUMNS)[number]>): Delivery {
  return {
    id: row.id,
    type: row.type,
    eventCount: row.event_count,
    status: row.status,
    createdAt: iso(row.created_at),
    nextAttemptAt: row.status === 'pending' ? iso(row.due_at) : null,
    attempts: JSON.parse(row.attempts) as Attempt[],
  }
}

/** Queues one call, due at once. With no events it is a ping. */
export async function insertDelivery(
  transaction: State,
  webhookId: string,
  events: SiteEvent[],
): Promise<Delivery> {
  const now = Date.now()
  const [first = 'ping', ...others] = new Set(events.map(({ type }) => type))
  const type = others.length > 0 ? 'batch' : first
  const payload: Payload = { type, timestamp: events.at(-1)?.at ?? iso(now), data: { events } }
  const newest = deliveriesOf(transaction, webhookId).select('number').orderBy('number', 'desc')
  const row = {
    id: `msg_${newId()}`,
    webhook_id: webhookId,
    number: ((await newest.limit(1).executeTakeFirst())?.number ?? 0) + 1,
    type,
    event_count: events.length,
    status: 'pending',
    failures: 0,
    created_at: now,
    due_at: now,
    attempts: '[]',
    payload: JSON.stringify(payload),
  } as const
  await transaction.insertInto('deliveries').values(row).execute()
  return toDelivery(row)
}
