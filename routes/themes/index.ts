import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { FastifyError } from 'fastify'
import { Type } from 'typebox'
import type { ErrorAnswer } from '../../lib/errors.js'
import { failWith, RefreshFailedError, ThemeNotFoundError } from '../../lib/themes/errors.js'
import { screenshotOf } from '../../lib/themes/theme-files.js'
import { actorOf } from '../../plugins/access.js'
import { Flag } from '../../schemas/described.js'
import { Data, Failure, Message, Success } from '../../schemas/envelope.js'
import { ListedTheme, Theme, ThemeParams } from '../../schemas/theme.js'
import { changelogRoutes } from './changelog.js'
import { marketplaceRoutes } from './marketplace.js'
import { screenshotRoute } from './screenshot.js'
import { uploadRoute } from './upload.js'

const read = { permission: 'themes:read' } as const
const write = { permission: 'themes:write' } as const
const oneTheme = { 200: Data(Theme), '4xx': Failure }

export const themeRoutes: FastifyPluginAsyncTypebox = async (app) => {
  // Elsewhere a 500 says nothing. Ours name what failed, with `details` written for the caller.
  app.setErrorHandler<FastifyError & { answer?: ErrorAnswer }>((err, request, reply) => {
    const { statusCode, message, code, answer } = err
    if (statusCode !== 500 || !answer) throw err
    request.log.error({ err, url: request.url }, 'Request failed')
    return reply.code(500).send({ success: false, error: message, code, ...answer.fields })
  })

  await app.register(uploadRoute)
  await app.register(marketplaceRoutes, { prefix: '/marketplace' })
  await app.register(changelogRoutes, { prefix: '/marketplace/changelog' })
  await app.register(screenshotRoute, { prefix: '/marketplace/screenshot' })

  async function withDetails(theme: ListedTheme): Promise<ListedTheme> {
    const { name } = theme
    const named = screenshotOf(theme)
    const file = named === undefined ? undefined : await app.themes.describePublicFile(name, named)
    const isActive = name === app.themes.active().name
    return { ...theme, isActive, isInstalled: app.themes.isInstalled(name), screenshot: file?.path }
  }

  app.get(
    '/',
    {
      config: read,
      schema: {
        operationId: 'listThemes',
        summary: 'Every theme, by name',
        querystring: Type.Object({ includeDetails: Flag('Says what can be done with each') }),
        response: {
          200: Success({
            data: Type.Array(ListedTheme),
            meta: Type.Optional(Type.Object({ hasMarketplace: Type.Boolean() })),
          }),
          '4xx': Failure,
        },
      },
    },
    async ({ query }) => {
      const themes = app.themes.list()
      if (query.includeDetails !== 'true') return { success: true, data: themes } as const
      const meta = { hasMarketplace: Boolean(app.config.themeMarketplaceCdn) }
      return { success: true, data: await Promise.all(themes.map(withDetails)), meta } as const
    },
  )

  app.get(
    '/active',
    {
      config: read,
      schema: { operationId: 'getActiveTheme', summary: 'The theme in use', response: oneTheme },
    },
    async () => ({ success: true, data: app.themes.active() }) as const,
  )

  app.get(
    '/refresh',
    {
      config: read,
      schema: {
        operationId: 'refreshThemes',
        summary: 'Look for themes again',
        response: {
          200: Success({ data: Type.Array(Theme), message: Type.String(), count: Type.Integer() }),
          '4xx': Failure,
        },
      },
    },
    async () => {
      await app.themes.refresh().catch(failWith(RefreshFailedError))
      const data = app.themes.list()
      const message = 'Themes refreshed successfully'
      return { success: true, data, message, count: data.length } as const
    },
  )

  app.get(
    '/:name',
    {
      config: read,
      schema: {
        operationId: 'getTheme',
        summary: 'One theme',
        params: ThemeParams,
        response: oneTheme,
      },
    },
    async ({ params }) => {
      const data = app.themes.find(params.name)
      if (!data) throw new ThemeNotFoundError()
      return { success: true, data } as const
    },
  )

  app.post(
    '/switch/:name',
    {
      config: write,
      schema: {
        operationId: 'switchTheme',
        summary: 'Make a theme the active one',
        params: ThemeParams,
        response: oneTheme,
      },
    },
    async (request) => {
      const data = await app.themes.switchTo(request.params.name, actorOf(request))
      return { success: true, data } as const
    },
  )

  app.delete(
    '/:name',
    {
      config: write,
      schema: {
        operationId: 'deleteTheme',
        summary: 'Delete an installed theme',
        params: ThemeParams,
        response: { 200: Message, '4xx': Failure },
      },
    },
    async (request) => {
      const { name } = request.params
      await app.themes.remove(name)
      await app.audit.note(request, 'theme.deleted', { id: name })
      return { success: true, message: `Theme "${name}" has been deleted successfully` } as const
    },
  )
}
