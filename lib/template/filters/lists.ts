import { splitsPair } from '../../long-text.js'
import { COST } from '../limits.js'
import { toKey, toScalar, toText } from '../values/conversions.js'
import { charactersOf, concatenate, isText, type Text } from '../values/marked.js'
import { compare, strictlyEqual } from '../values/operators.js'
import { followPath, pathKeys } from '../values/paths.js'
import type { Store } from '../values/store.js'
import { admit, emptyFields, isList, type Value } from '../values/value.js'
import { timeOf } from './dates.js'
import {
  FilterFault,
  type Filters,
  itemsInput,
  listInput,
  textInput,
  wholeArgument,
} from './filter.js'

const LIST_OR_STRING = 'an array or a string'

export const listFilters: Filters = {
  chunk(input, [argument], { store, meter }) {
    const items = itemsInput(input, store)
    const size = wholeArgument(argument, 1, store)
    if (size < 1) throw new FilterFault('needs a size of at least 1.')
    meter.spend(Math.ceil(items.length / size) * COST.allocation)
    const chunks: Value[] = []
    for (let at = 0; at < items.length; at += size) chunks.push(items.slice(at, at + size))
    return chunks
  },

  first(input, _, { store, meter }) {
    if (isList(input)) return admit(store.current(input)[0])
    const [character] = charactersOf(textInput(input, LIST_OR_STRING), meter)
    return character
  },

  last(input, _, { store, meter }) {
    if (isList(input)) return admit(store.current(input).at(-1))
    const text = charactersOf(textInput(input, LIST_OR_STRING), meter)
    return text.slice(splitsPair(text, text.length - 1) ? -2 : -1) || undefined
  },

  groupBy(input, [path], { store, meter }) {
    const keys = pathKeys(path, store)
    const groups = emptyFields<Value[]>()
    meter.spend(COST.object)
    for (const item of itemsInput(input, store)) {
      const key = toKey(followPath(item, keys, store), store)
      const group = groups[key]
      if (group) group.push(item)
      else groups[key] = [item]
      meter.spend(group ? COST.item : COST.object)
    }
    return groups
  },

  join(input, [separator = ', ', lastSeparator = separator], { store, meter }) {
    const items = itemsInput(input, store)
    const between = toText(separator, store)
    let joined: Text = ''
    for (const [index, item] of items.entries()) {
      const before = index === items.length - 1 ? toText(lastSeparator, store) : between
      if (index > 0) joined = concatenate(joined, before, meter)
      joined = concatenate(joined, toText(item, store), meter)
    }
    return joined
  },

  reverse(input, _, { store, meter }) {
    if (isList(input)) return store.items(input).reverse()
    const text = charactersOf(textInput(input, LIST_OR_STRING), meter)
    meter.spend(text.length * COST.call)
    return Array.from(text).reverse().join('')
  },

  skip(input, [argument], { store }) {
    const count = wholeArgument(argument, 1, store)
    return count < 0 ? slice(input, 0, count, store) : slice(input, count, Infinity, store)
  },

  take(input, [argument], { store }) {
    const count = wholeArgument(argument, 1, store)
    return count < 0 ? slice(input, count, Infinity, store) : slice(input, 0, count, store)
  },

  slice: (input, [start, end], { store }) =>
    slice(input, wholeArgument(start, 0, store), wholeArgument(end, Infinity, store), store),

  sortBy(input, [path, order], { store }) {
    const keys = pathKeys(path, store)
    const items = itemsInput(input, store)
    const valueOf = (item: Value) => followPath(item, keys, store)
    if (!isList(order)) return sort(items, (item) => toScalar(valueOf(item), store), order, store)
    const listed = store.items(order)
    return sort(items, (item) => rank(valueOf(item), listed, store), 'asc', store)
  },

  sortByDate(input, [path, order], context) {
    const { store } = context
    const keys = pathKeys(path, store)
    const dateOf = (item: Value) => timeOf(followPath(item, keys, store), context)
    return sort(itemsInput(input, store), dateOf, order, store)
  },

  where(input, [path, wanted], { store }) {
    const keys = pathKeys(path, store)
    return itemsInput(input, store).filter((item) =>
      strictlyEqual(followPath(item, keys, store), wanted, store),
    )
  },
}

function slice(input: Value, start: number, end: number, store: Store): Value {
  const items = listInput(input, store).slice(start, end)
  store.meter.spend(COST.allocation + items.length * COST.item)
  return items
}

function sort(items: Value[], keyOf: (item: Value) => Value, order: Value, store: Store): Value[] {
  const sign = isText(order) && strictlyEqual(order, 'desc', store) ? -1 : 1
  store.meter.spend(items.length * COST.allocation)
  const keyed = items.map((item) => ({ item, key: keyOf(item) }))
  keyed.sort((first, second) => {
    store.meter.spend(COST.item)
    return sign * compare(first.key, second.key, store) || 0
  })
  return keyed.map(({ item }) => item)
}

function rank(value: Value, listed: Value[], store: Store): number {
  store.meter.spend(listed.length * COST.token)
  const index = listed.findIndex((candidate) => strictlyEqual(candidate, value, store))
  return index === -1 ? listed.length : index
}
