import { type TSchema, Type } from 'typebox'
import type { Field, Fields } from '../../schemas/collection.js'
import { Item, ItemMedia } from '../../schemas/content.js'
import { Open } from '../../schemas/described.js'
import { StoredMedia } from '../../schemas/front-matter.js'
import { isPrivatePath } from '../fields/walk.js'
import { withoutKeys } from '../json.js'

/** Values as a caller first sends them, as the files hold them, or as the content API shows them. */
export type Form = 'new' | 'stored' | 'public'

/** The description is open to all, so it knows nothing of private fields, at any depth. */
const publicOf = (fields: Fields) => Object.entries(fields).filter(([name]) => !isPrivatePath(name))

export function schemasOf(fields: Fields, form: Form): Record<string, TSchema> {
  return Object.fromEntries(publicOf(fields).map(([name, field]) => [name, schemaOf(field, form)]))
}

/** A default need not be sent, and is always there to be read. */
export function requiredOf(fields: Fields, isInput: boolean): string[] {
  return publicOf(fields)
    .filter(([, field]) => (field.default === undefined ? field.required : !isInput))
    .map(([name]) => name)
}

function schemaOf(field: Field, form: Form): TSchema {
  const { schema, remark } = rulesOf(field, form)
  const sentences = [field.label, field.description, remark].flatMap((text) => text?.trim() || [])
  const description = sentences.map((text) => text.replace(/(?<![.!?])$/, '.')).join(' ')
  // Elsewhere, a generated client would send the default with every change.
  const usual = form === 'new' ? field.default : undefined
  const annotations = {
    ...(description && { description }),
    ...(usual !== undefined && withoutKeys({ default: usual }, isPrivatePath)),
  }
  if (Object.keys(annotations).length === 0) return schema
  return field.type === 'media'
    ? { allOf: [schema], ...annotations }
    : { ...schema, ...annotations }
}

function rulesOf(field: Field, form: Form): { schema: TSchema; remark?: string } {
  const { min, max, pattern } = field
  switch (field.type) {
    case 'text':
    case 'markdown': {
      const [minLength, maxLength] = countsOf(field)
      const schema = Type.String({ minLength, maxLength, pattern })
      return { schema, remark: field.type === 'markdown' ? 'Markdown' : undefined }
    }
    case 'number':
      return { schema: { type: 'number', minimum: min, maximum: max } }
    case 'boolean':
      return { schema: Type.Boolean() }
    case 'date': {
      const remark = ['A date', min && `not before ${min}`, max && `not after ${max}`]
      const schema =
        form === 'public' ? { format: 'date-time' } : { examples: [min ?? max ?? '2025-05-27'] }
      return { schema: Type.String(schema), remark: remark.filter(Boolean).join(', ') }
    }
    case 'select':
      return { schema: Type.Enum([...new Set(field.options)]) }
    case 'media':
      return { schema: form === 'public' ? ItemMedia : StoredMedia }
    case 'reference': {
      const remark = `The id of a document in \`${field.collection ?? ''}\``
      if (form !== 'public') return { schema: Type.String(), remark }
      const schema = Type.Union([Type.String(), Item, Type.Null()])
      return { schema, remark: `${remark}. With \`include\`: its item, if that is public` }
    }
    case 'list': {
      const [minItems, maxItems] = countsOf(field)
      return {
        schema: Type.Array(field.of ? schemaOf(field.of, form) : {}, { minItems, maxItems }),
      }
    }
    case 'object': {
      const { fields = {} } = field
      const required = requiredOf(fields, form !== 'public')
      return { schema: Open(schemasOf(fields, form), required.length > 0 ? { required } : {}) }
    }
  }
}

/** The bounds of a length, as the whole numbers that JSON Schema demands. */
function countsOf({ min, max, required }: Field): (number | undefined)[] {
  const least = Math.max(typeof min === 'number' ? Math.ceil(min) : 0, required ? 1 : 0)
  return [least || undefined, typeof max === 'number' ? Math.max(Math.floor(max), 0) : undefined]
}
