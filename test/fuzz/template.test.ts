import assert from 'node:assert/strict'
import fc from 'fast-check'
import t from 'tap'
import { FILTERS } from '../../lib/template/filters/index.js'
import { html } from '../../lib/template/index.js'
import { attempt, LAYOUT, render, themeOf } from '../lib/template/render.js'
import { fuzz, rounds } from '../support/chance.js'
import * as model from './template-model.js'
import { shape, textOf } from './texts.js'

/** Both values as JSON, with the type, which tells NaN from null. */
function checkValue(expression, data, wanted) {
  const page = render(`{{#set it = ${expression}}}{{[it | type, it, it + ""] | safe}}`, data)
  const type = Array.isArray(wanted) ? 'array' : typeof wanted
  assert.equal(page, JSON.stringify([type, wanted, String(wanted ?? '')]), expression)
}

fuzz(
  t,
  'an expression gives what JavaScript does, by the precedence of the manual',
  model.expression,
  ({ text, value }) => checkValue(text, model.freshData(), value({ variables: model.freshData() })),
  1000,
)

fuzz(t, 'loops, includes and #set keep to the rules of scope', model.template, (template) => {
  const page = attempt(template.text, model.freshData(), { partials: template.files })
  const run = () => template.run({ variables: model.freshData() })
  if (typeof page === 'string') assert.equal(page, run())
  else assert.throws(run, RangeError, page.message)
})

const BAD_TAGS = ['{{}}', '{{ a b }}', '{{ ^ }}', '{{#nope}}', '{{/if}}', '{{#else}}', '{{ (a }}']

fuzz(
  t,
  'bad syntax is blamed on its own line',
  fc.tuple(model.template, fc.constantFrom(...BAD_TAGS), model.template),
  ([before, bad, after]) => {
    const { line } = attempt(before.text + bad + after.text)
    assert.equal(line, before.text.split('\n').length)
  },
  100,
)

const words = textOf([...'aAb1 \n_-ßéİ\u00a0'], 12)
const count = fc.integer({ min: -4, max: 6 })
const rows = fc.array(
  shape((k, n) => ({ k, n }), fc.constantFrom('a', 'B', 'b', '10', '9'), fc.nat(9)),
)
const order = (a, b) => (a.k < b.k ? -1 : Number(a.k > b.k))
const chunksOf = (list, size) =>
  list.length > 0 ? [list.slice(0, size), ...chunksOf(list.slice(size), size)] : []
/** A call, what its input is, and its result for that and a number `n`. */
const MEANINGS = [
  ['capitalize', words, (s) => s.charAt(0).toUpperCase() + s.slice(1)],
  ['removeSpaces', words, (s) => s.split(/\s/).join('')],
  ['wordCount', words, (s) => s.split(/\s/).filter(Boolean).length],
  ['reverse | reverse', words, (s) => s],
  [
    'slugify',
    words,
    (s) =>
      s
        .toLowerCase()
        .replace(/[^\w\s-]/g, '')
        .split(/[\s-]/)
        .filter(Boolean)
        .join('-'),
  ],
  ['truncate(n + 4)', words, (s, n) => (s.length > n + 4 ? `${s.slice(0, n + 4)}...` : s)],
  [
    'truncateWords(n + 5)',
    words,
    (s, n) =>
      s.split(/\s+/).length > n + 5
        ? `${s
            .split(/\s+/)
            .slice(0, n + 5)
            .join(' ')}...`
        : s,
  ],
  ['take(n)', rows, (list, n) => list.filter((_, i) => (n < 0 ? i >= list.length + n : i < n))],
  ['skip(n)', rows, (list, n) => list.filter((_, i) => (n < 0 ? i < list.length + n : i >= n))],
  ['slice(n, -1)', rows, (list, n) => list.slice(n, -1)],
  ['chunk(n + 5)', rows, (list, n) => chunksOf(list, n + 5)],
  ['sortBy("k")', rows, (list) => list.toSorted(order)],
  ['sortBy("k", "desc")', rows, (list) => list.toSorted((a, b) => order(b, a))],
  ['where("n", n)', rows, (list, n) => list.filter((row) => row.n === n)],
  [
    'groupBy("k")',
    rows,
    (list) => Object.fromEntries(list.map(({ k }) => [k, list.filter((row) => row.k === k)])),
  ],
  ['safeStringify(n)', fc.jsonValue({ maxDepth: 3 }), (value, n) => JSON.stringify(value, null, n)],
  [
    'dateFormat("YYYY-MM-DDTHH:mm:ss")',
    fc.maxSafeNat().map((n) => n % 2e14),
    (time) => new Date(time).toISOString().slice(0, 19),
  ],
]

fuzz(
  t,
  'filters do what the manual says',
  fc.oneof(
    ...MEANINGS.map(([call, input, mean]) => fc.tuple(fc.constant([call, mean]), input, count)),
  ),
  ([[call, mean], input, n]) => checkValue(`input | ${call}`, { input, n }, mean(input, n)),
  600,
)

