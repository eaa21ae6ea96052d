import type { Json, JsonObject } from '../../schemas/json.js'
import { isJsonObject } from '../json.js'
import { repeatedKey } from './faults.js'

/** Offsets in the text of the whole file. */
export interface Span {
  start: number
  end: number
}

export type ScalarStyle = 'plain' | 'single' | 'double' | 'literal' | 'folded' | 'date'

/** A value and how it is written, in any of the three formats. */
export interface Node extends Span {
  value: Json
  /** `flow` is between brackets, `block` a line for each member, `opaque` only replaced whole. */
  style: ScalarStyle | 'flow' | 'block' | 'opaque'
  members?: Member[]
}

/** An item of a list or an entry of a map, from its dash or key to the end of its value. */
export interface Member extends Span {
  key: string | number
  node: Node
  /** In a YAML block, the offset just after the dash or colon. */
  mark?: number
  /** A YAML `<<`, which lends the entries of other maps to this one. */
  isMerge?: boolean
}

/** A top-level key as the file spells it. */
export interface Entry {
  key: string
  value: Json
  start: number
  /** A TOML date, which has no quotes; `value` is its text. */
  isDate?: true
}

export function isSameJson(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => isSameJson(item, b[index]))
  }
  if (!isJsonObject(a) || !isJsonObject(b)) return false
  const keys = Object.keys(a)
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => isSameJson(a[key], ownValue(b, key)))
  )
}

/** Looks a key up without finding `constructor` or `__proto__` on every object. */
export function ownValue(object: JsonObject, key: string): Json | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined
}

/** The entries of a map. A key may be repeated only with the same value. */
export function entriesOf(members: Member[]): Entry[] {
  const entries = new Map<string, Entry>()
  for (const { key, node, start } of members.filter((member) => !member.isMerge)) {
    const entry: Entry = { key: String(key), value: node.value, start }
    if (node.style === 'date') entry.isDate = true
    const earlier = entries.get(entry.key)
    if (!earlier) entries.set(entry.key, entry)
    else if (!isSameJson(earlier.value, entry.value)) throw repeatedKey(entry.key, start)
  }
  for (const { node, start } of members.filter((member) => member.isMerge)) {
    for (const [key, value] of [node.value]
      .flat()
      .filter(isJsonObject)
      .flatMap((map) => Object.entries(map))) {
      if (!entries.has(key)) entries.set(key, { key, value, start })
    }
  }
  return [...entries.values()]
}

export function objectOf(entries: Entry[]): JsonObject {
  return Object.fromEntries(entries.map(({ key, value }) => [key, value]))
}

/** A number, unless JSON would lose it: infinity, or an integer with too many digits, stays text. */
export function numberOrText(number: number, written: string): number | string {
  const isRounded = /^-?\d{16,}$/.test(written) && String(number) !== written
  return Number.isFinite(number) && !isRounded ? number : written
}
