import { type Static, type TSchema, type TUnsafe, Type } from 'typebox'
import { Open, Outlined } from './described.js'
import { Json } from './json.js'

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

export const Fields: TUnsafe<Fields> = Outlined<Fields>(() => ({
  type: 'object',
  description: 'The declared fields by name',
  additionalProperties: Field,
}))

const Field: TSchema = Outlined(() => {
  const [text, bound] = [Type.String(), Type.Union([Type.Number(), Type.String()])]
  return Open(
    {
      type: Type.Enum(FIELD_TYPES),
      ...{ label: text, description: text, required: Type.Boolean(), default: Json },
      ...{ min: bound, max: bound, pattern: text, options: Type.Array(text), collection: text },
      ...{ of: Field, fields: Fields },
    },
    { title: 'Field', required: ['type'] },
  )
})

export const CollectionSummary = Type.Object(
  {
    name: Type.String(),
    label: Type.String(),
    singular: Type.String({ description: 'What one document is called' }),
    url: Type.Union([Type.String(), Type.Null()], { description: 'Like `/recipes/:slug`' }),
    isBuiltIn: Type.Boolean(),
    fields: Fields,
  },
  { title: 'Collection' },
)
export type CollectionSummary = Static<typeof CollectionSummary>

export const CollectionParams = Type.Object({ collection: Type.String() })
