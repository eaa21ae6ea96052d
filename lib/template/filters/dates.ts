import { createRequire } from 'node:module'
import { readDate } from '../../dates/index.js'
import { toCharacters } from '../values/conversions.js'
import { charactersOf, isText } from '../values/marked.js'
import type { Value } from '../values/value.js'
import { formatDate } from './date-format.js'
import { type FilterContext, FilterFault, type Filters, isMissing, refuse } from './filter.js'

const require = createRequire(import.meta.url)
const luxon = () => require('luxon') as typeof import('luxon')

const SECOND = 1000
const MINUTE = 60 * SECOND
const HOUR = 60 * MINUTE
const DAY = 24 * HOUR
const UNITS = Object.entries({
  year: 365 * DAY,
  month: 30 * DAY,
  week: 7 * DAY,
  day: DAY,
  hour: HOUR,
  minute: MINUTE,
  second: SECOND,
})

/** What `Date` can hold, less a day for the offset of a zone. */
const FARTHEST_TIME = 8.64e15 - DAY
const EVERYDAY_DATE = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/
const STATED_ZONE = /T.*[Z+-]/

/** In steps. Zones and unusual notations go through `Intl`, which is slow. */
const DATE_COST = { everyday: 200, zoned: 5000, unusual: 10_000 }

export const dateFilters: Filters = {
  dateFormat(input, [format = 'YYYY-MM-DD', isUtc = true, names], context) {
    if (isMissing(input)) return ''
    const { store, options } = context
    // Read as UTC, a date without a zone is its own wall clock.
    const date = readTime(input, 'UTC', context)
    if (!date) return `Invalid date: ${toCharacters(input, store)}`

    let wallClock = date.time
    let offset = 0
    if (!isUtc) {
      const time = date.hasZone ? date.time : timeOf(input, context)
      offset = offsetAt(time, options.timezone, context)
      if (date.hasZone) wallClock += offset * MINUTE
    }
    return formatDate(toCharacters(format, store), {
      clock: new Date(wallClock),
      offset,
      names,
      store,
    })
  },

  timeAgo(input, _, context) {
    if (isMissing(input)) return ''
    const time = timeOf(input, context)
    context.options.onClockRead?.()
    const elapsed = (context.options.now ?? Date.now()) - time
    const unit = UNITS.find(([, length]) => elapsed >= length)
    if (!unit) return 'just now'
    const count = Math.floor(elapsed / unit[1])
    return `${count} ${unit[0]}${count === 1 ? '' : 's'} ago`
  },
}

/** Unix milliseconds. A date without a zone is in the site's, and a missing one is 1970. */
export function timeOf(value: Value, context: FilterContext): number {
  if (isMissing(value)) return 0
  return readTime(value, context.options.timezone, context)?.time ?? refuse('a date', value)
}

function readTime(
  value: Value,
  timezone: string,
  { meter }: FilterContext,
): { time: number; hasZone: boolean } | undefined {
  if (typeof value === 'number') {
    return Math.abs(value) <= FARTHEST_TIME ? { time: value, hasZone: true } : undefined
  }
  if (!isText(value)) return undefined
  const text = charactersOf(value, meter)
  const everyday = EVERYDAY_DATE.exec(text)
  if (!everyday) meter.spend(DATE_COST.unusual)
  else meter.spend(timezone === 'UTC' || everyday[1] ? DATE_COST.everyday : DATE_COST.zoned)
  const reading = readDate(text, timezone)
  return reading.ok ? { time: reading.time, hasZone: STATED_ZONE.test(reading.iso) } : undefined
}

/** Minutes east of UTC. */
function offsetAt(time: number, timezone: string, { meter }: FilterContext): number {
  if (timezone === 'UTC') return 0
  meter.spend(DATE_COST.zoned)
  const offset = luxon().IANAZone.create(timezone).offset(time)
  if (Number.isNaN(offset)) throw new FilterFault(`cannot show this date in the zone ${timezone}.`)
  return offset
}
