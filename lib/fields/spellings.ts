// A declaration settles what a value means, however the file spells it.
import type { Field, Fields } from '../../schemas/collection.js'
import type { Json, JsonObject } from '../../schemas/json.js'
import type { Path } from '../front-matter/index.js'
import { isJsonObject, ownValue } from '../json.js'
import { flagOf } from '../text/flags.js'
import { numberIn } from '../text/numbers.js'

/** How the file writes the number or the flag at a path. */
export type Spellings = (path: Path) => string | undefined

/** `007` in a text field is text, `"5"` in a number field a number, and `no` in a boolean false. */
export function asDeclared(
  values: JsonObject,
  fields: Fields,
  spellings: Spellings,
  parent: Path = [],
): JsonObject {
  const copy = { ...values }
  for (const [name, field] of Object.entries(fields)) {
    const value = ownValue(values, name)
    if (value !== undefined)
      copy[name] = valueAsDeclared(value, field, spellings, [...parent, name])
  }
  return copy
}

/** What cannot be read as its type stays as it is. */
export function valueAsDeclared(
  value: Json,
  field: Field,
  spellings: Spellings = () => undefined,
  path: Path = [],
): Json {
  const { type, of: item, fields, options = [] } = field
  if (Array.isArray(value)) {
    return value.map((each, at) => valueAsDeclared(each, item ?? field, spellings, [...path, at]))
  }
  if (item) return valueAsDeclared(value, item, spellings, path)
  if (isJsonObject(value)) return fields ? asDeclared(value, fields, spellings, path) : value
  if (value === null || fields) return value
  if (type === 'boolean') return flagOf(value) ?? value
  if (type === 'number') return typeof value === 'string' ? numberIn(value) : value

  const text = typeof value === 'string' ? value : (spellings(path) ?? String(value))
  const alike = options.filter((option) => option.toLowerCase() === text.trim().toLowerCase())
  return alike.length === 1 ? (alike[0] ?? text) : text
}
