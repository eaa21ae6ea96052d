import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { themeSubject } from '../../lib/events/subjects.js'
import { isJsonObject } from '../../lib/json.js'
import { failWith } from '../../lib/themes/errors.js'
import {
  DetailsFailedError,
  ListFailedError,
  NameRequiredError,
} from '../../lib/themes/marketplace/errors.js'
import { listingFor, queryListings, updateFor } from '../../lib/themes/marketplace/listings.js'
import { textIn, titleOf } from '../../lib/themes/theme.js'
import { Parameter } from '../../schemas/described.js'
import { Data, Failure, Success } from '../../schemas/envelope.js'
import { Json } from '../../schemas/json.js'
import {
  Listing,
  MarketplaceFacts,
  Theme,
  ThemeChoice,
  ThemeParams,
  ThemeUpdate,
} from '../../schemas/theme.js'

const read = { permission: 'themes:read' } as const
const write = { permission: 'themes:write' } as const
const OptionalText = Type.Optional(Type.String())

function themeNameIn(body: Json): string {
  const name = isJsonObject(body) ? textIn(body, 'themeName') : undefined
  if (name === undefined) throw new NameRequiredError()
  return name
}

export const marketplaceRoutes: FastifyPluginAsyncTypebox = async (app) => {
  const { marketplace, themes } = app

  app.get(
    '/',
    {
      config: read,
      schema: {
        operationId: 'listMarketplaceThemes',
        summary: "Search the marketplace's themes",
        querystring: Type.Object({
          search: OptionalText,
          category: OptionalText,
          sort: Parameter(Type.Enum(['date', 'name', 'version'])),
        }),
        response: {
          200: Success({ data: Type.Array(Listing), total: Type.Integer(), source: Type.String() }),
          '4xx': Failure,
        },
      },
    },
    async ({ query }) => {
      const listings = await marketplace.index.listings().catch(failWith(ListFailedError))
      const data = queryListings(listings, query)
      return { success: true, data, total: data.length, source: 'cdn' } as const
    },
  )

  app.get(
    '/categories',
    {
      config: read,
      schema: {
        operationId: 'listMarketplaceCategories',
        summary: "The marketplace's categories",
        response: { 200: Data(Type.Array(Type.String())), '4xx': Failure },
      },
    },
    async () => ({ success: true, data: await marketplace.index.categories() }) as const,
  )

  app.get(
    '/metadata',
    {
      config: read,
      schema: {
        operationId: 'getMarketplaceMetadata',
        summary: 'What the marketplace says of itself',
        response: { 200: Data(MarketplaceFacts), '4xx': Failure },
      },
    },
    async () => ({ success: true, data: await marketplace.index.metadata() }) as const,
  )

  app.get(
    '/check-updates',
    {
      config: read,
      schema: {
        operationId: 'listThemeUpdates',
        summary: 'The installed themes that have a newer version',
        response: {
          200: Success({
            data: Type.Array(ThemeUpdate),
            hasUpdates: Type.Boolean(),
            totalInstalled: Type.Optional(Type.Integer()),
            checkedAt: OptionalText,
            error: OptionalText,
          }),
          '4xx': Failure,
        },
      },
    },
    async () => {
      const listings = await marketplace.index.listings().catch(() => undefined)
      if (!listings) {
        const error = 'Unable to check marketplace for updates. Please try again later.'
        return { success: true as const, data: [], hasUpdates: false, error }
      }
      const all = themes.list()
      const data = all.flatMap((theme) => {
        const listing = themes.isInstalled(theme.name) ? listingFor(theme, listings) : undefined
        return (listing && updateFor(theme, listing)) ?? []
      })
      const summary = { totalInstalled: all.length, checkedAt: new Date().toISOString() }
      return { success: true, data, hasUpdates: data.length > 0, ...summary } as const
    },
  )

  app.get(
    '/:name',
    {
      config: read,
      schema: {
        operationId: 'getMarketplaceTheme',
        summary: 'One theme of the marketplace',
        params: ThemeParams,
        response: { 200: Data(Listing), '4xx': Failure },
      },
    },
    async ({ params }) => {
      const data = await marketplace.listing(params.name, DetailsFailedError)
      return { success: true, data } as const
    },
  )

  app.post(
    '/install',
    {
      config: write,
      schema: {
        operationId: 'installTheme',
        summary: 'Install the listing that `themeName` names',
        body: ThemeChoice,
        response: {
          201: Success({
            data: Theme,
            message: Type.String(),
            themeCount: Type.Integer(),
            isAvailable: Type.Literal(true),
          }),
          '4xx': Failure,
        },
      },
    },
    async (request, reply) => {
      const data = await marketplace.install(themeNameIn(request.body))
      await app.audit.note(request, 'theme.installed', themeSubject(data))
      const message = `Theme "${titleOf(data)}" installed successfully from marketplace`
      const themeCount = themes.list().length
      return reply.code(201).send({ success: true, data, message, themeCount, isAvailable: true })
    },
  )

  app.post(
    '/update',
    {
      config: write,
      schema: {
        operationId: 'updateTheme',
        summary: 'Update the installed theme that `themeName` names',
        body: ThemeChoice,
        response: {
          200: Success({ data: Theme, message: Type.String(), changelog: Json }),
          '4xx': Failure,
        },
      },
    },
    async (request) => {
      const { theme, formerVersion, listing } = await marketplace.update(themeNameIn(request.body))
      await app.audit.note(request, 'theme.updated', { ...themeSubject(theme), formerVersion })
      const versions = `from v${formerVersion} to v${textIn(theme.info, 'version') ?? ''}`
      const message = `Theme "${titleOf(theme)}" updated successfully ${versions}`
      return { success: true, data: theme, message, changelog: listing.changelog ?? null } as const
    },
  )
}
