import { DAY } from './days.js'
import { luxon } from './library.js'

const MINUTE = 60_000

/** Hours east of UTC. Names that several regions use, such as IST, are left out. */
const ABBREVIATIONS = new Map(
  // prettier-ignore
  Object.entries({
    Z: 0, UT: 0, UTC: 0, GMT: 0,
    EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7,
    AKST: -9, AKDT: -8, HST: -10, BRT: -3,
    WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3, SAST: 2,
    HKT: 8, SGT: 8, JST: 9, KST: 9,
    AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13,
  }),
)

/** An offset, which settles the matter, and perhaps a name after it: `+0100 CET`. */
const OFFSET = /^(?:UTC|GMT)? ?([+-])(\d{1,2})(?::?([0-5]\d))?(?: [A-Z]{1,5}| ?\[[\w/+-]+\])?$/i

/** Whether `name` is a zone of the IANA database, such as `Europe/Lisbon` or `UTC`. */
export function isTimezone(name: string): boolean {
  return name === 'UTC' || (/^[a-z]/i.test(name) && luxon().IANAZone.isValidZone(name))
}

/**
 * Minutes east of UTC for the zone that a date states, or undefined for an unknown one.
 * `wallClock` is the date and time as written, counted as if they were in UTC.
 */
export function statedOffset(zone: string, wallClock: number): number | undefined {
  const hoursEast = ABBREVIATIONS.get(zone.toUpperCase())
  if (hoursEast !== undefined) return hoursEast * 60

  const [, sign, hours, minutes = 0] = OFFSET.exec(zone) ?? []
  if (hours !== undefined) {
    const offset = Number(hours) * 60 + Number(minutes)
    return offset >= 24 * 60 ? undefined : sign === '-' ? -offset : offset
  }
  const name = zone.replace(/^\[(.*)\]$/, '$1')
  if (!name.includes('/') || !isTimezone(name)) return undefined
  // Before standard time an offset has seconds, which ISO 8601 cannot write.
  return Math.round(zoneOffset(name, wallClock))
}

/**
 * Minutes east of UTC in an IANA zone; NaN for an unknown one. A time that the clocks skip moves
 * forward, and one that they repeat is its first occurrence. Luxon would choose between the two by
 * today's offset, so a date's meaning would change with the seasons.
 */
export function zoneOffset(name: string, wallClock: number): number {
  if (name === 'UTC') return 0
  const zone = luxon().IANAZone.create(name)
  const before = zone.offset(wallClock - DAY)
  if (zone.offset(wallClock - before * MINUTE) === before) return before
  const after = zone.offset(wallClock + DAY)
  return zone.offset(wallClock - after * MINUTE) === after ? after : before
}

export function formatOffset(offset: number): string {
  if (offset === 0) return 'Z'
  const clock = new Date(Math.abs(offset) * MINUTE).toISOString().slice(11, 16)
  return (offset < 0 ? '-' : '+') + clock
}
