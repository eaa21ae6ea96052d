import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { webhookSubject } from '../../lib/events/subjects.js'
import { Data, Failure, IdParams } from '../../schemas/envelope.js'
import { Page } from '../../schemas/page.js'
import {
  Delivery,
  DeliveryParams,
  DeliveryQuery,
  DeliveryWithPayload,
} from '../../schemas/webhook.js'

// None of these changes where events go, so none asks for the password.
const config = { permission: 'webhooks:manage' } as const

const queued = { 202: Data(Delivery), '4xx': Failure }

export const deliveryRoutes: FastifyPluginAsyncTypebox = async (app) => {
  const { webhooks, audit } = app
  const { deliveries } = webhooks

  app.post(
    '/:id/ping',
    {
      config,
      schema: {
        operationId: 'pingWebhook',
        summary: 'Queue a test call, which is tried once',
        params: IdParams,
        response: queued,
      },
    },
    async (request, reply) => {
      const webhook = await webhooks.get(request.params.id)
      const data = await deliveries.ping(webhook)
      await audit.note(request, 'webhook.pinged', { ...webhookSubject(webhook), delivery: data.id })
      return reply.code(202).send({ success: true, data })
    },
  )

  app.get(
    '/:id/deliveries',
    {
      config,
      schema: {
        operationId: 'listDeliveries',
        summary: "A webhook's deliveries with their attempts, newest first",
        params: IdParams,
        querystring: DeliveryQuery,
        response: { 200: Page(Delivery), '4xx': Failure },
      },
    },
    async ({ params, query }) => {
      const page = await deliveries.list(await webhooks.get(params.id), query)
      return { success: true as const, ...page }
    },
  )

  app.get(
    '/:id/deliveries/:deliveryId',
    {
      config,
      schema: {
        operationId: 'getDelivery',
        summary: 'One delivery, with its payload',
        params: DeliveryParams,
        response: { 200: Data(DeliveryWithPayload), '4xx': Failure },
      },
    },
    async ({ params }) => {
      const data = await deliveries.get(await webhooks.get(params.id), params.deliveryId)
      return { success: true as const, data }
    },
  )

  app.post(
    '/:id/deliveries/:deliveryId/resend',
    {
      config,
      schema: {
        operationId: 'resendDelivery',
        summary: 'Queue a delivery again, under the same id',
        params: DeliveryParams,
        response: queued,
      },
    },
    async (request, reply) => {
      const webhook = await webhooks.get(request.params.id)
      const data = await deliveries.resend(webhook, request.params.deliveryId)
      await audit.note(request, 'webhook.resent', { ...webhookSubject(webhook), delivery: data.id })
      return reply.code(202).send({ success: true, data })
    },
  )
}
