// Declared fields as the members of types.
import type { Field, Fields } from '../../schemas/collection.js'
import { isPrivatePath, leavesOf } from '../fields/walk.js'
import { mediaFilters } from './common.js'
import { literal, type Member, objectOf, unionOf } from './syntax.js'

const publicEntries = (fields: Fields) =>
  Object.entries(fields).filter(([name]) => !isPrivatePath(name))

const isAlwaysThere = (field: Field) => field.required === true || field.default !== undefined

/** A key that a file leaves empty is sent as null. */
export function itemMembers(fields: Fields): Member[] {
  return publicEntries(fields).map(([name, field]) => ({
    name,
    type: isAlwaysThere(field) ? typeOf(field) : `${typeOf(field)} | null`,
    isOptional: !isAlwaysThere(field),
    notes: [field.label, field.description],
  }))
}

function typeOf(field: Field): string {
  if (field.of) return field.of.options ? `(${typeOf(field.of)})[]` : `${typeOf(field.of)}[]`
  if (field.fields) return objectOf(itemMembers(field.fields))
  return field.type === 'media' ? 'Media' : plainTypeOf(field)
}

function plainTypeOf({ type, options }: Field): string {
  if (options) return unionOf(options)
  return type === 'number' || type === 'boolean' ? type : 'string'
}

/** Only the Markdown fields at the top level are rendered. */
export function renderedMembers(fields: Fields): Member[] {
  return publicEntries(fields)
    .filter(([, { type }]) => type === 'markdown')
    .map(([name, field]) => ({
      name: `${name}Html`,
      type: 'string',
      isOptional: !isAlwaysThere(field),
    }))
}

export function referenceMembers(fields: Fields): Member[] {
  return leavesOf(fields).flatMap(({ path, field: { collection } }) =>
    collection && !isPrivatePath(path) ? { name: path, type: literal(collection) } : [],
  )
}

export function filterMembers(fields: Fields, parent = ''): Member[] {
  function below(field: Field, name: string): Member[] {
    if (field.of) return below(field.of, name)
    if (field.fields) return [{ name, type: 'object' }, ...filterMembers(field.fields, `${name}.`)]
    if (field.type === 'media') return mediaFilters(name)
    return [{ name, type: field.type === 'date' ? 'Date' : plainTypeOf(field) }]
  }
  return publicEntries(fields).flatMap(([name, field]) => below(field, parent + name))
}
