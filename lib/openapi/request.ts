import { filtersOf } from './collection-schemas.js'
import { isPlainObject } from './components.js'
import { parametersIn, type Placed } from './paths.js'
import type { Content, Operation, Parameter, Schema } from './types.js'

/** Describes the schemas of one operation. */
export interface Describer {
  describe: (source: unknown) => Schema
  /** The component that a reference names, or else the schema itself. */
  resolve: (schema: Schema) => Schema
}

const FILTERS =
  '`filter[FIELD]=VALUE` or `filter[FIELD][OPERATOR]=VALUE`, on any field, dotted paths too. ' +
  'Filters combine with AND.'

export function parametersOf(
  { route, path, collection }: Placed,
  { describe, resolve }: Describer,
): Parameter[] {
  const { params, querystring, headers, openapi } = route.schema

  function toParameter(name: string, place: Parameter['in'], given: Schema, isNeeded?: boolean) {
    const { description, 'x-required': required = isNeeded, ...schema } = given
    return { name, in: place, ...(required && { required }), description, schema }
  }
  function listedIn(source: unknown, place: Parameter['in']): Parameter[] {
    const { properties = {}, required = [] } = resolve(describe(source))
    return Object.entries(properties).map(([name, schema]) =>
      toParameter(name, place, schema, required.includes(name)),
    )
  }

  const declared = new Map(Object.entries(resolve(describe(params)).properties ?? {}))
  const inPath = parametersIn(path).map((name) => {
    const schema = declared.get(name) ?? declared.get('*') ?? { type: 'string' }
    return toParameter(name, 'path', schema, true)
  })
  const filter = { name: 'filter', in: 'query', style: 'deepObject', explode: true } as const
  const filters = route.takesFilters
    ? [{ ...filter, description: FILTERS, schema: describe(filtersOf(collection)) }]
    : []
  const noted = Object.entries(openapi?.headers ?? {}).map(([name, description]) =>
    toParameter(name, 'header', { type: 'string', description }),
  )
  return [
    ...inPath,
    ...listedIn(querystring, 'query'),
    ...filters,
    ...listedIn(headers, 'header'),
    ...noted,
  ]
}

/** Fastify takes one schema, which is for JSON, or a `content` with one for each media type. */
export function contentOf(
  source: unknown,
  { describe }: Describer,
  type = 'application/json',
): Content {
  const byType = isPlainObject(source) && isPlainObject(source.content) ? source.content : undefined
  const entries = Object.entries(byType ?? { [type]: { schema: source } })
  return Object.fromEntries(
    entries.map(([name, media]) => [
      name,
      { schema: describe(isPlainObject(media) && media.schema) },
    ]),
  )
}

export function bodyOf({ route }: Placed, describer: Describer): Operation['requestBody'] {
  const { body, openapi: { form } = {} } = route.schema
  if (form) return { required: true, content: contentOf(form, describer, 'multipart/form-data') }
  if (!body) return undefined
  const content = contentOf(body, describer)
  // A missing body counts as `{}`.
  const required = Object.values(content).some(({ schema = {} }) => {
    const { type, required } = describer.resolve(schema)
    return type !== 'object' || required !== undefined
  })
  return { required, content }
}
