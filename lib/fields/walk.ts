import type { Field, Fields, FieldType } from '../../schemas/collection.js'
import type { Json, JsonObject } from '../../schemas/json.js'
import { type Collection, POSTS } from '../collections.js'
import { isJsonObject, pickKeys } from '../json.js'
import { mapGently, timeSlices } from '../time-slices.js'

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

/** Only the declared ones of the values, in the order of their declaration. */
export function declaredIn(values: JsonObject, fields: object): JsonObject {
  return pickKeys(values, Object.keys(fields))
}

/** Undefined takes the value out of its list, or makes it null. */
type Change = (value: Json, leaf: Leaf) => Json | undefined

export type LookUp = (value: Json, leaf: Leaf) => Json | undefined | Promise<Json | undefined>

/** Only the declared fields, after `change`. Front matter can have many thousands of others. */
function changeDeclared(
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
    if (!isJsonObject(value)) return value
    return { ...value, ...changeDeclared(value, field.fields, types, change, `${path}.`) }
  }

  const changed: JsonObject = {}
  for (const [name, field] of Object.entries(fields)) {
    if (Object.hasOwn(values, name)) {
      changed[name] = visit(values[name] ?? null, field, parent + name) ?? null
    }
  }
  return changed
}

/**
 * A copy in which each value of a field of these types has been changed. Files need not keep to
 * their declaration, so a list may stand where one value belongs, and the other way round.
 */
export function mapValues(
  values: JsonObject,
  fields: Fields,
  types: FieldType[],
  change: Change,
): JsonObject {
  return { ...values, ...changeDeclared(values, fields, types, change) }
}

/** `mapValues` with pauses, for a change that takes a look-up. */
export async function lookUpValues(
  values: JsonObject,
  fields: Fields,
  types: FieldType[],
  lookUp: LookUp,
  pause = timeSlices(),
): Promise<JsonObject> {
  const found = findValues(values, fields, types)
  await pause()
  const changed = (await mapGently(found, (leaf) => lookUp(leaf.value, leaf), pause)).values()
  return mapValues(values, fields, types, () => changed.next().value)
}

/** Each value of a field of these types. `name` is that of the top-level field. */
export function findValues(values: JsonObject, fields: Fields, types: FieldType[]) {
  const found: (Leaf & { name: string; value: Json })[] = []
  changeDeclared(values, fields, types, (value, { path, field }) => {
    const dot = path.indexOf('.')
    found.push({ path, field, name: dot < 0 ? path : path.slice(0, dot), value })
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
