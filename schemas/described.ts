import { type TSchema, type TSchemaOptions, Type } from 'typebox'
import type { JsonObject } from './json.js'

// In the OpenAPI description, a schema with a `title` becomes a component of that name.

const SHAPE = Symbol('shape')

/**
 * A schema that validates and serialises as `enforced`, and reads as `shape` in the description.
 * It is for input whose own rules have the better error, and for answers that hold hand-written
 * values, which a serialiser would coerce. `shape` is called late, so it may refer to the result.
 */
export function describedAs<Schema extends TSchema>(
  enforced: Schema,
  shape: () => TSchema,
): Schema {
  const descriptors = { ...Object.getOwnPropertyDescriptors(enforced), [SHAPE]: { value: shape } }
  return Object.defineProperties({}, descriptors) as Schema
}

export function shapeOf(schema: object): TSchema | undefined {
  return (schema as { [SHAPE]?: () => TSchema })[SHAPE]?.()
}

/** An object that is passed on as it is. */
export function Outlined<Value = JsonObject>(shape: () => TSchema) {
  return describedAs(Type.Unsafe<Value>({ type: 'object', additionalProperties: true }), shape)
}

/** An object that may lack any of these properties, and have any other. */
export function Open(properties: Record<string, TSchema>, options: object = {}): TSchema {
  return { type: 'object', properties, additionalProperties: true, ...options }
}

export const Nullable = <Value extends TSchema>(value: Value, options: TSchemaOptions = {}) =>
  Type.Union([value, Type.Null()], options)

/** A query parameter that its route reads from text, by its own rules. */
export const Parameter = (shape: TSchema) => Type.Optional(describedAs(Type.String(), () => shape))

/** On only when it is exactly `true`. */
export const Flag = (description: string) => Parameter(Type.Boolean({ description }))
