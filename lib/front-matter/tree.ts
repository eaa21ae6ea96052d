import type { Json, JsonObject } from '../../schemas/json.js'
import { isJsonObject, isSameJson } from '../json.js'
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
  /** What a YAML alias stands for. */
  anchored?: Node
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
