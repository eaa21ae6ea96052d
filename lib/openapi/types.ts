import type { Json } from '../../schemas/json.js'
import type { RouteNotes } from '../../schemas/notes.js'
import type { Permission } from '../accounts/permissions.js'

/** What a route says of itself. A plugin's schemas may be of any library. */
export interface RouteSchema {
  operationId?: string
  summary?: string
  description?: string
  tags?: readonly string[]
  deprecated?: boolean
  openapi?: RouteNotes
  params?: unknown
  querystring?: unknown
  headers?: unknown
  body?: unknown
  response?: unknown
}

export interface Route {
  /** In lower case. */
  method: string
  /** In the router's notation, below the site's base path. */
  url: string
  schema: RouteSchema
  permission: Permission
  confirmPassword?: boolean
  takesFilters?: boolean
  /** Finds a schema that the route's plugin has shared, by its `$id`. */
  sharedSchema: (id: string) => unknown
}

// The parts of OpenAPI 3.1 that we write, and that the page reads.

export interface Schema {
  $ref?: string
  type?: string | string[]
  title?: string
  description?: string
  format?: string
  const?: Json
  enum?: Json[]
  default?: Json
  examples?: Json[]
  properties?: Record<string, Schema>
  required?: string[]
  additionalProperties?: Schema | boolean
  items?: Schema
  anyOf?: Schema[]
  oneOf?: Schema[]
  allOf?: Schema[]
  minimum?: number
  maximum?: number
  minLength?: number
  maxLength?: number
  minItems?: number
  maxItems?: number
  pattern?: string
  /** Of a query parameter whose route checks that itself. It becomes the parameter's `required`. */
  'x-required'?: boolean
}

export interface Parameter {
  name: string
  in: 'path' | 'query' | 'header'
  required?: boolean
  description?: string
  style?: 'deepObject'
  explode?: boolean
  schema: Schema
}

/** By media type. */
export type Content = Record<string, { schema?: Schema }>

export interface Response {
  description: string
  headers?: Record<string, { description: string; schema: Schema }>
  content?: Content
}

export interface Access {
  security: Record<string, string[]>[]
  'x-permission': Permission
  /** The roles that may call it. Absent if it is open. */
  'x-roles'?: string[]
}

export interface Operation extends Access {
  operationId: string
  tags: string[]
  summary: string
  description?: string
  deprecated?: boolean
  parameters?: Parameter[]
  requestBody?: { required: boolean; content: Content }
  responses: Record<string, Response>
}

export interface Tag {
  name: string
  'x-displayName': string
  description?: string
}

export interface Description {
  openapi: string
  info: { title: string; version: string; description: string; license: object }
  servers: { url: string }[]
  tags: Tag[]
  paths: Record<string, Record<string, Operation>>
  webhooks: object
  components: { schemas: Record<string, Schema>; securitySchemes: object }
}
