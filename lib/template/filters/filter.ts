import { Fault, quote } from '../errors.js'
import type { Meter } from '../limits.js'
import type { RenderOptions } from '../options.js'
import type { PatternCache } from '../pattern/cache.js'
import { toNumber } from '../values/conversions.js'
import { isText, type Text } from '../values/marked.js'
import type { Store } from '../values/store.js'
import { describe, isList, type Value } from '../values/value.js'

export interface FilterContext {
  readonly meter: Meter
  readonly store: Store
  readonly options: RenderOptions
  readonly patterns: PatternCache
}

/** Never changes its input, and pays the meter for work that grows with it. */
export type Filter = (input: Value, args: readonly Value[], context: FilterContext) => Value
export type Filters = Readonly<Record<string, Filter>>

/** The caller puts the filter's name in front of the message. */
export class FilterFault extends Fault {}

export function refuse(wanted: string, found: Value): never {
  const shown = isText(found) ? `the string ${quote(found.toString())}` : describe(found)
  throw new FilterFault(`needs ${wanted}, but got ${shown}.`)
}

export function isMissing(value: Value): value is undefined | null | '' {
  return value === undefined || value === null || value === ''
}

export function textInput(input: Value, wanted = 'a string'): Text {
  if (isText(input)) return input
  return isMissing(input) ? '' : refuse(wanted, input)
}

/** The input as it now stands, to read but not to change. */
export function listInput(input: Value, store: Store): readonly unknown[] {
  if (isList(input)) return store.current(input)
  return isMissing(input) ? [] : refuse('an array', input)
}

/** A copy of the input's items. */
export function itemsInput(input: Value, store: Store): Value[] {
  return store.items(listInput(input, store))
}

export function numberInput(input: Value, store: Store): number {
  const number = toNumber(input ?? '', store)
  return Number.isNaN(number) ? refuse('a number', input) : number
}

/** An argument that counts something. A fraction is dropped. */
export function wholeArgument(argument: Value, fallback: number, store: Store): number {
  return argument === undefined ? fallback : Math.trunc(numberInput(argument, store))
}
