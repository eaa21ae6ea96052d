import type { Updateable } from 'kysely'
import type {
  NewWebhook,
  Webhook,
  WebhookChanges,
  WebhookWithSecret,
} from '../../schemas/webhook.js'
import { newId } from '../accounts/secrets.js'
import { lastEventNumber } from '../events/event-log.js'
import type { State, Tables } from '../state/tables.js'
import type { AddressRules } from './address-rules.js'
import { queueBatch } from './batching.js'
import { Deliveries } from './deliveries.js'
import { checkDestination } from './destination.js'
import { TooManyWebhooksError, WebhookNotFoundError } from './errors.js'
import { readName, readSecret, readUrl } from './fields.js'
import {
  toWebhook,
  type WebhookRow,
  webhookRow,
  type WebhookSettings,
  withWebhooksLocked,
} from './rows.js'

export interface WebhooksParts {
  state: State
  settings: WebhookSettings
  rules: AddressRules
  /** Called when a delivery may have become due. */
  onDue: () => void
}

/** Each has one call under way at most, so this bounds the connections too. */
const MAX_WEBHOOKS = 100

const eventsColumn = (patterns: string[]) => [...new Set(patterns)].join(' ')

/** The webhooks of a site. Nothing is cached, so every process sees a change at once. */
export class Webhooks {
  readonly deliveries: Deliveries

  constructor(private readonly parts: WebhooksParts) {
    this.deliveries = new Deliveries(parts.state, parts.onDue)
  }

  /** Oldest first. */
  async list(): Promise<Webhook[]> {
    const all = this.parts.state.selectFrom('webhooks').selectAll()
    return (await all.orderBy('created_at').orderBy('id').execute()).map(toWebhook)
  }

  async get(id: string): Promise<Webhook> {
    return toWebhook(await existingRow(this.parts.state, id))
  }

  /** A new webhook is told what happens from now on. */
  async create(fields: NewWebhook): Promise<WebhookWithSecret> {
    const url = await this.#checkedUrl(fields.url)
    const [name, secret] = [readName(fields.name, url), readSecret(fields.secret)]
    return withWebhooksLocked(this.parts.state, async (transaction) => {
      const others = await transaction.selectFrom('webhooks').select('id').execute()
      if (others.length >= MAX_WEBHOOKS) throw new TooManyWebhooksError(MAX_WEBHOOKS)
      const now = Date.now()
      const row = await transaction
        .insertInto('webhooks')
        .values({
          ...{ id: newId(), name, url, secret, created_at: now, updated_at: now },
          events: eventsColumn(fields.events ?? ['*']),
          enabled: fields.enabled === false ? 0 : 1,
          queued_to: await lastEventNumber(transaction),
          leased_until: 0,
        })
        .returningAll()
        .executeTakeFirstOrThrow()
      return { ...toWebhook(row), secret }
    })
  }

  /** A field that is absent stays as it is. */
  async update(id: string, changes: WebhookChanges): Promise<Webhook> {
    const { state, onDue } = this.parts
    const known = await this.get(id)
    // A URL that stays is not judged again, or a webhook that is now refused could not be disabled.
    const isSameUrl = changes.url === undefined || changes.url === known.url
    const url = isSameUrl ? undefined : await this.#checkedUrl(changes.url ?? '')
    // A name that was only the host follows the URL.
    const chosenName = known.name === readName('', known.url) ? '' : known.name
    const name = readName(changes.name ?? chosenName, url ?? known.url)
    await this.#queueAllSoFar(id)

    const webhook = await withWebhooksLocked(state, async (transaction) => {
      const row = await existingRow(transaction, id)
      const enabled = (changes.enabled ?? row.enabled) ? 1 : 0
      const resumes = enabled > row.enabled
      if (resumes || url) await retryNow(transaction, id)
      return change(transaction, id, {
        ...{ url, name, enabled, events: changes.events && eventsColumn(changes.events) },
        queued_to: resumes ? await lastEventNumber(transaction) : undefined,
      })
    })
    onDue()
    return webhook
  }

  async rotateSecret(id: string, chosen?: string): Promise<WebhookWithSecret> {
    return withWebhooksLocked(this.parts.state, async (transaction) => {
      const { secret: former_secret } = await existingRow(transaction, id)
      const secret = readSecret(chosen)
      // A request that is repeated must not end the overlap with the secret before.
      const rotation = secret === former_secret ? {} : { former_secret, rotated_at: Date.now() }
      return { ...(await change(transaction, id, { secret, ...rotation })), secret }
    })
  }

  /** Returns the webhook as it was. Its deliveries go with it. */
  remove(id: string): Promise<Webhook> {
    return withWebhooksLocked(this.parts.state, async (transaction) => {
      const row = await existingRow(transaction, id)
      await transaction.deleteFrom('webhooks').where('id', '=', id).execute()
      return toWebhook(row)
    })
  }

  async #checkedUrl(text: string): Promise<string> {
    const url = readUrl(text)
    await checkDestination(url, this.parts.rules)
    return url.href
  }

  /** What happened before a change is queued on the terms that held then. */
  async #queueAllSoFar(id: string): Promise<void> {
    const settings = { ...this.parts.settings, batchSeconds: 0 }
    while ((await queueBatch(this.parts.state, id, settings)) !== undefined);
  }
}

async function existingRow(state: State, id: string): Promise<WebhookRow> {
  const row = await webhookRow(state, id)
  if (!row) throw new WebhookNotFoundError()
  return row
}

async function change(state: State, id: string, columns: Updateable<Tables['webhooks']>) {
  const update = state.updateTable('webhooks').set({ ...columns, updated_at: Date.now() })
  return toWebhook(await update.where('id', '=', id).returningAll().executeTakeFirstOrThrow())
}

/** A receiver that has been mended should not wait out a backoff of hours. */
async function retryNow(state: State, webhookId: string): Promise<void> {
  await state
    .updateTable('deliveries')
    .set({ due_at: Date.now() })
    .where('webhook_id', '=', webhookId)
    .where('status', '=', 'pending')
    .execute()
}
