import { DEFAULT_PAGE_SIZE, type Page } from '../../schemas/page.js'
import type {
  Delivery,
  DeliveryQuery,
  DeliveryWithPayload,
  Payload,
  Webhook,
} from '../../schemas/webhook.js'
import { storable } from '../events/actors.js'
import { invalidQuery } from '../query/parameters.js'
import type { State } from '../state/tables.js'
import { DeliveryNotFoundError, WebhookDisabledError, WebhookNotFoundError } from './errors.js'
import {
  deliveriesOf,
  DELIVERY_COLUMNS,
  type DeliveryRow,
  insertDelivery,
  toDelivery,
  webhookRow,
  withWebhooksLocked,
} from './rows.js'

/** The log of a webhook's calls, and the calls that an admin asks for. */
export class Deliveries {
  constructor(
    private readonly state: State,
    private readonly onDue: () => void,
  ) {}

  /** Newest first. */
  async list({ id }: Webhook, filters: DeliveryQuery): Promise<Page<Delivery>> {
    const { status, cursor, limit = DEFAULT_PAGE_SIZE } = filters
    let query = deliveriesOf(this.state, id).select(DELIVERY_COLUMNS).orderBy('number', 'desc')
    if (status) query = query.where('status', '=', status)
    if (cursor) query = query.where('number', '<', numberIn(cursor))

    const rows = await query.limit(limit + 1).execute()
    const last = rows.length > limit ? rows[limit - 1] : undefined
    const nextCursor = last ? String(last.number) : null
    return { data: rows.slice(0, limit).map(toDelivery), meta: { limit, nextCursor } }
  }

  async get(webhook: Webhook, id: string): Promise<DeliveryWithPayload> {
    const row = await existingRow(this.state, webhook, id)
    return { ...toDelivery(row), payload: JSON.parse(row.payload) as Payload }
  }

  /** Queues a test, unless one is waiting already. */
  async ping({ id }: Webhook): Promise<Delivery> {
    const delivery = await withWebhooksLocked(this.state, async (transaction) => {
      if (!(await webhookRow(transaction, id))) throw new WebhookNotFoundError()
      const waiting = await deliveriesOf(transaction, id)
        .select(DELIVERY_COLUMNS)
        .where('status', '=', 'pending')
        .where('type', '=', 'ping')
        .executeTakeFirst()
      return waiting ? toDelivery(waiting) : insertDelivery(transaction, id, [])
    })
    this.onDue()
    return delivery
  }

  /** Makes a delivery due now, with its id and payload, and the whole retry schedule ahead. */
  async resend(webhook: Webhook, id: string): Promise<Delivery> {
    const delivery = await withWebhooksLocked(this.state, async (transaction) => {
      const row = await existingRow(transaction, webhook, id)
      if (!webhook.enabled && row.type !== 'ping') throw new WebhookDisabledError()
      const columns = { status: 'pending', failures: 0, due_at: Date.now() } as const
      await transaction.updateTable('deliveries').set(columns).where('id', '=', row.id).execute()
      return toDelivery({ ...row, ...columns })
    })
    this.onDue()
    return delivery
  }
}

async function existingRow(state: State, webhook: Webhook, id: string): Promise<DeliveryRow> {
  const query = deliveriesOf(state, webhook.id).selectAll().where('id', '=', storable(id))
  const row = await query.executeTakeFirst()
  if (!row) throw new DeliveryNotFoundError()
  return row
}

function numberIn(cursor: string): number {
  if (/^\d{1,15}$/.test(cursor)) return Number(cursor)
  throw invalidQuery('cursor', 'must be the nextCursor of an earlier answer')
}
