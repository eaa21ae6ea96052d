import cors from '@fastify/cors'
import type { FastifyInstance } from 'fastify'

/** Lets the configured origins read the routes of this scope. */
export async function allowOtherOrigins(app: FastifyInstance): Promise<void> {
  const { corsOrigins } = app.config
  const policy = {
    origin: corsOrigins.includes('*') ? '*' : corsOrigins,
    methods: ['GET', 'HEAD'],
    exposedHeaders: ['ETag'],
    maxAge: 86_400,
  }
  if (!app.hasRequestDecorator('corsPreflightEnabled')) {
    await app.register(cors, policy)
    return
  }
  // A host application has registered it, which can be done only once. Its hook obeys each route.
  const whole = { ...policy, credentials: false, allowedHeaders: null, preflight: true }
  app.addHook('onRoute', (route) => {
    route.config = Object.assign({ cors: whole }, route.config)
  })
  app.options('/*', { config: { permission: 'public' } }, (_request, reply) =>
    reply.code(204).send(),
  )
}
