import { useTimezone } from '../api/site'

const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const

const WEEK_MS = 7 * UNITS[0][1]
const relative = new Intl.RelativeTimeFormat('en', { numeric: 'auto' })
/** Making one takes far longer than using it. */
const formats = new Map<string, Intl.DateTimeFormat>()

export function formatTime(time: string | number, timeZone: string, hasClock = true): string {
  const key = `${timeZone} ${String(hasClock)}`
  const style = { dateStyle: 'medium', timeStyle: hasClock ? 'short' : undefined } as const
  const format = formats.get(key) ?? new Intl.DateTimeFormat('en-GB', { ...style, timeZone })
  formats.set(key, format)
  return format.format(new Date(time))
}

/** "3 hours ago" or "tomorrow" within a week of now, and else the day. */
function formatNear(time: string | number, timeZone: string): string {
  const ahead = new Date(time).getTime() - Date.now()
  if (Math.abs(ahead) >= WEEK_MS) return formatTime(time, timeZone, false)
  const [unit, size] = UNITS.find(([, length]) => Math.abs(ahead) >= length) ?? []
  if (unit) return relative.format(Math.round(ahead / size), unit)
  return ahead > 5000 ? 'in a moment' : 'just now'
}

/** A moment in the site's zone. */
export function Time({ value, isExact }: { value: string | number; isExact?: boolean }) {
  const zone = useTimezone()
  const exact = formatTime(value, zone)
  return (
    <time dateTime={new Date(value).toISOString()} title={`${exact} (${zone})`}>
      {isExact ? exact : formatNear(value, zone)}
    </time>
  )
}
