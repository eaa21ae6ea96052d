import { COST } from '../limits.js'
import { toCharacters } from '../values/conversions.js'
import type { Store } from '../values/store.js'
import type { Value } from '../values/value.js'
import { FilterFault, type Filters, numberInput, refuse, wholeArgument } from './filter.js'

const SIZE_UNITS = ['Bytes', 'KB', 'MB', 'GB', 'TB']
const COUNT_UNITS = ['', 'K', 'M', 'B', 'T']

export const numberFilters: Filters = {
  abs: (input, _, { store }) => Math.abs(numberInput(input, store)),

  currency: (input, [symbol = '$'], { store }) =>
    `${toFixed(numberInput(input, store), 2, store)} ${toCharacters(symbol, store)}`,

  fileSize(input, _, { store }) {
    const bytes = numberInput(input, store)
    if (bytes === 0) return '0 Byte'
    const [size, unit] = scale(bytes, 1024, SIZE_UNITS)
    return `${Math.round(size)} ${unit}`
  },

  int(input, _, { store }) {
    const number = parseInt(toCharacters(input, store), 10)
    return Number.isNaN(number) ? refuse('something that starts with a number', input) : number
  },

  numberFormat(input, [decimals], { store }) {
    const [count, unit] = scale(numberInput(input, store), 1000, COUNT_UNITS)
    return toFixed(count, decimals, store).replace(/\.0+$/, '') + unit
  },

  range(input, [from, to, isInclusive], { store }) {
    if (from === undefined || to === undefined) throw new FilterFault('needs two bounds.')
    const number = numberInput(input, store)
    const low = numberInput(from, store)
    const high = numberInput(to, store)
    if (low > high) throw new FilterFault(`needs the low bound first, but got ${low} and ${high}.`)
    return isInclusive ? number >= low && number <= high : number > low && number < high
  },

  round: (input, [digits], { store }) => toFixed(numberInput(input, store), digits, store),
}

function toFixed(number: number, argument: Value, store: Store): string {
  const digits = wholeArgument(argument, 0, store)
  if (digits < 0 || digits > 100) throw new FilterFault(`needs 0 to 100 digits, but got ${digits}.`)
  store.meter.spend(COST.call + digits * COST.item)
  return number.toFixed(digits)
}

function scale(number: number, base: number, units: string[]): [scaled: number, unit: string] {
  const fitting = units.findLastIndex((_, power) => Math.abs(number) >= base ** power)
  const power = Math.max(0, fitting)
  return [number / base ** power, units[power] ?? '']
}
