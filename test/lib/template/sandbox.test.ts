import t from 'tap'
import { html } from '../../../lib/template/index.js'
import { checkRows, render } from './render.js'

const TOO_MUCH_WORK = /more than \d+ steps of work/

const count = (length) => Array.from({ length }, (_, index) => index)

t.test('only own data can be reached', (t) => {
  const o = JSON.parse('{"constructor": 1, "prototype": 2, "__proto__": 3}')
  checkRows(t, [
    ['{{o.constructor}}{{o["prototype"]}}{{o.__proto__}}{{"o.prototype"}}', 'o.prototype', { o }],
    ['{{#each [o]}}{{constructor}}{{/each}}{{o | has("prototype")}}', 'false', { o }],
    ['{{f}}{{o.f}}{{f.name}}{{[f]}}', '[&quot;&quot;]', { f: render, o: { f: render } }],
    ['{{h.text}}{{h.marks}}{{0 | cycle(1) | safeStringify}}', '{}', { h: html('<b>') }],
    ['{{#set constructor = 1}}', /"constructor" cannot be used/],
    ['{{#set o.prototype.a = 1}}', /"prototype" cannot be used/, { o }],
    ['{{#set this[k] = 1}}', /"__proto__" cannot be used/, { k: '__proto__' }],
    ['{{#set o[[k]] = 1}}', /"__proto__" cannot be used/, { o, k: '__proto__' }],
    ['{{#set a = {"__proto__": 1}}}', /"__proto__" cannot be used/],
    ['{{#set a = [1]}}{{#set a.length = 9}}', /length of an array/],
    ['{{#include("/a/../../p.html")}}', /lies outside the theme/],
    ['{{#include("..\\p.html")}}', /has a backslash/],
  ])
})

t.test('each limit can be reached but not passed', (t) => {
  const nest = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth)
  const descent = '{{#set d = d - 1}}{{#if d}}{{#include("p.html")}}{{#else}}end{{/if}}'
  const includes = { partials: { 'p.html': descent } }
  const square = '{{#each a}}{{#each b}}{{/each}}{{/each}}'
  const doubled = '{{#set s = "ab"}}{{#each a}}{{#set s = s + s}}{{/each}}'
  const deepest = {
    partials: {
      'p.html': `{{#set d = d - 1}}${nest('{{#each [1]}}', '{{#include(d ? "p.html" : "q.html")}}', '{{/each}}', 100)}`,
      'q.html': `{{${nest('0 | defaults(', 'deep | safeStringify(0) | length', ')', 99)}}}`,
    },
  }
  checkRows(t, [
    ['{{#include("p.html")}}', 'end', { d: 32 }, includes],
    ['{{#include("p.html")}}', /Includes are nested more than 32 deep/, { d: 33 }, includes],
    [nest('{{#if 1}}', 'x', '{{/if}}', 100), 'x'],
    [nest('{{#if 1}}', 'x', '{{/if}}', 101), /Blocks are nested more than 100 deep/],
    [`{{${nest('(', '1', ')', 100)}}}`, '1'],
    [`{{${nest('(', '1', ')', 101)}}}`, /Expressions are nested more than 100 deep/],
    [`{{${'!'.repeat(50_000)}1}}`, /Expressions are nested/],
    [square, '', { a: count(1000), b: count(999) }],
    [`${square}{{#include("p.html")}}`, /1000000 loop passes/, { a: count(1000), b: count(999) }],
    [`${doubled}{{s.length}}`, '16777216', { a: count(23) }],
    [`${doubled}{{(s + 1).length}}`, /A string is longer than 16777216/, { a: count(23) }],
    [`${doubled}{{s}}.`, /The output is longer than 16777216/, { a: count(23) }],
    [
      '{{w | uppercase | length}}',
      /A string is longer than 3/,
      { w: 'ßß' },
      { limits: { characters: 3 } },
    ],
    [
      '{{#include("p.html")}}',
      '400',
      { d: 31, deep: JSON.parse(nest('[', '', ']', 200)) },
      deepest,
    ],
  ])
})

t.test('work that grows with a value is counted', (t) => {
  const data = { k: count(1000), s: 'a '.repeat(5000), h: html('<b>a</b>'.repeat(1000)) }
  const setting = { limits: { steps: 2_000_000 } }
  const repeated = (tags) => [`{{#each k}}${tags}{{/each}}`, TOO_MUCH_WORK, data, setting]
  const shared = '{{#set a = []}}{{#each k | take(60)}}{{#set a = [a, a]}}{{/each}}'
  // prettier-ignore
  const costly = [
    's | trim', 's | wordCount', 's | replace("b", "")', 's | has("b")', 's | dateFormat',
    '0 | dateFormat(s)', 'h | truncate', 'k | sortBy', 'k | reverse', 'k | has(-1)', 'k | join',
    'k | skip', 'k | groupBy', '[] | where(s)', 's * 1', 's < s', 'k + 1', '(s + "x")[0]', 'k[s]',
  ]
  checkRows(t, [
    ['{{#each k}}{{#set a = s | length}}{{/each}}{{a}}', '10000', data, setting],
    ...costly.map((expression) => repeated(`{{#set a = ${expression}}}`)),
    repeated('{{#set a = 1}}'.repeat(1000)),
    repeated('<a href="{{s}}{{#each k | take(20)}}{{"" + @key}}{{/each}}">'),
    ['{{#set k[4000000000] = 1}}', TOO_MUCH_WORK, data],
    [`${shared}{{a | dump}}`, TOO_MUCH_WORK, data, setting],
    [`${shared}{{a == 1}}`, TOO_MUCH_WORK, data, setting],
    [`${shared}{{a | has("x")}}`, 'false', data, setting],
    ['{{#each k}}{{#set a = [a]}}{{/each}}{{a}}', /nested more than 200 deep/, data],
    ['{{#set a = [1]}}{{#set a[1] = a}}{{a + ""}} {{a | has("x")}}', '1, false'],
    [
      '{{#each k}}{{#each k | take(50)}}{{#set a = a + "x" + @key}}{{/each}}{{/each}}{{a | truncate(4)}}',
      'x0x1...',
      data,
    ],
  ])
})

t.test('no pattern can stall a render', (t) => {
  const setting = { limits: { steps: 10_000_000 } }
  const row = (pattern, s, expected) => [
    `{{s | replace("${pattern}", "") | length}}`,
    expected,
    { s },
    setting,
  ]
  checkRows(t, [
    row('(a+)+b', 'a'.repeat(20_000), '20000'),
    row('(a|aa)*b', 'a'.repeat(20_000), '20000'),
    row('a*a*a*a*b', 'a'.repeat(20_000), '20000'),
    row('\\s+$', `${' '.repeat(50_000)}x`, '50001'),
    row('a.*b|a', 'a'.repeat(20_000), '0'),
    row('(?<\\u006e>a)\\k<\\u{6e}>', 'aab', '1'),
    row('(a+)+\\1b', 'a'.repeat(50), TOO_MUCH_WORK),
    row('(?=.*b)', 'a'.repeat(20_000), TOO_MUCH_WORK),
    row('((a{999}){999}){999}', 'a', /repeats of the pattern are too large/),
    row(`${'('.repeat(1000)}${')'.repeat(1000)}`, 'a', /more than 32 deep/),
  ])
})
