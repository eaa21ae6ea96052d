import fc from 'fast-check'
import t from 'tap'
import { momentAt, readIso, toIso, twinOf, wallTimeOf } from '../../admin/fields/wall-time.js'
import { readDate } from '../../lib/dates/index.js'

const ZONES = ['UTC', 'America/New_York', 'Europe/Lisbon', 'Australia/Lord_Howe', 'Asia/Kathmandu']

t.test('a wall time is the same moment to the admin and to the server', async (t) => {
  const days = fc.oneof(
    // The clocks change on these days in one of the zones.
    fc.constantFrom(
      '2025-03-09',
      '2025-11-02',
      '2025-03-30',
      '2025-10-26',
      '2025-04-06',
      '2025-10-05',
    ),
    fc
      .date({ min: new Date('1950-01-01'), max: new Date('2100-01-01'), noInvalidDate: true })
      .map((date) => date.toISOString().slice(0, 10)),
  )
  const clocks = fc.constantFrom('00:00', '01:00', '01:45', '02:15', '02:30', '03:00', '23:59')
  const cases = fc.sample(fc.tuple(days, clocks, fc.constantFrom(...ZONES)), {
    seed: 1,
    numRuns: 600,
  })
  const disagreements = cases.filter(([day, clock, zone]) => {
    const { time } = readDate(`${day}T${clock}`, zone)
    const iso = toIso(momentAt({ day, clock }, zone))
    const readings = [
      readDate(iso, 'Asia/Tokyo').time,
      readIso(iso, zone).moment.toDate().getTime(),
    ]
    return readings.some((reading) => reading !== time)
  })
  t.strictSame(disagreements, [])
})

t.test('the nights on which the clocks change', async (t) => {
  const zone = 'America/New_York'
  const skipped = momentAt({ day: '2025-03-09', clock: '02:30' }, zone)
  t.strictSame(wallTimeOf(skipped), { day: '2025-03-09', clock: '03:30' })
  t.equal(twinOf(skipped), undefined)

  const repeated = momentAt({ day: '2025-11-02', clock: '01:30' }, zone)
  t.equal(toIso(repeated), '2025-11-02T01:30:00-04:00')
  t.equal(toIso(twinOf(repeated)), '2025-11-02T01:30:00-05:00')
})

t.test('what is not plain ISO 8601 is never guessed at', async (t) => {
  const texts = ['2025-02-30', '2025-13-01', '2025-01-01T25:00', '03/04/2024', 'soon', '']
  t.strictSame(
    texts.filter((text) => readIso(text, 'UTC')),
    [],
  )
})
