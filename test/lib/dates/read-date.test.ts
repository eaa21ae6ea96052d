import t from 'tap'
import { isTimezone, readDate } from '../../../lib/dates/index.js'

// No answer may depend on the zone of the machine.
process.env.TZ = 'Pacific/Kiritimati'

const timeIn = (timezone, text) => new Date(readDate(text, timezone).time).toISOString()

t.test('ISO 8601 is its own ISO form', async (t) => {
  for (const [text, utc] of [
    ['2024-01-15', '2024-01-15T00:00Z'],
    ['2024-01-15T22:30', '2024-01-15T22:30Z'],
    ['2024-01-15T22:30:05.123456Z', '2024-01-15T22:30:05.123Z'],
    ['2024-01-15T22:30:00+0900', '2024-01-15T13:30Z'],
    ['2024-01-15T24:00-03', '2024-01-16T03:00Z'],
    ['20240115T223000Z', '2024-01-15T22:30Z'],
    ['2024-W03-1', '2024-01-15T00:00Z'],
    ['2024-02', '2024-02-01T00:00Z'],
    ['0001-01-01T00:00:00Z', '0001-01-01T00:00Z'],
  ]) {
    t.strictSame(readDate(text, 'UTC'), { ok: true, time: Date.parse(utc), iso: text }, text)
  }
})

t.test('its relatives get one, with a zone only if they state one', async (t) => {
  for (const [iso, ...texts] of [
    [
      '2024-01-05',
      '2024-1-5',
      '2024/01/05',
      '2024.01.05',
      '2024年1月5日',
      'January 5, 2024',
      'Friday, the 5th of Jan. 2024',
      '05-Jan-2024',
      '２０２４／１／５',
      '\u200e5 \u200eJanuary \u200e2024',
    ],
    ['2024-04-25', '25/04/2024', '4/25/2024', '25.4.2024', '25. April 2024', '4/25/24'],
    ['2024-03-03', '03/03/2024'],
    ['2024-09-01', 'Sept 2024'],
    [
      '2024-01-15T09:05:00',
      '2024-01-15 9:05',
      '2024-01-15T9:05',
      'Jan 15, 2024 at 9:05\u202fa.m.',
      '9:05 15 Jan 2024',
    ],
    ['2024-01-15T00:00:00', '1/15/2024 12:00:00 AM'],
    ['2024-01-15T15:00:00', '15 January 2024, 3pm', '2024-01-15 3.00 PM'],
    [
      '2024-01-15T22:30:00Z',
      '2024-01-15 22:30 UTC',
      '2024-01-15t22:30:00z',
      '2024-01-15 22:30:00 +0000 UTC',
      'Mon Jan 15 22:30:00 UTC 2024',
      '1705357800',
      '1705357800000',
    ],
    [
      '2024-01-15T22:30:00-05:00',
      '2024-01-15 22:30:00 -0500',
      'Mon, 15 Jan 2024 22:30:00 EST',
      'Mon Jan 15 2024 22:30:00 GMT-0500 (Eastern Standard Time)',
      '2024-01-15 22:30 America/New_York',
      '2024-01-15 22:30:00 -5',
    ],
    ['1900-01-15T10:00:00-03:31', '1900-01-15 10:00 America/St_Johns'],
    ['2024-01-15T00:00:00+05:30', '2024-01-15 +05:30'],
  ]) {
    const time = Date.parse(/T[\d:]+$/.test(iso) ? `${iso}Z` : iso)
    for (const text of texts) t.strictSame(readDate(text, 'UTC'), { ok: true, time, iso }, text)
  }
})

t.test("a date without a zone is in the site's", async (t) => {
  t.equal(timeIn('Asia/Tokyo', '2024-03-01'), '2024-02-29T15:00:00.000Z')
  t.equal(timeIn('Asia/Tokyo', '2024-03-01T00:00Z'), '2024-03-01T00:00:00.000Z')
  t.equal(timeIn('Europe/Berlin', '2024-03-31 12:00'), '2024-03-31T10:00:00.000Z')
  t.equal(timeIn('Europe/Berlin', '2024-03-31 02:30'), '2024-03-31T01:30:00.000Z', 'skipped')
  t.equal(timeIn('Europe/Berlin', '2024-10-27 02:30'), '2024-10-27T00:30:00.000Z', 'repeated')
})

t.test('a refusal quotes the date and says how to mend it', async (t) => {
  const refuses = (text, advice) => {
    const { ok, reason } = readDate(text, 'UTC')
    t.ok(!ok && reason.includes(`"${text}"`) && reason.includes(advice), `${text}: ${reason}`)
  }
  for (const text of ['03/04/2024', '3.4.2024 10:00']) refuses(text, '2024-03-04 or 2024-04-03')
  refuses('25/04/24', '2024-04-25 or 2025-04-24')
  refuses('2024-01-15 10:00 IST', 'Give an offset')
  for (const text of [
    '',
    'soon',
    '2023-02-29',
    '2024-13-01',
    '2024-01-15T25:00',
    '10:00',
    'Jan 15',
    '2024-01-15 13:00 AM',
  ]) {
    refuses(text, 'Write it like')
  }
})

t.test('time zones are those of the IANA database', async (t) => {
  for (const name of ['UTC', 'Europe/Lisbon']) t.ok(isTimezone(name), name)
  for (const name of ['', 'Mars/Olympus', 'local', '+01:00']) t.notOk(isTimezone(name), name)
})
