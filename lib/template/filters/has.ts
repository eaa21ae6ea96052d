import { COST } from '../limits.js'
import { toKey, toPrimitive } from '../values/conversions.js'
import { charactersOf, isText } from '../values/marked.js'
import { strictlyEqual } from '../values/operators.js'
import { followPath, pathKeys } from '../values/paths.js'
import type { Store } from '../values/store.js'
import { type Container, isContainer, isList } from '../values/value.js'
import type { Filter } from './filter.js'

/** V8 searches for a string up to this long in linear time, and for a longer one in quadratic. */
const LONGEST_QUICK_SEARCH = 250

export const has: Filter = (input, [wanted], { store, meter }) => {
  if (isText(input)) {
    const text = charactersOf(input, meter)
    const part = String(toPrimitive(wanted, store))
    const starts = Math.max(0, text.length - part.length)
    if (part.length > LONGEST_QUICK_SEARCH) meter.spend((starts * part.length) / 8)
    return text.includes(part)
  }
  if (!isContainer(input)) return false
  if (isList(input) && store.items(input).some((item) => strictlyEqual(item, wanted, store))) {
    return true
  }
  if (!isText(wanted) && typeof wanted !== 'number') return false
  const isPath = !isList(input) && ownsPath(input, pathKeys(wanted, store), store)
  return isPath || ownsKeyAtAnyDepth(input, toKey(wanted, store), store)
}

function ownsPath(root: Container, keys: string[], store: Store): boolean {
  const last = keys.at(-1)
  const owner = followPath(root, keys.slice(0, -1), store)
  return last !== undefined && isContainer(owner) && store.owns(owner, last)
}

function ownsKeyAtAnyDepth(root: Container, key: string, store: Store): boolean {
  // Iterating a set visits what is added meanwhile, and each container only once.
  const containers = new Set([root])
  for (const container of containers) {
    store.meter.spend(COST.allocation)
    if (!isList(container) && store.owns(container, key)) return true
    const values = isList(container)
      ? store.items(container)
      : store.keys(container).map((name) => store.property(container, name))
    for (const value of values) if (isContainer(value)) containers.add(value)
  }
  return false
}
