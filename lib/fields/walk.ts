import type { Field, Fields, FieldType } from '../../schemas/collection.js'
import type { Json, JsonObject } from '../../schemas/json.js'
import { type Collection, POSTS } from '../collections.js'
import { isJsonObject } from '../json.js'

/** The fields of every document that point at something else. */
const COMMON_FIELDS: Fields = {
  featuredImage: { type: 'media' },
  gallery: { type: 'list', of: { type: 'media' } },
  relatedPosts: { type: 'list', of: { type: 'reference', collection: POSTS.name } },
}

export const fieldsOf = ({ fields }: Collection): Fields => ({ ...COMMON_FIELDS, ...fields })

/** A field that holds plain values, under its dotted path. Lists add nothing to a path. */
export interface Leaf {
  path: string
  field: Field
}

export function leavesOf(fields: Fields, parent = ''): Leaf[] {
  const below = (field: Field, path: string): Leaf[] => {
    if (field.of) return below(field.of, path)
    return field.fields ? leavesOf(field.fields, `${path}.`) : [{ path, field }]
  }
  return Object.entries(fields).flatMap(([name, field]) => below(field, parent + name))
}

/** Undefined takes the value out of its list, or makes it null. */
type Change = (value: Json, leaf: Leaf) => Json | undefined

/**
 * A copy in which each value of a field of these types has been changed. Files need not keep to
 * their declaration, so a list may stand where one value belongs, and the other way round.
 */
export function mapValues(
  values: JsonObject,
  fields: Fields,
  types: FieldType[],
  change: Change,
  parent = '',
): JsonObject {
  function visit(value: Json, field: Field, path: string): Json | undefined {
    if (value === null) return null
    if (field.of) return visit(value, field.of, path)
    if (!field.fields && !types.includes(field.type)) return value
    if (Array.isArray(value)) {
      return value.map((item) => visit(item, field, path)).filter((item) => item !== undefined)
    }
    if (!field.fields) return change(value, { path, field })
    return isJsonObject(value) ? mapValues(value, field.fields, types, change, `${path}.`) : value
  }

  const copy = { ...values }
  for (const [name, field] of Object.entries(fields)) {
    if (Object.hasOwn(values, name)) {
      copy[name] = visit(values[name] ?? null, field, parent + name) ?? null
    }
  }
  return copy
}

/** Each value of a field of these types. `name` is that of the top-level field. */
export function findValues(values: JsonObject, fields: Fields, types: FieldType[]) {
  const found: (Leaf & { name: string; value: Json })[] = []
  mapValues(values, fields, types, (value, leaf) => {
    found.push({ ...leaf, name: leaf.path.split('.', 1)[0] ?? '', value })
    return value
  })
  return found
}

export const isPrivatePath = (path: string): boolean => /(^|\.)_/.test(path)

/** What a search finds in a document's declared fields. */
export function declaredTextsOf(values: JsonObject, fields: Fields): Json[] {
  const texts = findValues(values, fields, ['text', 'markdown'])
  return texts.filter(({ path }) => !isPrivatePath(path)).map(({ value }) => value)
}
