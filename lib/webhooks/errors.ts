import createError from '@fastify/error'

export const WebhookNotFoundError = createError<[]>(
  'AERIE_WEBHOOK_NOT_FOUND',
  'Webhook not found',
  404,
)
export const DeliveryNotFoundError = createError<[]>(
  'AERIE_DELIVERY_NOT_FOUND',
  'Delivery not found',
  404,
)

export const WebhookFieldError = createError<[sentence: string]>('AERIE_INVALID_FIELD', '%s', 400)

export const PrivateAddressError = createError<[host: string]>(
  'AERIE_PRIVATE_ADDRESS',
  '%s is not a public address. The operator can allow it with webhooks.allowedAddresses.',
  400,
)

export const TooManyWebhooksError = createError<[most: number]>(
  'AERIE_TOO_MANY_WEBHOOKS',
  'A site may have at most %d webhooks. Delete one first.',
  409,
)

export const WebhookDisabledError = createError<[]>(
  'AERIE_WEBHOOK_DISABLED',
  'This webhook is disabled. Enable it first.',
  409,
)
