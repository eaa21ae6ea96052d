import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { actorOf } from '../plugins/access.js'
import { Data, Failure } from '../schemas/envelope.js'
import { JsonObject } from '../schemas/json.js'

const response = { 200: Data(JsonObject), '4xx': Failure }

export const settingsRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/',
    { config: { permission: 'settings:read' }, schema: { summary: 'The settings', response } },
    async () => {
      const data = await app.hooks.applyFilters('api_settings', structuredClone(app.settings.get()))
      return { success: true, data } as const
    },
  )

  app.put(
    '/',
    {
      config: { permission: 'settings:write' },
      schema: { summary: 'Merge keys into the settings', body: JsonObject, response },
    },
    async (request) => {
      const changes = await app.hooks.applyFilters('api_update_settings', request.body)
      const data = await app.settings.update(changes, actorOf(request))
      await app.hooks.doAction('settings_updated', structuredClone(data))
      return { success: true, data } as const
    },
  )
}
