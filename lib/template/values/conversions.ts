import { Fault } from '../errors.js'
import { COST } from '../limits.js'
import { charactersOf, isText, Mark, type Text, withMark } from './marked.js'
import type { Store } from './store.js'
import { type Container, isContainer, isList, type Scalar, type Value } from './value.js'

// JavaScript's own conversions would call methods of the data, and could not be metered.

export type Primitive = undefined | null | boolean | number | string

const MAX_DATA_DEPTH = 200
/** V8 hashes a longer string by its length alone, so such keys all collide. */
const LONGEST_HASHED_KEY = 16_383

/** JavaScript's ToPrimitive, except that a string keeps its marks. */
export function toScalar(value: Value, store: Store): Scalar {
  if (!isContainer(value)) return value
  return isList(value) ? listToString(value, store, new Set()) : '[object Object]'
}

export function toPrimitive(value: Value, store: Store): Primitive {
  const scalar = toScalar(value, store)
  return isText(scalar) ? charactersOf(scalar, store.meter) : scalar
}

export function toNumber(value: Value, store: Store): number {
  return typeof value === 'number' ? value : Number(toPrimitive(value, store))
}

/** A value as part of a string. Null and undefined add nothing; numbers need no escaping. */
export function toText(value: Value, store: Store): Text {
  const scalar = toScalar(value, store) ?? ''
  return isText(scalar) ? scalar : withMark(String(scalar), Mark.raw)
}

export function toCharacters(value: Value, store: Store): string {
  return charactersOf(toText(value, store), store.meter)
}

export function toKey(value: Value, store: Store): string {
  const key = String(toPrimitive(value, store))
  store.meter.spend(key.length > LONGEST_HASHED_KEY ? key.length * 256 : COST.item)
  return key
}

/** Notes that a walk through nested data has entered `container`. */
export function descend(ancestors: Set<Container>, container: Container): void {
  if (ancestors.add(container).size > MAX_DATA_DEPTH) {
    throw new Fault(`A value is nested more than ${MAX_DATA_DEPTH} deep.`)
  }
}

function listToString(list: readonly unknown[], store: Store, ancestors: Set<Container>): string {
  if (ancestors.has(list)) return ''
  descend(ancestors, list)
  const parts: string[] = []
  let length = -1
  for (const item of store.items(list)) {
    const part = isList(item) ? listToString(item, store, ancestors) : toCharacters(item, store)
    length += part.length + 1
    store.meter.checkLength(length)
    store.meter.spend(COST.item + part.length)
    parts.push(part)
  }
  ancestors.delete(list)
  return parts.join(',')
}
