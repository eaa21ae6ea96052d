import { COST } from '../limits.js'
import { toKey } from './conversions.js'
import type { Store } from './store.js'
import type { Value } from './value.js'

const STEP = /(?:^|\.)([^.[\]]+)|\[(?:'([^']*)'|"([^"]*)"|([^[\]'"]+))\]/y

/** The keys of a path such as `a.b[0]['x y']`, or undefined if the text is no path. */
export function parsePath(path: string): string[] | undefined {
  const keys: string[] = []
  for (STEP.lastIndex = 0; STEP.lastIndex < path.length;) {
    const match = STEP.exec(path)
    if (!match || (match.index === 0 && path.startsWith('.'))) return undefined
    keys.push(match[1] ?? match[2] ?? match[3] ?? match[4] ?? '')
  }
  return keys
}

/** The keys that a filter's argument names. Text that is no path is taken for a single key. */
export function pathKeys(path: Value, store: Store): string[] {
  const text = toKey(path ?? '', store)
  store.meter.spend(text.length * COST.call)
  return parsePath(text) ?? [text]
}

export function followPath(start: Value, keys: readonly string[], store: Store): Value {
  store.meter.spend(keys.length * COST.item)
  let value = start
  for (const key of keys) value = store.property(value, key)
  return value
}
