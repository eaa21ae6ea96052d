import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { FastifyRequest } from 'fastify'
import { Type } from 'typebox'
import { fieldsOf } from '../../lib/accounts/fields.js'
import { changedFields, webhookSubject } from '../../lib/events/subjects.js'
import { wrongField } from '../../lib/webhooks/fields.js'
import { Data, Done, Failure, IdParams } from '../../schemas/envelope.js'
import {
  ListedWebhook,
  NewSecret,
  NewWebhook,
  Webhook,
  WebhookChanges,
  WebhookWithSecret,
} from '../../schemas/webhook.js'
import { reshapeForm } from '../form-fields.js'
import { deliveryRoutes } from './deliveries.js'

const READ = { permission: 'webhooks:manage' } as const
const CHANGE = { permission: 'webhooks:manage', confirmPassword: true } as const

const readForm = reshapeForm({ lists: ['events'], flags: ['enabled'] })

/** Other unknown fields are passed over, but nobody should believe that this one took effect. */
async function refuseSecret({ body }: FastifyRequest): Promise<void> {
  if (!fieldsOf(body).secret) return
  throw wrongField('secret', 'Change the secret with POST /api/webhooks/:id/secret.')
}

export const webhookRoutes: FastifyPluginAsyncTypebox = async (app) => {
  const { webhooks, audit } = app

  await app.register(deliveryRoutes)

  app.get(
    '/',
    {
      config: READ,
      schema: {
        operationId: 'listWebhooks',
        summary: 'The webhooks, without their secrets',
        response: { 200: Data(Type.Array(ListedWebhook)), '4xx': Failure },
      },
    },
    async () => {
      const listed = (await webhooks.list()).map(async (webhook) => {
        const { data } = await webhooks.deliveries.list(webhook, { limit: 1 })
        return { ...webhook, lastDelivery: data[0] ?? null }
      })
      return { success: true as const, data: await Promise.all(listed) }
    },
  )

  app.post(
    '/',
    {
      config: CHANGE,
      schema: {
        operationId: 'createWebhook',
        summary: 'Create a webhook, whose secret only this answer shows',
        body: NewWebhook,
        response: { 201: Data(WebhookWithSecret), '4xx': Failure },
      },
      preValidation: readForm,
    },
    async (request, reply) => {
      const data = await webhooks.create(request.body)
      await audit.note(request, 'webhook.created', webhookSubject(data))
      return reply.code(201).send({ success: true, data })
    },
  )

  app.get(
    '/:id',
    {
      config: READ,
      schema: {
        operationId: 'getWebhook',
        summary: 'One webhook',
        params: IdParams,
        response: { 200: Data(Webhook), '4xx': Failure },
      },
    },
    async ({ params }) => ({ success: true as const, data: await webhooks.get(params.id) }),
  )

  app.put(
    '/:id',
    {
      config: CHANGE,
      schema: {
        operationId: 'updateWebhook',
        summary: "Change a webhook's URL, name or events, or disable it",
        params: IdParams,
        body: WebhookChanges,
        response: { 200: Data(Webhook), '4xx': Failure },
      },
      preValidation: [readForm, refuseSecret],
    },
    async (request) => {
      const before = await webhooks.get(request.params.id)
      const data = await webhooks.update(before.id, request.body)
      const changed = changedFields(before, data)
      if (changed.length > 0) {
        await audit.note(request, 'webhook.updated', { ...webhookSubject(data), changed })
      }
      return { success: true as const, data }
    },
  )

  app.post(
    '/:id/secret',
    {
      config: CHANGE,
      schema: {
        operationId: 'rotateWebhookSecret',
        summary: 'Give a webhook a new secret, which only this answer shows',
        description: 'For 24 hours, calls are signed with the former secret too.',
        params: IdParams,
        body: NewSecret,
        response: { 200: Data(WebhookWithSecret), '4xx': Failure },
      },
    },
    async (request) => {
      const data = await webhooks.rotateSecret(request.params.id, request.body.secret)
      await audit.note(request, 'webhook.secret_rotated', webhookSubject(data))
      return { success: true as const, data }
    },
  )

  app.delete(
    '/:id',
    {
      config: CHANGE,
      schema: {
        operationId: 'deleteWebhook',
        summary: 'Delete a webhook, with its queue and its log',
        params: IdParams,
        response: { 200: Done, '4xx': Failure },
      },
    },
    async (request) => {
      const webhook = await webhooks.remove(request.params.id)
      await audit.note(request, 'webhook.deleted', webhookSubject(webhook))
      return { success: true as const }
    },
  )
}
