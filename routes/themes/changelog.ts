import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { NoChangelogError, UnreachableError } from '../../lib/themes/marketplace/errors.js'
import { changelogOf, compareVersions, themeFor } from '../../lib/themes/marketplace/listings.js'
import { textIn } from '../../lib/themes/theme.js'
import { Data, Failure } from '../../schemas/envelope.js'
import { Changelog, NoChangelog, ThemeParams, VersionChanges } from '../../schemas/theme.js'

const config = { permission: 'themes:read' } as const

function noChangelog(version: string | null) {
  const data = { version, changes: [], message: 'No changelog available for this version' }
  return { success: true, data } as const
}

export const changelogRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/:name',
    {
      config,
      schema: {
        operationId: 'getThemeChangelog',
        summary: 'What has changed since the installed version',
        params: ThemeParams,
        response: { 200: Data(Type.Union([Changelog, NoChangelog])), '4xx': Failure },
      },
    },
    async ({ params }) => {
      const listing = await app.marketplace.listing(params.name, UnreachableError)
      const latestVersion = textIn(listing, 'version') ?? null
      const entries = changelogOf(listing)
      if (entries.length === 0) return noChangelog(latestVersion)

      const installed = themeFor(listing, app.themes.list())
      const installedVersion = (installed && textIn(installed.info, 'version')) ?? null
      const latestChanges = entries.find(({ version }) => version === latestVersion)?.changes ?? []
      const fullChangelog = entries.filter(
        ({ version }) => installedVersion && compareVersions(version, installedVersion) > 0,
      )
      const hasChanges = latestChanges.length + fullChangelog.length > 0
      const data = { latestVersion, installedVersion, latestChanges, fullChangelog, hasChanges }
      return { success: true, data } as const
    },
  )

  app.get(
    '/:name/:version',
    {
      config,
      schema: {
        operationId: 'getThemeVersionChanges',
        summary: 'What changed in one version',
        params: Type.Object({ ...ThemeParams.properties, version: Type.String() }),
        response: { 200: Data(Type.Union([VersionChanges, NoChangelog])), '4xx': Failure },
      },
    },
    async ({ params }) => {
      const entries = changelogOf(await app.marketplace.listing(params.name, UnreachableError))
      if (entries.length === 0) return noChangelog(params.version)
      const data = entries.find(({ version }) => version === params.version)
      if (!data) throw new NoChangelogError(params.version)
      return { success: true, data } as const
    },
  )
}
