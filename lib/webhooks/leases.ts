import type { Attempt } from '../../schemas/webhook.js'
import { newId } from '../accounts/secrets.js'
import type { State } from '../state/tables.js'
import {
  deliveriesOf,
  type DeliveryRow,
  type WebhookRow,
  webhookRow,
  type WebhookSettings,
  withWebhooksLocked,
} from './rows.js'
import type { Message } from './send.js'

/** The right to make one attempt. Nobody else sends to the webhook until it is settled or lapses. */
export interface Claim {
  webhookId: string
  lease: string
  message: Message
}

/** How long a lease outlasts the attempt's timeout, for the result to be stored. */
const LEASE_MARGIN_MS = 20_000

/** How long the former secret signs too, so that a receiver can change over with no gap. */
const SECRET_OVERLAP_MS = 24 * 3_600_000

const KEPT_ATTEMPTS = 20

/** Each wait is cut by up to this share, so that calls which failed together do not return together. */
const JITTER = 0.2

/** A disabled webhook holds back all but a test. */
function sendable(state: State, { id, enabled }: Pick<WebhookRow, 'id' | 'enabled'>) {
  const pending = deliveriesOf(state, id).where('status', '=', 'pending')
  return enabled ? pending : pending.where('type', '=', 'ping')
}

/** When `claim` will next find something for the webhook, if ever. */
export async function nextClaimTime(
  state: State,
  webhook: Pick<WebhookRow, 'id' | 'enabled' | 'leased_until'>,
): Promise<number | undefined> {
  const soonest = sendable(state, webhook).select('due_at').orderBy('due_at').limit(1)
  const next = await soonest.executeTakeFirst()
  return next && Math.max(next.due_at, webhook.leased_until)
}

/** Takes the delivery that has been due longest. It stays due, so a crash only delays it. */
export function claim(
  state: State,
  webhookId: string,
  { timeoutSeconds }: Pick<WebhookSettings, 'timeoutSeconds'>,
): Promise<Claim | undefined> {
  return withWebhooksLocked(state, async (transaction) => {
    const now = Date.now()
    const webhook = await webhookRow(transaction, webhookId)
    if (!webhook || webhook.leased_until > now) return undefined
    const delivery = await sendable(transaction, webhook)
      .select(['id', 'payload'])
      .where('due_at', '<=', now)
      .orderBy('due_at')
      .orderBy('number')
      .limit(1)
      .executeTakeFirst()
    if (!delivery) return undefined

    const lease = newId()
    const leased_until = now + Math.ceil(timeoutSeconds * 1000) + LEASE_MARGIN_MS
    const leasing = transaction.updateTable('webhooks').set({ lease, leased_until })
    await leasing.where('id', '=', webhookId).execute()
    const { id, payload: body } = delivery
    return {
      webhookId,
      lease,
      message: { id, body, url: webhook.url, secrets: secretsOf(webhook) },
    }
  })
}

function secretsOf({ secret, former_secret, rotated_at }: WebhookRow): string[] {
  const overlaps = former_secret !== null && Number(rotated_at) + SECRET_OVERLAP_MS > Date.now()
  return overlaps ? [secret, former_secret] : [secret]
}

/** Gives a claim back, and counts no attempt. Returns false if it had passed to someone else. */
export async function release(state: State, { webhookId, lease }: Claim): Promise<boolean> {
  const { numUpdatedRows } = await state
    .updateTable('webhooks')
    .set({ lease: null, leased_until: 0 })
    .where('id', '=', webhookId)
    .where('lease', '=', lease)
    .executeTakeFirstOrThrow()
  return numUpdatedRows > 0
}

/** Logs the attempt and gives the claim back. Returns how the delivery stands, if it was still ours. */
export function settle(
  state: State,
  held: Claim,
  attempt: Attempt,
  { retrySeconds, keptDeliveries }: Pick<WebhookSettings, 'retrySeconds' | 'keptDeliveries'>,
): Promise<DeliveryRow['status'] | undefined> {
  return withWebhooksLocked(state, async (transaction) => {
    if (!(await release(transaction, held))) return undefined
    const { id } = held.message
    const row = await deliveriesOf(transaction, held.webhookId)
      .select(['type', 'failures', 'attempts'])
      .where('id', '=', id)
      .executeTakeFirstOrThrow()

    const attempts = [...(JSON.parse(row.attempts) as Attempt[]), attempt].slice(-KEPT_ATTEMPTS)
    const next = standingAfter(attempt, row.failures, row.type === 'ping' ? [] : retrySeconds)
    const columns = { ...next, attempts: JSON.stringify(attempts) }
    await transaction.updateTable('deliveries').set(columns).where('id', '=', id).execute()
    await trimLog(transaction, held.webhookId, keptDeliveries)
    return next.status
  })
}

function standingAfter({ error }: Attempt, failures: number, retrySeconds: number[]) {
  const [now, wait] = [Date.now(), retrySeconds[failures]]
  if (error === null) return { status: 'delivered', due_at: now } as const
  if (wait === undefined) return { status: 'failed', due_at: now } as const
  return {
    status: 'pending',
    failures: failures + 1,
    due_at: now + Math.ceil(wait * 1000 * (1 - JITTER * Math.random())),
  } as const
}

/** Keeps those that ended last, and the failed ones apart: successes must not push them out. */
async function trimLog(transaction: State, webhookId: string, kept: number): Promise<void> {
  for (const status of ['delivered', 'failed'] as const) {
    const ended = deliveriesOf(transaction, webhookId).select('id').where('status', '=', status)
    const latest = ended.orderBy('due_at', 'desc').orderBy('number', 'desc').limit(kept)
    const surplus = ended.where('id', 'not in', latest)
    await transaction.deleteFrom('deliveries').where('id', 'in', surplus).execute()
  }
}
