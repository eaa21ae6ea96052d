import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { actorOf } from '../plugins/access.js'
import { Data, Failure } from '../schemas/envelope.js'
import { Settings } from '../schemas/settings.js'
import { checksVersion, SENDS_VERSION, sendVersion, versionsIn } from './file-versions.js'

const response = { 200: Data(Settings), '4xx': Failure }

export const settingsRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/',
    {
      config: { permission: 'settings:read' },
      schema: {
        operationId: 'getSettings',
        summary: 'The settings',
        openapi: SENDS_VERSION,
        response,
      },
    },
    async (_request, reply) => {
      sendVersion(reply, app.settings)
      const data = await app.hooks.applyFilters('api_settings', structuredClone(app.settings.get()))
      return { success: true, data } as const
    },
  )

  app.put(
    '/',
    {
      config: { permission: 'settings:write' },
      schema: {
        operationId: 'updateSettings',
        summary: 'Merge keys into the settings',
        body: Settings,
        openapi: checksVersion(),
        response,
      },
    },
    async (request, reply) => {
      const changes = await app.hooks.applyFilters('api_update_settings', request.body)
      const data = await app.settings.update(changes, actorOf(request), versionsIn(request))
      sendVersion(reply, app.settings)
      await app.hooks.doAction('settings_updated', structuredClone(data))
      return { success: true, data } as const
    },
  )
}
