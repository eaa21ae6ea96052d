import { COST } from '../limits.js'
import { toCharacters } from '../values/conversions.js'
import type { Store } from '../values/store.js'
import { isList, type Value } from '../values/value.js'

export interface ShownDate {
  /** Its UTC fields are the ones to show. */
  clock: Date
  /** Minutes east of UTC. */
  offset: number
  /** The template's own lists of months and weekdays. */
  names: Value
  store: Store
}

const MONTHS =
  'January February March April May June July August September October November December'.split(' ')
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ')

const TOKEN = /YYYY|yyyy|YY|yy|M{1,4}|m{1,4}|d{1,4}|DD?|HH?|hh?|ss?|[AaZ]/g

export function formatDate(format: string, date: ShownDate): string {
  const { meter } = date.store
  meter.spend(format.length * COST.call)
  let length = format.length
  return format.replace(TOKEN, (token) => {
    const shown = show(token, date)
    length += shown.length - token.length
    meter.checkLength(length)
    return shown
  })
}

function show(token: string, date: ShownDate): string {
  const { clock } = date
  const width = token.length
  switch (token[0]) {
    case 'Y':
    case 'y':
      return width === 4 ? pad(clock.getUTCFullYear(), 4) : pad(clock.getUTCFullYear() % 100, 2)
    case 'M':
    case 'm':
      if (width > 2) return name('monthNames', MONTHS, clock.getUTCMonth(), width, date)
      return pad(token[0] === 'M' ? clock.getUTCMonth() + 1 : clock.getUTCMinutes(), width)
    case 'D':
    case 'd':
      if (width > 2) return name('weekdayNames', WEEKDAYS, clock.getUTCDay(), width, date)
      return pad(clock.getUTCDate(), width)
    case 'H':
    case 'h':
      return pad(clock.getUTCHours(), width)
    case 's':
      return pad(clock.getUTCSeconds(), width)
    case 'A':
      return clock.getUTCHours() < 12 ? 'AM' : 'PM'
    case 'a':
      return clock.getUTCHours() < 12 ? 'am' : 'pm'
    default:
      return showOffset(date.offset)
  }
}

function name(
  list: string,
  english: string[],
  index: number,
  width: number,
  { names, store }: ShownDate,
): string {
  const own = store.property(names, width === 3 ? `${list}Short` : list)
  const chosen = isList(own) ? store.field(own, String(index)) : undefined
  return toCharacters(chosen ?? english[index]?.slice(0, width === 3 ? 3 : undefined), store)
}

function showOffset(offset: number): string {
  const minutes = Math.round(Math.abs(offset))
  return `${offset < 0 ? '-' : '+'}${pad(Math.floor(minutes / 60), 2)}:${pad(minutes % 60, 2)}`
}

function pad(number: number, width: number): string {
  return (number < 0 ? '-' : '') + String(Math.abs(number)).padStart(width, '0')
}
