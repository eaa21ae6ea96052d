import t from 'tap'
import { html } from '../../../lib/template/index.js'
import { checkRows, render } from './render.js'

// Nothing may depend on the zone of the machine.
process.env.TZ = 'Pacific/Kiritimati'

t.test('filters', (t) =>
  checkRows(t, [
    [
      '{{z | abs}} {{z | length}} {{z | chunk}} [{{z | trim}}{{z | reverse}}]',
      '0 0 [] []',
      { z: null },
    ],
    ['{{"x" | abs}}', /The filter abs needs a number, but got the string "x"/],
    ['{{"x" | join}}', /join needs an array/],
    ['{{1 | length}}', /length needs an array, a string or an object/],
    ['{{[1, 2, 3] | chunk(2.9)}}', '[[1,2],[3]]'],
    ['{{[1] | chunk(0.5)}}', /at least 1/],
    ['{{0 | cycle}}', /at least one value/],
    ['{{[1] | next}}', /next needs the result of cycle/],
    ['{{"px" | int}}', /int needs/],
    ['{{1 | range(2, 1)}}', /low bound first/],
    ['{{1 | round(101)}}', /0 to 100 digits/],
    ['{{"/" | toLink(1)}}', /toLink needs a string/],
    ['{{"/" | toLink("<", false, true)}}', '<a href="/" >&lt;</a>'],
    ['{{1024 ** 5 | fileSize}} {{0.5 | fileSize}}', '1024 TB 1 Bytes'],
    ['{{10 ** 15 | numberFormat}} {{-1500 | numberFormat(2)}}', '1000T -1.50K'],
    [
      '{{w | first}}{{w | last}} {{w | reverse}} {{w | truncate(4)}}',
      '🦅🦉 🦉a🦅 🦅a...',
      { w: '🦅a🦉' },
    ],
    ['{{" a b" | truncateWords(2)}}', ' a...'],
    ...[
      [html('<h1 id="a">R&amp;<em>d</em></h1>\n<p>B</p>'), '<p>B</p>'],
      [html('<h1>Other</h1>'), '<h1>Other</h1>'],
      [html('<p>A</p><h1>R&amp;D</h1>'), '<p>A</p><h1>R&amp;D</h1>'],
      ['<h1>R&D</h1>', '&lt;h1&gt;R&amp;D&lt;/h1&gt;'],
      [null, ''],
    ].map(([body, shown]) => ['{{body | withoutTitle(" R&D")}}', shown, { body }]),
    [
      '{{o | has("a.b")}} {{[o] | has("b")}} {{o | has("x")}} {{1 | has(1)}}',
      'true true false false',
      { o: { a: { b: null } } },
    ],
    ['{{a | where("k[0][\'x y\']", 1) | length}}', '1', { a: [{ k: [{ 'x y': 1 }] }, {}] }],
    [
      '{{#each a | groupBy}}{{@key}} {{/each}}',
      'constructor __proto__ ',
      { a: ['constructor', '__proto__'] },
    ],
    [
      '{{#set o = {a: 1}}}{{#set o.o = o}}{{o | safeStringify(0) | safe}}',
      '{"a":1,"o":"[Circular]"}',
    ],
    [
      '{{#set a = [1]}}{{[a, a, {}] | safeStringify(0)}} {{a.x | safeStringify}}',
      '[[1],[1],{}] null',
    ],
    ['{{"ab" | replace("(a)|(x)", "[$2$3$0]")}}', '[$3$0]b'],
    ['{{"a" | replace("(", "")}}', /"\(" is not a regular expression/],
  ]),
)

t.test('dates', (t) => {
  const zone = { timezone: 'America/St_Johns' }
  const clock = { now: Date.UTC(2024, 0, 1) }
  const ago = (seconds) => ({ t: clock.now - seconds * 1000 })
  const french =
    '{weekdayNames: ["dim", "lun"], weekdayNamesShort: ["d"], monthNamesShort: ["jan"]}'
  checkRows(t, [
    ['{{"2024-07-01T01:00Z" | dateFormat("D HH:mm Z", false)}}', '30 22:30 -02:30', {}, zone],
    ['{{"2024-07-01T01:00Z" | dateFormat("D HH:mm Z")}}', '1 01:00 +00:00', {}, zone],
    ['{{"2024-03-10T02:30" | dateFormat("D HH:mm", false)}}', '10 02:30', {}, zone],
    ['{{0 | dateFormat("YYYYY MMMMM h a")}}', '1970Y January1 0 am'],
    [`{{"2024-01-01" | dateFormat("dddd ddd MMM", true, ${french})}}`, 'lun Mon jan'],
    [
      '{{"2024-02-30" | dateFormat}} {{true | dateFormat}}',
      'Invalid date: 2024-02-30 Invalid date: true',
    ],
    ['{{10 ** 17 | dateFormat}}', 'Invalid date: 100000000000000000'],
    ['{{t | timeAgo}}', 'just now', ago(0.9), clock],
    ['{{t | timeAgo}}', '1 second ago', ago(1), clock],
    ['{{t | timeAgo}}', '59 minutes ago', ago(3599), clock],
    ['{{t | timeAgo}}', '4 weeks ago', ago(29 * 86_400), clock],
    ['{{t | timeAgo}}', '12 months ago', ago(364 * 86_400), clock],
    ['{{t | timeAgo}}', '1 year ago', ago(365 * 86_400), clock],
    ['{{"2023-12-31T18:30" | timeAgo}}', '2 hours ago', {}, { ...clock, ...zone }],
    ['{{post.date | timeAgo}}', ''],
    ['{{#each [{d: "2024-01-01"}, {}] | sortByDate("d")}}[{{d}}]{{/each}}', '[][2024-01-01]'],
    ['{{"soon" | timeAgo}}', /timeAgo needs a date/],
    ['{{["2024-01-01", "soon"] | sortByDate}}', /sortByDate needs a date/],
    [
      '{{["2024-01-01T00:00", "2024-01-01T01:00Z"] | sortByDate | first}}',
      '2024-01-01T01:00Z',
      {},
      zone,
    ],
  ])
})

t.test('the host hears of log filters and of the clock', async (t) => {
  const heard = []
  const setting = { log: (...entry) => heard.push(entry), onClockRead: () => heard.push('clock') }
  render('{{0 | dateFormat}}{{[h] | log("seen")}}{{0 | timeAgo}}', { h: html('<b>') }, setting)
  t.strictSame(heard, [['seen', ['<b>']], 'clock'])
})
