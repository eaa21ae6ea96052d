import { type Static, type TSchema, Type } from 'typebox'
import { EVENT_TYPES, SiteEvent } from './event.js'
import { PageParameters } from './page.js'
import { Confirmation } from './user.js'

const Time = Type.String({ format: 'date-time' })
const OrNull = <Value extends TSchema>(value: Value, description: string) =>
  Type.Union([value, Type.Null()], { description })

const FAMILIES = new Set(EVENT_TYPES.map((type) => type.replace(/\..*/, '.*')))

const EVENT_PATTERNS = ['*', ...FAMILIES, ...EVENT_TYPES]

const EventPatterns = Type.Array(Type.Enum(EVENT_PATTERNS), {
  minItems: 1,
  description: 'Types and families. `*`, the default, is every change to content, and no other.',
})

export const PayloadType = Type.Enum([...EVENT_TYPES, 'batch', 'ping'], {
  title: 'PayloadType',
  description: 'The type that all the events have, or `batch` if they differ',
})
export type PayloadType = Static<typeof PayloadType>

/** The body that a receiver gets. */
export const Payload = Type.Object(
  {
    type: PayloadType,
    timestamp: Time,
    data: Type.Object({
      events: Type.Array(SiteEvent, { description: 'Oldest first. A ping has none.' }),
    }),
  },
  { title: 'WebhookPayload' },
)
export type Payload = Static<typeof Payload>

export const Attempt = Type.Object(
  {
    at: Time,
    durationMs: Type.Integer(),
    status: OrNull(Type.Integer(), 'The HTTP status, if an answer came'),
    error: OrNull(Type.String(), 'Why the attempt failed, if it did'),
    answer: Type.String({ description: 'The start of the body of the answer' }),
  },
  { title: 'DeliveryAttempt' },
)
export type Attempt = Static<typeof Attempt>

export const DeliveryStatus = Type.Enum(['pending', 'delivered', 'failed'], {
  title: 'DeliveryStatus',
})
export type DeliveryStatus = Static<typeof DeliveryStatus>

const delivery = {
  id: Type.String({ description: 'Sent as `webhook-id` with every attempt' }),
  type: PayloadType,
  eventCount: Type.Integer(),
  status: DeliveryStatus,
  createdAt: Time,
  nextAttemptAt: OrNull(Time, 'Null unless it is pending'),
  attempts: Type.Array(Attempt, { description: 'Oldest first' }),
}

export const Delivery = Type.Object(delivery, { title: 'Delivery' })
export type Delivery = Static<typeof Delivery>

export const DeliveryWithPayload = Type.Object(
  { ...delivery, payload: Payload },
  { title: 'DeliveryWithPayload' },
)
export type DeliveryWithPayload = Static<typeof DeliveryWithPayload>

export const DeliveryQuery = Type.Object({
  status: Type.Optional(DeliveryStatus),
  ...PageParameters,
})
export type DeliveryQuery = Static<typeof DeliveryQuery>

export const DeliveryParams = Type.Object({ id: Type.String(), deliveryId: Type.String() })

const webhook = {
  id: Type.String(),
  name: Type.String(),
  url: Type.String(),
  events: Type.Array(Type.String()),
  enabled: Type.Boolean(),
  createdAt: Time,
  updatedAt: Time,
}

export const Webhook = Type.Object(webhook, { title: 'Webhook' })
export type Webhook = Static<typeof Webhook>

export const ListedWebhook = Type.Object(
  {
    ...webhook,
    lastDelivery: OrNull(Delivery, 'The newest, if there is any'),
  },
  { title: 'ListedWebhook' },
)
export type ListedWebhook = Static<typeof ListedWebhook>

export const WebhookWithSecret = Type.Object(
  {
    ...webhook,
    secret: Type.String({ description: 'Never shown again' }),
  },
  { title: 'WebhookWithSecret' },
)
export type WebhookWithSecret = Static<typeof WebhookWithSecret>

const Secret = Type.Optional(
  Type.String({ description: '`whsec_` and 16 to 64 bytes in base64. Default: a random one' }),
)

const options = {
  name: Type.Optional(Type.String({ description: "Default: the URL's host" })),
  events: Type.Optional(EventPatterns),
  enabled: Type.Optional(Type.Boolean()),
  ...Confirmation,
}

export const NewWebhook = Type.Object(
  { url: Type.String(), secret: Secret, ...options },
  { title: 'NewWebhook' },
)
export type NewWebhook = Static<typeof NewWebhook>

export const WebhookChanges = Type.Object(
  { url: Type.Optional(Type.String()), ...options },
  { title: 'WebhookChanges' },
)
export type WebhookChanges = Static<typeof WebhookChanges>

export const NewSecret = Type.Object({ secret: Secret, ...Confirmation })
