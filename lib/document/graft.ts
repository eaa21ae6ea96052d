// Text can be read from inside a map or a list. A save puts it back there and leaves the rest.
import type { Json } from '../../schemas/json.js'
import { alignItems } from '../front-matter/index.js'
import { isJsonObject } from '../json.js'
import { listOf, nameKeyOf, textOf } from './stated.js'

/** `old`, changed as little as possible so that `textOf` gives `text`. */
export function graftText(old: Json, text: string): Json {
  if (Array.isArray(old) && old.length > 0) return graftList(old, splitAround(listOf(old), text))
  if (!isJsonObject(old) || Object.keys(old).length === 0) return text
  const key = nameKeyOf(old) ?? 'name'
  return { ...old, [key]: graftText(old[key] ?? null, text) }
}

/** `old` as a list for which `listOf` gives `names`. An item that stays keeps its other keys. */
export function graftList(old: Json, names: string[]): Json[] {
  const oldItems = Array.isArray(old) ? old : isJsonObject(old) ? [old] : []
  const named = namedItems(oldItems)
  const oldNames = named.map((item) => textOf(item) ?? '')
  const origins = alignItems(oldNames, names)
  const items = names.map((name, index) => {
    const origin = origins[index] ?? -1
    return oldNames[origin] === name
      ? (named[origin] ?? name)
      : graftText(named[origin] ?? null, name)
  })

  // The items take the places of those that stay, so that lists inside the list remain.
  const staying = new Set(origins)
  let [place, placed] = [0, 0]
  const refill = (list: Json[]): Json[] =>
    list.flatMap((item): Json[] => {
      if (Array.isArray(item)) return [refill(item)].filter((inner) => inner.length > 0)
      if (textOf(item) === undefined) return item === null ? [] : [item]
      return staying.has(place++) ? items.slice(placed, ++placed) : []
    })
  return refill(oldItems).concat(items.slice(placed))
}

function namedItems(list: Json[]): Json[] {
  return list.flatMap((item) =>
    Array.isArray(item) ? namedItems(item) : textOf(item) === undefined ? [] : [item],
  )
}

/** Splits joined names again, but not one of `known` that holds a comma itself. */
function splitAround(known: string[], text: string): string[] {
  const whole = known.filter((name) => name.includes(', '))
  const ended = `${text}, `
  const names: string[] = []
  for (let at = 0; at < ended.length;) {
    const name =
      whole.find((name) => ended.startsWith(`${name}, `, at)) ??
      ended.slice(at, ended.indexOf(', ', at))
    names.push(name)
    at += name.length + ', '.length
  }
  return names
}
