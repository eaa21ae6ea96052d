import type { LogicalOperator, Operator } from '../syntax/tree.js'
import { toNumber, toPrimitive, toScalar, toText } from './conversions.js'
import { charactersOf, concatenate, isText, lengthOf } from './marked.js'
import type { Store } from './store.js'
import { isContainer, type Value } from './value.js'

type Operation = (left: Value, right: Value, store: Store) => Value

export const OPERATIONS: Readonly<Record<Exclude<Operator, LogicalOperator>, Operation>> = {
  '=': looselyEqual,
  '==': looselyEqual,
  '!=': (left, right, store) => !looselyEqual(left, right, store),
  '===': strictlyEqual,
  '!==': (left, right, store) => !strictlyEqual(left, right, store),
  '<': (left, right, store) => compare(left, right, store) < 0,
  '<=': (left, right, store) => compare(left, right, store) <= 0,
  '>': (left, right, store) => compare(left, right, store) > 0,
  '>=': (left, right, store) => compare(left, right, store) >= 0,
  '+': add,
  '-': (left, right, store) => toNumber(left, store) - toNumber(right, store),
  '*': (left, right, store) => toNumber(left, store) * toNumber(right, store),
  '/': (left, right, store) => toNumber(left, store) / toNumber(right, store),
  '%': (left, right, store) => toNumber(left, store) % toNumber(right, store),
  '**': (left, right, store) => toNumber(left, store) ** toNumber(right, store),
}

export function strictlyEqual(left: Value, right: Value, { meter }: Store): boolean {
  if (!isText(left) || !isText(right)) return left === right
  if (lengthOf(left) !== lengthOf(right)) return false
  return charactersOf(left, meter) === charactersOf(right, meter)
}

function looselyEqual(left: Value, right: Value, store: Store): boolean {
  if (isText(left) && isText(right)) return strictlyEqual(left, right, store)
  if (isContainer(left) && isContainer(right)) return left === right
  // eslint-disable-next-line eqeqeq -- the template's operator is JavaScript's
  return toPrimitive(left, store) == toPrimitive(right, store)
}

/** The order that JavaScript's `<` sees: -1, 0, 1, or NaN if there is none. */
export function compare(left: Value, right: Value, store: Store): number {
  const first = toPrimitive(left, store)
  const second = toPrimitive(right, store)
  return typeof first === 'string' && typeof second === 'string'
    ? order(first, second)
    : order(Number(first), Number(second))
}

function order<Kind extends string | number>(first: Kind, second: Kind): number {
  return first < second ? -1 : first > second ? 1 : first === second ? 0 : NaN
}

function add(left: Value, right: Value, store: Store): Value {
  const first = toScalar(left, store)
  const second = toScalar(right, store)
  if (!isText(first) && !isText(second)) return Number(first) + Number(second)
  return concatenate(toText(first, store), toText(second, store), store.meter)
}
