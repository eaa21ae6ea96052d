import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { contentOfBuffer } from '../../lib/media/content.js'
import { contentHeadersFor } from '../../lib/media/file-types.js'
import { measureImage } from '../../lib/media/formats/index.js'
import { ExplainedError } from '../../lib/themes/errors.js'
import { UnreachableError } from '../../lib/themes/marketplace/errors.js'
import { ThemeParams } from '../../schemas/theme.js'

/** The admin loads nothing from outside, so a listing's picture comes through here. */
export const screenshotRoute: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/:name',
    {
      config: { permission: 'themes:read' },
      schema: {
        operationId: 'getMarketplaceScreenshot',
        summary: "A listing's screenshot",
        params: ThemeParams,
        openapi: {
          answers: {
            200: { type: '*/*', description: 'The image' },
            204: { description: "`screenshotUrl` is no image on the marketplace's own origin" },
          },
        },
      },
    },
    async ({ params, log }, reply) => {
      const listing = await app.marketplace.listing(params.name, UnreachableError)
      const bytes = await app.marketplace.index.screenshot(listing).catch((error: unknown) => {
        if (!(error instanceof ExplainedError)) throw error
        log.warn(`The screenshot of a listing is left out: ${error.message}`)
      })
      // The bytes decide the type, so that nothing but an image is ever sent from our origin.
      const image = bytes && (await measureImage(contentOfBuffer(bytes)))
      const type = image && contentHeadersFor(`screenshot.${image.format}`)
      if (!type) return reply.code(204).send()
      return reply.headers({ ...type, 'cache-control': 'private, max-age=300' }).send(bytes)
    },
  )
}
