import { Payload } from '../../schemas/webhook.js'
import type { Collection } from '../collections.js'
import type { Config } from '../config/index.js'
import { VERSION } from '../package.js'
import { collectionStandIns, siteStandIns, suffixOf } from './collection-schemas.js'
import { Components } from './components.js'
import { type Placed, placeRoute } from './paths.js'
import { bodyOf, type Describer, parametersOf } from './request.js'
import { responsesOf } from './responses.js'
import { accessOf, SECURITY_SCHEMES, sentenceOn } from './security.js'
import { describeTags, tagsOf } from './tags.js'
import type { Description, Operation, Route } from './types.js'

const INTRODUCTION =
  'A good answer has `success: true`. A failure is `{success: false, error, code}`, with ' +
  '`details` for the fields at fault. Where a route is not open, send ' +
  "`Authorization: Bearer TOKEN` with a user's token from `POST /api/auth/login`, or an API token."

const NEEDS_PASSWORD = 'Under cookie sign-in, the body must also hold your `currentPassword`.'

/** The OpenAPI description of a site that has these routes and collections. */
export function describeApi(
  routes: Route[],
  collections: Collection[],
  { publicUrl, basePath, contentApi }: Config,
): Description {
  const components = new Components(siteStandIns(collections))
  const standIns = new Map(collections.map((each) => [each, collectionStandIns(each)]))
  const [ids, tags] = [new Set<string>(), new Set<string>()]

  function toOperation(placed: Placed): Operation {
    const { route, path, collection } = placed
    const { schema, sharedSchema, method } = route
    const surroundings = { sharedSchema, standIns: collection && standIns.get(collection) }
    const describer: Describer = {
      describe: (source) => components.describe(source, surroundings),
      resolve: (reference) => components.resolve(reference),
    }
    const access = accessOf(route, contentApi)
    const remarks = [
      schema.description,
      sentenceOn(access),
      route.confirmPassword && NEEDS_PASSWORD,
    ]
    const parameters = parametersOf(placed, describer)
    return {
      operationId: claim(idOf(placed), ids),
      tags: tagsOf(placed),
      summary: schema.summary ?? `${method.toUpperCase()} ${path}`,
      description: remarks.filter(Boolean).join('\n\n'),
      ...(schema.deprecated && { deprecated: true }),
      ...access,
      ...(parameters.length > 0 && { parameters }),
      requestBody: bodyOf(placed, describer),
      responses: responsesOf(route, !access['x-roles'], describer),
    }
  }

  const webhooks = { change: { post: describeWebhook(components) } }
  const paths: Description['paths'] = {}
  for (const placed of routes.flatMap((route) => placeRoute(route, collections))) {
    const operation = ((paths[placed.path] ??= {})[placed.route.method] ??= toOperation(placed))
    for (const tag of operation.tags) tags.add(tag)
  }
  const license = { name: 'MIT', identifier: 'MIT' }
  return {
    openapi: '3.1.0',
    info: { title: 'Aerie API', version: VERSION, description: INTRODUCTION, license },
    servers: [{ url: publicUrl ?? (basePath || '/') }],
    tags: describeTags(tags, collections),
    paths,
    webhooks,
    components: { schemas: components.schemas, securitySchemes: SECURITY_SCHEMES },
  }
}

/** A route without an id, as a plugin's may be, is named after its method and path. */
function idOf({ route: { schema, method }, path, collection }: Placed): string {
  if (schema.operationId) return schema.operationId + (collection ? suffixOf(collection) : '')
  const words = path.replace(/^\/api\//, '').match(/[a-z\d]+/gi) ?? []
  return method + words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')
}

/** Our own routes come first, so a plugin cannot take one of their ids. */
function claim(wanted: string, taken: Set<string>): string {
  let id = wanted
  for (let count = 2; taken.has(id); count++) id = `${wanted}_${count}`
  taken.add(id)
  return id
}

function describeWebhook(components: Components) {
  const parameters = ['webhook-id', 'webhook-timestamp', 'webhook-signature'].map((name) => {
    return { name, in: 'header', required: true, schema: { type: 'string' } }
  })
  const content = { 'application/json': { schema: components.describe(Payload) } }
  return {
    operationId: 'receiveWebhook',
    tags: ['webhooks'],
    summary: "What a webhook's URL is sent, signed as Standard Webhooks",
    security: [],
    parameters,
    requestBody: { required: true, content },
    responses: { '2XX': { description: 'Received' } },
  }
}
