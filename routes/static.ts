import createError from '@fastify/error'
import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { ForbiddenError } from '../lib/accounts/errors.js'
import { exportDefaults, resolveExportOptions } from '../lib/export/options.js'
import { actorOf } from '../plugins/access.js'
import { Failure } from '../schemas/envelope.js'
import { BuildRequest, BuildStarted, BuildStatus } from '../schemas/static.js'

const config = { permission: 'static:build' } as const

const AdminsOnlyError = createError<[action: string]>(
  'AERIE_FORBIDDEN',
  'Only administrators can %s',
  403,
)

/** Aether words the refusal of these routes in its own way. */
const refusalOf = (action: string) => (error: Error) => {
  throw error instanceof ForbiddenError ? new AdminsOnlyError(action) : error
}

export const staticRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.post(
    '/generate',
    {
      config,
      errorHandler: refusalOf('generate static sites'),
      schema: {
        operationId: 'startBuild',
        summary: 'Start a static export, and answer at once',
        body: BuildRequest,
        response: { 200: BuildStarted, '4xx': Failure },
      },
    },
    async (request) => {
      const { body } = request
      const settings = app.settings.get()
      const baseUrl =
        body.baseUrl && body.baseUrl !== '/'
          ? body.baseUrl
          : exportDefaults(settings, app.config).baseUrl
      const options = { ...body, baseUrl }
      // Throws now what would otherwise fail the build later.
      resolveExportOptions(options, settings, app.config, false)
      await app.staticBuilds.start(options, actorOf(request))
      return { success: true as const, message: 'Static site generation started', options }
    },
  )

  app.get(
    '/status',
    {
      config,
      errorHandler: refusalOf('check static site generation status'),
      schema: {
        operationId: 'getBuildStatus',
        summary: 'How the export is getting on, and its defaults',
        response: { 200: BuildStatus, '4xx': Failure },
      },
    },
    async () => {
      const { outputDir, baseUrl, cleanUrls } = exportDefaults(app.settings.get(), app.config)
      const settings = { staticOutputDir: outputDir, siteUrl: baseUrl, staticCleanUrls: cleanUrls }
      return { success: true as const, ...(await app.staticBuilds.status()), settings }
    },
  )
}
