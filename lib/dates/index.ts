import { withoutCurlyQuotes } from '../text/quotes.js'
import { takeApart } from './notations.js'
import { formatOffset, statedOffset, zoneOffset } from './zones.js'

export { isTimezone } from './zones.js'

export type DateReading =
  | {
      ok: true
      /** Unix milliseconds. */
      time: number
      /** The text itself if it is ISO 8601, else an ISO form that has a zone only if the text had. */
      iso: string
    }
  | { ok: false; reason: string }

const LONGEST_DATE = 100
const ADVICE = 'Write it like 2024-04-25 or 2024-04-25T09:30.'

/**
 * Reads ISO 8601 and its usual relatives, and never guesses between day and month.
 * A date without a zone is in `timezone`, whatever the zone of the machine is.
 */
export function readDate(text: string, timezone: string): DateReading {
  const written = withoutCurlyQuotes(text)
  const refuse = (fault: string): DateReading => {
    const quoted = written.length > LONGEST_DATE ? `${written.slice(0, LONGEST_DATE)}…` : written
    return { ok: false, reason: `The date "${quoted}" ${fault}` }
  }
  if (written.length > LONGEST_DATE) return refuse(`cannot be read. ${ADVICE}`)

  const { days, clock, zone, isIso } = takeApart(written)
  const [day] = days
  if (day === undefined || Number.isNaN(clock)) return refuse(`cannot be read. ${ADVICE}`)
  if (days.length > 1) {
    const choices = days.map((choice) => formatWallClock(choice, false)).sort()
    return refuse(`can be read in more than one way. Write ${choices.join(' or ')}.`)
  }

  const wallClock = day + (clock ?? 0)
  const offset =
    zone === undefined ? zoneOffset(timezone, wallClock) : statedOffset(zone, wallClock)
  if (offset === undefined || Number.isNaN(offset)) {
    return refuse(
      `is in the unknown time zone "${zone ?? timezone}". Give an offset, such as +01:00.`,
    )
  }

  const time = Math.round(wallClock - offset * 60_000)
  if (isIso) return { ok: true, time, iso: written }
  const local = formatWallClock(wallClock, clock !== undefined || zone !== undefined)
  return { ok: true, time, iso: zone === undefined ? local : local + formatOffset(offset) }
}

function formatWallClock(wallClock: number, withTime: boolean): string {
  return new Date(wallClock).toISOString().replace(withTime ? /(\.000)?Z$/ : /T.*/, '')
}
