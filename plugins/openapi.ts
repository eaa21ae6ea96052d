import type { RouteOptions } from 'fastify'
import fp from 'fastify-plugin'
import type { Collections } from '../lib/collections.js'
import type { DocsPage } from '../lib/openapi/page/page.js'
import type { Description, Route } from '../lib/openapi/types.js'
import type { RouteNotes } from '../schemas/notes.js'

export interface OpenApi {
  /** The same object until a collection changes. */
  describe(): Promise<Description>
  docsPage(): Promise<DocsPage>
}

declare module 'fastify' {
  interface FastifyInstance {
    openApi: OpenApi
  }
  // All but the last are as @fastify/swagger declares them, since a program may have both.
  interface FastifySchema {
    /** Generated clients name their methods after it, so it must never change. */
    operationId?: string
    summary?: string
    description?: string
    /** Default: by the first segment of the path. */
    tags?: readonly string[]
    deprecated?: boolean
    hide?: boolean
    openapi?: RouteNotes
  }
}

interface Made {
  collections: Collections
  description: Description
  docsPage?: DocsPage
}

/** HEAD and OPTIONS go without saying, and OpenAPI knows hardly any other. */
const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']

/** Describes the routes that are added after it: those below `/api`, and any with an `operationId`. */
export default fp(
  async (app) => {
    const { config, documents } = app
    const routes: Route[] = []
    const hostDescribes = app.hasDecorator('swagger')
    let latest: Made | undefined

    function note(options: RouteOptions, sharedSchema: Route['sharedSchema']): void {
      const { schema = {}, config: { permission = 'public', confirmPassword, takesFilters } = {} } =
        options
      const url = options.url.slice(config.basePath.length) || '/'
      if (schema.hide || !(url.startsWith('/api/') || schema.operationId)) return
      const facts = {
        url,
        schema: { ...schema },
        permission,
        confirmPassword,
        takesFilters,
        sharedSchema,
      }
      for (const method of [options.method].flat().filter((each) => METHODS.includes(each))) {
        routes.push({ ...facts, method: method.toLowerCase() })
      }
    }

    app.addHook('onRoute', function (options) {
      note(options, (id) => this.getSchema(id))
      // A host's @fastify/swagger sees our routes too, and could not tell who may call them.
      if (hostDescribes) options.schema = { ...options.schema, hide: true }
    })

    // The modules are loaded on first use, so that they cost a start nothing.
    async function current(): Promise<Made> {
      const { describeApi } = await import('../lib/openapi/description.js')
      const { collections } = documents
      if (latest?.collections === collections) return latest
      return (latest = { collections, description: describeApi(routes, collections.all, config) })
    }

    app.decorate('openApi', {
      describe: async () => (await current()).description,
      async docsPage() {
        const { prepareDocsPage } = await import('../lib/openapi/page/page.js')
        const made = await current()
        return (made.docsPage ??= prepareDocsPage(made.description, config.basePath))
      },
    } satisfies OpenApi)
  },
  { name: 'openapi', dependencies: ['config', 'documents', 'access'], fastify: '5.x' },
)
