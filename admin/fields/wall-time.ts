import {
  fromAbsolute,
  parseDateTime,
  toCalendarDate,
  toCalendarDateTime,
  toZoned,
  type ZonedDateTime,
} from '@internationalized/date'

/** What a calendar and a clock on the wall show, as date and time inputs hold it. */
export interface WallTime {
  day: string
  /** Empty for a day alone. */
  clock: string
}

const ISO = /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d)(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/

const twoDigits = (number: number) => String(number).padStart(2, '0')

export function wallTimeOf(moment: ZonedDateTime): WallTime {
  const clock = `${twoDigits(moment.hour)}:${twoDigits(moment.minute)}`
  return { day: toCalendarDate(moment).toString(), clock }
}

/** As the server does: a skipped time moves forward, and a repeated one is its first occurrence. */
export function momentAt({ day, clock }: WallTime, zone: string): ZonedDateTime {
  return toZoned(parseDateTime(`${day}T${clock || '00:00'}`), zone, 'compatible')
}

/** Undefined for any notation but plain ISO 8601, which is left to the server. */
export function readIso(text: string, zone: string) {
  const [, day, clock = '', offset] = ISO.exec(text.trim()) ?? []
  if (day === undefined) return undefined
  try {
    // This also refuses a day that the calendar lacks, which `Date.parse` would roll over.
    const local = momentAt({ day, clock }, zone)
    const time = offset ? Date.parse(text.trim()) : local.toDate().getTime()
    if (Number.isNaN(time)) return undefined
    return { moment: fromAbsolute(time, zone), isDayAlone: clock === '' }
  } catch {
    return undefined
  }
}

/** The other moment at which the clocks show this time, on the night that they go back. */
export function twinOf(moment: ZonedDateTime): ZonedDateTime | undefined {
  const wall = toCalendarDateTime(moment)
  const both = [toZoned(wall, moment.timeZone, 'earlier'), toZoned(wall, moment.timeZone, 'later')]
  return both.find(({ offset }) => offset !== moment.offset)
}

export function offsetOf({ offset }: ZonedDateTime): string {
  const minutes = Math.round(Math.abs(offset) / 60_000)
  const clock = `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`
  return (offset < 0 ? '-' : '+') + clock
}

/** With its offset, so that it is the same moment to every reader, and still shows the wall time. */
export function toIso(moment: ZonedDateTime): string {
  // Before standard time, offsets had seconds, which ISO 8601 cannot write.
  if (moment.offset % 60_000 !== 0) return moment.toAbsoluteString()
  const { day, clock } = wallTimeOf(moment)
  return `${day}T${clock}:00${moment.offset === 0 ? 'Z' : offsetOf(moment)}`
}
