import { type Static, Type } from 'typebox'
import type { Json } from './json.js'

export const FIELD_TYPES = [
  'text',
  'markdown',
  'number',
  'boolean',
  'date',
  'select',
  'media',
  'reference',
  'list',
  'object',
] as const
export type FieldType = (typeof FIELD_TYPES)[number]

/** One declared field. docs/collections.md says which rules go with which type. */
export interface Field {
  type: FieldType
  label?: string
  description?: string
  required?: boolean
  default?: Json
  /** A number's value, a text's or a list's length, or a date. */
  min?: number | string
  max?: number | string
  pattern?: string
  /** Of a `select`. */
  options?: string[]
  /** What a `reference` points into. */
  collection?: string
  /** What a `list` holds. */
  of?: Field
  /** Of an `object`. */
  fields?: Fields
}

export type Fields = Record<string, Field>

export const Fields = Type.Unsafe<Fields>({
  type: 'object',
  description: 'The declared fields by name, each with its type and rules',
  additionalProperties: {
    type: 'object',
    required: ['type'],
    properties: { type: { type: 'string', enum: FIELD_TYPES } },
    additionalProperties: true,
  },
})

export const CollectionSummary = Type.Object({
  name: Type.String(),
  label: Type.String(),
  singular: Type.String({ description: 'What one document is called' }),
  url: Type.Union([Type.String(), Type.Null()], { description: 'Like `/recipes/:slug`' }),
  isBuiltIn: Type.Boolean(),
  fields: Fields,
})
export type CollectionSummary = Static<typeof CollectionSummary>

export const CollectionParams = Type.Object({ collection: Type.String() })
