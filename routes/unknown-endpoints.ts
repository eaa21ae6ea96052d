import type { FastifyInstance } from 'fastify'
import { EndpointNotFoundError } from '../lib/errors.js'

/** Below this instance's prefix, what matches no route is a JSON 404 and never a page of the site. */
export function refuseUnknownEndpoints(app: FastifyInstance): void {
  const refuse = () => {
    throw new EndpointNotFoundError()
  }
  app.setNotFoundHandler(refuse)
  const options = { config: { permission: 'public' }, schema: { hide: true } } as const
  for (const url of ['/', '/*']) app.get(url, options, refuse)
}
