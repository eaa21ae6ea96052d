import { readFileSync } from 'node:fs'
import t from 'tap'
import { createTemplates, html, TemplateError } from '../../../lib/template/index.js'
import { attempt, checkRows, LAYOUT, render, themeOf } from './render.js'

// Nothing may depend on the zone of the machine.
process.env.TZ = 'Pacific/Kiritimati'

const partial = (source) => ({ partials: { 'p.html': source } })
const INCLUDE = '{{#include("p.html")}}'

t.test('the conformance cases', async (t) => {
  const file = new URL('../../fixtures/template-cases.json', import.meta.url)
  const cases = JSON.parse(readFileSync(file, 'utf8'), (_, value) =>
    typeof value?.$html === 'string' ? html(value.$html) : Object.freeze(value),
  )
  for (const { name, template, data, partials, expected, error } of cases) {
    const result = attempt(template, data, { partials })
    if (error) t.type(result, TemplateError, name)
    else t.equal(result, expected, name)
  }
})

t.test('bad syntax is refused with its line, reached or not', (t) =>
  checkRows(t, [
    ['a\n{{ }}', /^templates\/layout.html:2: This tag is empty/],
    ['{{#if false}}\n\n{{a $ b}}{{/if}}', /:3: The character "\$"/],
    ['{{\n"a\nb" +\n}}', /:4: Expected a value but found "}}"/],
    ['\n{{ "a }}', /:2: This string is never closed/],
    ['\n{{ a\n\n', /:2: This tag is never closed/],
    ['{{ a }', /Expected }} but found }/],
    ['\n{{#each a}}\n', /:2: {{#each}} is never closed/],
    ['{{/if}}', /has no block to close/],
    ['{{#not a}}\n{{/if}}', /:2: .* cannot close the {{#not}} of line 1/],
    ['{{#unless a}}', /There is no tag "#unless"/],
    ['{{#each a}}{{#else}}{{/each}}', /must stand directly inside/],
    ['{{#not a}}{{#elseif b}}{{/not}}', /must stand directly inside {{#if}}/],
    ['{{#if a}}{{#else}}{{#else}}{{/if}}', /cannot follow/],
    ['{{a | length + 1}}', /Expected }} but found "\+"/],
    ['{{#set this = 1}}', /reserved/],
    ['{{@first}}', /The character "@"/],
    [INCLUDE, /^p.html:2: /, {}, partial('\n{{)}}')],
  ]),
)

t.test('expressions', (t) =>
  checkRows(t, [
    ['{{null}} {{o.true}}{{o.this}}', 'x 12', { null: 'x', o: { true: 1, this: 2 } }],
    ['{{#set a = {b: {c: "}}\n"}}}}{{a.b.c}}', '}}\n'],
    ['{{(a | first).x}} {{b/cd}} {{"ab"[1]}}', '1 2 b', { a: [{ x: 1 }], b: 4, cd: 2 }],
    ['{{z + 1}} {{o.x + 1}} {{"a" + z}} {{true + 1}}', '1 NaN a 2', { z: null, o: {} }],
    ['{{[1, [2, 3]] + "!"}} {{ {} + 1 }} {{[2] * 3}}', '1,2,3! [object Object]1 6'],
    ['{{z == o.x}} {{z == 0}} {{z >= 0}} {{o == o}}', 'true false true true', { z: null, o: {} }],
    ['{{[] == []}} {{[1] == 1}} {{"a" < 1}} {{"a" >= 1}}', 'false true false false'],
    ['{{h === "<b>"}} {{h.length}} {{o[h]}}', 'true 3 1', { h: html('<b>'), o: { '<b>': 1 } }],
    ['{{w.length}}|{{gone.length}}', '0|', { w: '' }],
    ['{{`a.b`}} {{("a.b")}} {{"a."}} {{"a.c"}} {{\'a.b\'}}', 'a.b a.b a. a.c 1', { a: { b: 1 } }],
    ['{{#each a}}{{"m.x"}}{{/each}}', '&lt;', { a: [{ m: { x: '<' } }] }],
    [`{{${Array(5000).fill('1').join(' + ')}}}`, '5000'],
  ]),
)

t.test('scope', (t) =>
  checkRows(t, [
    ['{{#set b = 2}}{{#each this}}{{@key}}={{this}} {{/each}}', 'a=1 b=2 ', { a: 1 }],
    ['{{this["a-b"]}}{{#set this.c.d = 2}}{{c.d}}', '12', { 'a-b': 1 }],
    ['{{#set all = this}}{{all.html_a}}', '<hr>', { html_a: '<hr>' }],
    ['{{#each a}}{{#set this.x = 2}}{{x}}{{/each}}{{a[0].x}}', '22', { a: [{ x: 1 }] }],
    [
      '{{#each a}}{{@key | type}}{{#each b}}{{/each}}{{@index}}{{/each}}',
      'string0',
      { a: [{ b: [1, 2] }] },
    ],
    ['{{#each a}}{{#set a[a.length] = 0}}{{/each}}{{a}}', '[1,2,0,0]', { a: [1, 2] }],
    ['{{#each 0}}x{{/each}}{{#each false}}x{{/each}}', ''],
    ['{{#each "ab"}}{{/each}}', /#each needs an array or an object, but got a string/],
    ['{{#set b = o}}{{#set o.x = 2}}{{b.x}} {{[o] | where("x", 2) | length}}', '2 1', { o: {} }],
    ['{{#set o.z.a = 1}}{{o.z.a}}', '1', { o: { z: null } }],
    ['{{#set o.n.a = 1}}', /"a" cannot be set inside "n", which is a number/, { o: { n: 0 } }],
    ['{{#set gone.a = 1}}', /"a" cannot be set inside "gone"/],
    [
      `{{#each a}}${INCLUDE}{{/each}}`,
      '2 1',
      { v: 1, a: [{ w: 1 }] },
      partial('{{#set w = w + 1}}{{this.w}} {{this.v}}'),
    ],
    [
      `{{#each a}}{{#set this.x = 1}}${INCLUDE}{{/each}}`,
      '1',
      { a: [{}] },
      partial('{{#set a[0].x = 2}}{{x}}'),
    ],
    [
      `{{#each a}}${INCLUDE}{{/each}}`,
      '&lt;<b>',
      { a: [{ html_x: '<' }] },
      partial('{{html_x}}{{#set html_x = "<b>"}}{{html_x}}'),
    ],
    [
      `{{#set c = 0 | cycle(1, 2)}}${INCLUDE}${INCLUDE}{{c | next}}`,
      '121',
      {},
      partial('{{c | next}}'),
    ],
    [`${INCLUDE}\n{{1 | trim}}`, /^templates\/layout.html:2: /, {}, partial('{{1}}')],
    [INCLUDE, /^p.html:3: There is no filter "nope"/, {}, partial('\n\n{{1 | nope}}')],
    ['{{#include(1)}}', /#include needs a string/],
    ['{{#include("a/.././/p.html")}}', 'p', {}, partial('p')],
  ]),
)

t.test('html values give their markup to the host', async (t) => {
  t.equal(String(html('<b>')), '<b>')
  t.equal(JSON.stringify({ a: html('<b>') }), '{"a":"<b>"}')
})

t.test('getters run only when asked for, and their errors pass through', async (t) => {
  const read = []
  const lazy = (name, fields = {}) =>
    Object.defineProperty(fields, name, {
      enumerable: true,
      get: () => (read.push(name), { name }),
    })
  const data = lazy('top', { posts: [lazy('body')], site: lazy('stats') })
  const idle = `{{#set site.a = 1}}{{this | length}}{{#each posts}}{{#set this.a = 1}}${INCLUDE}{{/each}}`
  t.equal(render(idle, data, partial('{{this | length}}')), '35')
  t.strictSame(read, [])
  t.equal(
    render('{{#set site.stats.a = 1}}{{site.stats.a}}{{top.name}}{{top.name}}', data),
    '1toptop',
  )
  t.strictSame(read, ['stats', 'top'])

  const failure = new RangeError('The index is closed')
  const broken = {
    get posts() {
      throw failure
    },
  }
  t.throws(() => render('{{[this] | dump}}', broken), failure)
})

t.test('a file is read once, when reached, and renders share nothing', async (t) => {
  const files = {
    'a.html': '{{#set o.n = o.n + 1}}{{o.n}}{{html_x}}{{#include("b.html")}}',
    'b.html': '{{#set html_x = 1}}{{#if false}}{{#include("c.html")}}{{/if}}',
  }
  const read = []
  const templates = createTemplates((path) => (read.push(path), files[path]))
  const data = { o: { n: 1 } }
  t.equal(templates.render('a.html', data, { timezone: 'UTC' }), '2')
  t.equal(templates.render('a.html', data, { timezone: 'UTC' }), '2')
  t.strictSame(read, ['a.html', 'b.html'])
  t.strictSame(data, { o: { n: 1 } })
})

t.test('a file that cannot be read is a template error', async (t) => {
  const templates = createTemplates(() => {
    throw new Error('EACCES')
  })
  t.throws(() => templates.render('a.html', {}, { timezone: 'UTC' }), {
    name: 'TemplateError',
    file: 'a.html',
    reason: 'The template "a.html" cannot be read: EACCES',
  })
})

t.test('check finds faults without rendering', async (t) => {
  const source = [
    '{{#include(a ? "p.html" : "./p.html")}}',
    '{{a | defaults(b | nope)}}',
    '{{#include("../../p.html")}}{{#include(a + ".html")}}',
  ]
  const theme = themeOf(source.join('\n'), { 'p.html': '\n{{#if a}}', 'fine.html': '{{a | trim}}' })
  t.strictSame(theme.check(LAYOUT), [
    { line: 1, level: 'warning', message: 'The theme has no template "templates/p.html".' },
    { line: 2, level: 'warning', message: 'There is no filter "nope".' },
    { line: 3, level: 'error', message: 'The template "../../p.html" lies outside the theme.' },
  ])
  t.strictSame(theme.check('p.html'), [
    { line: 2, level: 'error', message: '{{#if}} is never closed with {{/if}}.' },
  ])
  t.match(theme.check('gone.html'), [{ level: 'error', message: /no template/ }])
  t.strictSame(theme.check('fine.html'), [])
})
