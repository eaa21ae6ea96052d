import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Data, Failure } from '../../schemas/envelope.js'
import { PreviewLink } from '../../schemas/history.js'
import type { MountOptions } from './mount.js'

export const previewRoutes: FastifyPluginAsyncTypebox<MountOptions> = async (app, { mount }) => {
  app.post(
    '/:id/preview',
    {
      // The link shows nothing that its maker could not read.
      config: { permission: 'content:read' },
      schema: {
        operationId: 'createPreview',
        summary: `Make a link that shows a ${mount.one}, with its pending edit, to whoever has it`,
        params: mount.idParams,
        response: { 200: Data(PreviewLink), '4xx': Failure },
      },
    },
    async (request) => {
      const origin = `${request.protocol}://${request.host}`
      return {
        success: true as const,
        data: await app.previews.createLink(mount.documentOf(request), origin),
      }
    },
  )
}
