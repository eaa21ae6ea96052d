import { DAY, possibleDays, startOfDay } from './days.js'
import { luxon } from './library.js'

/** A date taken apart, before any time zone is applied. */
export interface WrittenDate {
  /** Midnight UTC of each day that it can mean. */
  days: number[]
  /** Milliseconds into the day: undefined if no time is given, NaN for one that no clock shows. */
  clock?: number
  zone?: string
  isIso: boolean
}

const ISO =
  /^(\d{4})-(\d\d)-(\d\d)(?:T(\d\d)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/
/** A year, a month, a week, a day of the year, or a date without separators. */
const RARE_ISO = /^\d{4}(?:-\d\d|(?:\d{4}|-\d{3}|-?W\d\d(?:-?\d)?)(?:T[\d:.,]+(Z|[+-][\d:]+)?)?)?$/
const UNIX_TIME = /^1\d{9}(\d{3})?$/

const CLOCK =
  /(?:^|[ ,T_])(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?|(?:\.(\d\d))?(?= ?[ap]\.?m\b))(?: ?([ap])\.?m\b\.?)?/i

export function takeApart(text: string): WrittenDate {
  return fromIso(text) ?? fromRareIso(text) ?? fromUnixTime(text) ?? fromProse(text)
}

function fromIso(text: string): WrittenDate | undefined {
  const match = ISO.exec(text)
  if (!match) return undefined
  const [, year, month, day, hour, minute, second, fraction, zone] = match
  const start = startOfDay(Number(year), Number(month), Number(day))
  return {
    days: start === undefined ? [] : [start],
    clock: hour === undefined ? undefined : clockOf(Number(hour), minute, second, fraction),
    zone,
    isIso: true,
  }
}

function fromRareIso(text: string): WrittenDate | undefined {
  const match = RARE_ISO.exec(text)
  if (!match) return undefined
  const [, zone] = match
  const local = luxon().DateTime.fromISO(text.slice(0, text.length - (zone?.length ?? 0)), {
    zone: 'utc',
  })
  if (!local.isValid) return undefined
  const start = local.startOf('day').toMillis()
  return { days: [start], clock: local.toMillis() - start, zone, isIso: true }
}

function fromUnixTime(text: string): WrittenDate | undefined {
  const match = UNIX_TIME.exec(text)
  if (!match) return undefined
  const time = Number(text) * (match[1] === undefined ? 1000 : 1)
  return { days: [time - (time % DAY)], clock: time % DAY, zone: 'Z', isIso: false }
}

/** Takes the time out first. The day is what stands before it, and the zone what follows. */
function fromProse(written: string): WrittenDate {
  // Windows puts invisible marks of writing direction into the dates that it shows.
  const text = written
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/(?<=\d) \([a-z ]+\)$/i, '')
  const match = CLOCK.exec(text)
  if (!match) {
    const [, day = text, zone] = /^(.*\d) ?(Z|UTC|GMT| [+-]\d\d:?\d\d)$/i.exec(text) ?? []
    return { days: possibleDays(day), zone: zone?.trim(), isIso: false }
  }

  const [whole, hour, minute, second, fraction, dottedMinute, half] = match
  const before = text.slice(0, match.index)
  const after = text.slice(match.index + whole.length).trim()
  // `date` and Git print the year after the time.
  const lateYear = /\d{4}/.test(before) ? undefined : /(?:^| )\d{4}(?= |$)/.exec(after)?.[0]
  const day = before === '' ? after : `${before} ${lateYear ?? ''}`
  const zone = before === '' ? '' : after.replace(lateYear ?? '', '').trim()
  return {
    days: possibleDays(day),
    clock: clockOf(hourOfDay(Number(hour), half), minute ?? dottedMinute, second, fraction),
    zone: zone === '' ? undefined : zone,
    isIso: false,
  }
}

function hourOfDay(hour: number, half: string | undefined): number {
  if (half === undefined) return hour
  const isAfternoon = half.toLowerCase() === 'p'
  if (hour > 12) return isAfternoon ? hour : NaN
  return (hour % 12) + (isAfternoon ? 12 : 0)
}

/** Allows a leap second, and 24:00 for the end of the day. */
function clockOf(hour: number, minute = '0', second = '0', fraction = '0'): number {
  if (Number(minute) > 59 || Number(second) > 60) return NaN
  const seconds = (hour * 60 + Number(minute)) * 60 + Number(second)
  const clock = seconds * 1000 + Number(fraction.slice(0, 3).padEnd(3, '0'))
  return clock <= DAY ? clock : NaN
}
