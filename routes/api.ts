import type { FastifyPluginAsync } from 'fastify'
import { EndpointNotFoundError } from '../lib/errors.js'

export const apiRoutes: FastifyPluginAsync = async (app) => {
  app.setNotFoundHandler(() => {
    throw new EndpointNotFoundError()
  })
}
