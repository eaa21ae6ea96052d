import type { FastifyPluginAsync, FastifyRequest } from 'fastify'
import { Type } from 'typebox'
import { invalidQuery, isFilterParameter } from '../../lib/query/parameters.js'
import { refuseUnknownEndpoints } from '../unknown-endpoints.js'
import { allowOtherOrigins } from './cors.js'
import { itemRoutes } from './items.js'
import { routeRoutes } from './route.js'
import { searchRoutes } from './search.js'
import { siteRoutes } from './site.js'

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route takes `filter[…]` parameters, which no schema can list. */
    takesFilters?: boolean
  }
}

/** A misspelt parameter would otherwise give a plausible, wrong answer. */
function findWrongParameter({ query, routeOptions }: FastifyRequest): Error | undefined {
  const schema = routeOptions.schema?.querystring
  if (!Type.IsObject(schema)) return undefined
  for (const [name, value] of Object.entries(query as object)) {
    if (routeOptions.config.takesFilters && isFilterParameter(name)) continue
    if (!Object.hasOwn(schema.properties, name)) return invalidQuery(name, 'is not known here')
    if (Array.isArray(value)) return invalidQuery(name, 'may be given only once')
  }
  return undefined
}

/** The public, read-only API for frontends. It is the only one that other origins may call. */
export const contentRoutes: FastifyPluginAsync = async (app) => {
  await allowOtherOrigins(app)
  app.addHook('preValidation', (request, _reply, done) => done(findWrongParameter(request)))
  refuseUnknownEndpoints(app)

  await app.register(siteRoutes)
  await app.register(routeRoutes)
  await app.register(searchRoutes)
  await app.register(itemRoutes)
}
