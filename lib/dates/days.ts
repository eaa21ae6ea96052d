export const DAY = 86_400_000
/** The Gregorian calendar repeats after 400 years. */
const CYCLE = { years: 400, length: 146_097 * DAY }

const MONTHS =
  'january february march april may june july august september october november december'.split(' ')
const WEEKDAY = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?$/
const FILLER = /^(?:st|nd|rd|th|of|the|at|on)$/

/** Midnight UTC of a day in Unix milliseconds, or undefined if the calendar has no such day. */
export function startOfDay(year: number, month: number, day: number): number | undefined {
  if (month < 1 || month > 12 || day < 1) return undefined
  // Date.UTC takes the years 0 to 99 for 1900 to 1999.
  const start = Date.UTC(year + CYCLE.years, month - 1, day)
  return start < Date.UTC(year + CYCLE.years, month, 1) ? start - CYCLE.length : undefined
}

/** Every day that a date without a time can mean: none, one, or several if its order is unclear. */
export function possibleDays(text: string): number[] {
  const parts = (text.toLowerCase().match(/\d+|[^\d\s,./年月日년월일-]+/g) ?? []).filter(
    (part) => !WEEKDAY.test(part) && !FILLER.test(part),
  )
  const days = ordersOf(parts).map(([year = '', month = '', day = '']) =>
    /^(?:\d\d){1,2}$/.test(year) && /^\d\d?$/.test(day)
      ? startOfDay(fullYear(year), monthNumber(month), Number(day))
      : undefined,
  )
  return [...new Set(days)].filter((day) => day !== undefined)
}

/** The ways to take the parts as year, month and day. */
function ordersOf(parts: string[]): string[][] {
  const [first = '', second = '', third = ''] = parts
  if (parts.length === 2) {
    if (/^\d{4}$/.test(first)) return [[first, second, '1']]
    return /^\d{4}$/.test(second) ? [[second, first, '1']] : []
  }
  if (parts.length !== 3) return []
  return [
    [first, second, third],
    [third, second, first],
    [third, first, second],
  ]
}

/** Two digits are a year from 1969 to 2068, as in POSIX. */
function fullYear(digits: string): number {
  const year = Number(digits)
  return digits.length > 2 ? year : year + (year < 69 ? 2000 : 1900)
}

/** From 1; 0 for what is no month. */
function monthNumber(part: string): number {
  if (/^\d\d?$/.test(part)) return Number(part)
  return part.length < 3 ? 0 : MONTHS.findIndex((name) => name.startsWith(part)) + 1
}