// prettier-ignore
const ATOMS = [
  'a', 'a', 'b', 'b', '.', '[ab]', '[^a]', '[]', '[^]', '[\\]b]', '\\s', '\\w', '\\b', '\\B', '^', '$', '\\1',
  '\\2', '\\k<n>', '\\141', '\\x61', '\\u0062', '\\c', '\\cJ', '\\8', '{', ']', '',
]
const quantifier = fc.constantFrom(
  '',
  '',
  '',
  '',
  ...'* + ? *? +? ?? {2} {0,2} {1,} {1,2}?'.split(' '),
)
const opening = fc.constantFrom('(', '(', '(', '(?:', '(?=', '(?!', '(?<=', '(?<!', '(?<n>', '|(')
const { nested } = fc.letrec((tie) => ({
  nested: fc
    .array(fc.tuple(tie('term'), quantifier, fc.constantFrom('', '', '', '|')), {
      minLength: 1,
      maxLength: 3,
    })
    .map((terms) => terms.flat().join('')),
  term: fc.oneof(
    { maxDepth: 3, withCrossShrink: true },
    fc.constantFrom(...ATOMS),
    shape((open, body) => `${open}${body})`, opening, tie('nested')),
  ),
}))
/** For the corners of the syntax, where a backslash or a brace is only a character. */
const jumbled = textOf(
  [...'\\\\\\ab()[]{}^$|*?.,-<>=!:01289ckxuJ', '(?<n>', '\\k<n>', '(?<\\u006e>', '{1}'],
  7,
)

function checkPattern([p, s]) {
  let native
  try {
    native = new RegExp(p, 'g')
  } catch {
    fc.pre(false)
  }
  const page = attempt(
    '{{s | replace(p, "[$&|$1|$2|$$]") | safe}}',
    { p, s },
    { limits: { steps: 2_000_000 } },
  )
  // Nested repeats with a backreference take exponential time, and are stopped.
  fc.pre(!/steps of work/.test(page.reason))
  assert.equal(page, s.replace(native, '[$&|$1|$2|$$]'))
}

t.test('patterns mean what they do in JavaScript', async (t) => {
  await fuzz(t, 'nested', fc.tuple(nested, textOf([...'aaabb \n'], 7)), checkPattern, 1500)
  const ownText = jumbled.map((p) => [p, `${p}aab\n\0\x01\x02${p.replaceAll('\\', '')}`])
  await fuzz(t, 'jumbled', ownText, checkPattern, 500)
})

t.test('no template text can do worse than a template error', async (t) => {
  // prettier-ignore
  const LEAVES = [
    'a', 'o', 's', 'h', 'z', 'x', 'this', '@key', '0', '2', '1.5', '(1 / 0)', '(0 / 0)', '(9 ** 17)',
    '""', '"("', '"a.b"', '"__proto__"', '"2024-01-01"', '"<a href="', '"\ud800"', '"p.html"', 'true',
  ]
  const operator = fc.constantFrom(...'+ - * % ** = === < >= && ||'.split(' '))
  const { source } = fc.letrec((tie) => {
    const value = tie('value')
    const values = fc.array(value, { maxLength: 3 })
    const filter = fc.constantFrom(...FILTERS.keys())
    return {
      value: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(...LEAVES),
        shape((input, name, args) => `(${input} | ${name}(${args}))`, value, filter, values),
        shape((left, sign, right) => `(${left} ${sign} ${right})`, value, operator, value),
        shape((of, key) => `[-${of}[${key}], {a: ${of}}]`, value, value),
      ),
      tag: fc.oneof(
        { maxDepth: 2 },
        shape((printed) => `{{ ${printed} }}`, value),
        fc.constantFrom(
          '<script>',
          '<a href="?',
          '<p ',
          '<style>',
          '<title>',
          '{{#include("p.html")}}',
        ),
        shape(
          (name, key, to) => `{{#set ${name}[${key}] = ${to} }}`,
          fc.constantFrom('a', 'o', 'this'),
          value,
          value,
        ),
        shape((over, body) => `{{#each ${over} }}${body}{{/each}}`, value, tie('source')),
      ),
      source: fc.array(tie('tag'), { minLength: 1, maxLength: 3 }).map((tags) => tags.join('')),
    }
  })
  const noise = textOf(
    ['{{', '}}', '#if ', '#set ', '/if', '#else', ...'{}[]()"\'|?:.,=!-a1 \n#@\\'],
    12,
  )
  const damaged = shape(
    (text, at, junk) => text.slice(0, at) + junk + text.slice(at + 1),
    source,
    fc.nat(40),
    noise,
  )

  const freshData = () => ({
    a: [{ a: 1 }, 'b', null],
    o: { a: { b: [2] } },
    s: '<a b>',
    h: html('<p>'),
    z: null,
  })
  const data = freshData()
  const inherited = () => [Object.prototype, Array.prototype].map((it) => Reflect.ownKeys(it))
  const before = inherited()
  let rendered = 0
  function check(text) {
    const setting = {
      partials: { 'p.html': text },
      limits: { steps: 100_000 },
      timezone: 'Asia/Tokyo',
      log() {},
    }
    if (typeof attempt(text, data, setting) === 'string') rendered++
    themeOf(text).check(LAYOUT)
  }
  await fuzz(t, 'whole and damaged', fc.oneof(source, source, damaged, noise), check, 2000)
  t.ok(rendered > rounds(500), 'many of the templates are valid')
  t.strictSame(data, freshData())
  t.strictSame(inherited(), before)
})
