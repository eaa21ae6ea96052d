import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { filesIn, markdown } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { startServer } from '../support/process.js'
import { makeSiteFolder, writeDeep } from '../support/site.js'

const HEAP_MB = 256
const PEAK_MB = 512

const nest = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth)
const times = (count, body) => `{{#each [${Array(count).fill(0)}]}}${body}{{/each}}`
const descend = (depth) => `{{#set left = ${depth}}}{{#include("descent.html")}}`
/** Sets `s` to a string of 2 ** power characters. */
const doubled = (power) => `{{#set s = "a"}}${times(power, '{{#set s = s + s}}')}`
const wrapped = (depth) => `{{#set a = []}}${times(depth - 1, '{{#set a = [a]}}')}{{a}}`
const DESCENT =
  '{{#set left = left - 1}}{{#if left}}{{#include("descent.html")}}{{#else}}end{{/if}}'

/** A template at the limit and the length of its page, one far over it, and how the log names that. */
const TEMPLATE_LIMITS = {
  includes: [descend(32), 3, descend(1e9), /Includes are nested more than 32 deep/],
  blocks: [
    ...[nest('{{#if 1}}', 'x', '{{/if}}', 100), 1],
    ...[nest('{{#if 1}}', 'x', '{{/if}}', 20_000), /Blocks are nested more than 100 deep/],
  ],
  expressions: [
    ...[`{{${nest('(', '1', ')', 100)}}}`, 1],
    ...[`{{${nest('(', '1', ')', 20_000)}}}`, /Expressions are nested more than 100 deep/],
  ],
  passes: [
    ...[times(1000, times(999, '') + 'x'), 1000],
    ...[times(1000, times(1000, times(1000, ''))), /more than 1000000 loop passes/],
  ],
  string: [`${doubled(24)}{{s.length}}`, 8, doubled(64), /A string is longer than 16777216/],
  output: [
    ...[`${doubled(20)}${times(16, '{{s}}')}`, 2 ** 24],
    ...[`${doubled(20)}${times(10_000, '{{s}}')}`, /The output is longer than 16777216/],
  ],
  values: [wrapped(200), 400, wrapped(5000), /A value is nested more than 200 deep/],
  work: [
    ...[`${doubled(20)}${times(140, '{{#set t = s | trim}}')}done`, 4],
    ...[times(1000, times(999, '{{#set a = {a: a, b: [a]} }}')), /more than 150000000 steps/],
  ],
}

/** Each makes a body of so many levels. */
const NESTINGS = {
  'Quotes or lists': (levels) => nest('> - ', 'deep', '', levels / 2),
  Brackets: (levels) => nest('[', 'deep', ']', levels),
  'Emphasis marks': (levels) => nest('**', 'deep', '**', levels),
  'HTML elements': (levels) => nest('<div>', 'deep', '</div>', levels),
}

const pages = Object.entries(TEMPLATE_LIMITS).flatMap(([name, [under, , over]]) => [
  [`${name}-under`, under],
  [`${name}-over`, over],
])
const dir = await makeSiteFolder(t, {
  files: {
    'settings.json': '{"activeTheme": "test"}',
    ...filesIn('custom', Object.fromEntries(pages.map(([slug]) => [slug, {}]))),
    'posts/on-disk.md': markdown({ title: 'On disk' }, NESTINGS.Brackets(500_000)),
  },
})
const theme = {
  'theme.json': '{}',
  'templates/layout.html': '{{metadata.title}}|{{content}}',
  'descent.html': DESCENT,
  ...Object.fromEntries(pages.map(([slug, template]) => [`custom/${slug}.html`, template])),
}
for (const [path, text] of Object.entries(theme)) {
  await writeDeep(join(dir, 'content/themes/test', path), text)
}
const server = await startServer(t, dir, { flags: [`--max-old-space-size=${HEAP_MB}`] })
let log = ''
server.child.stderr.on('data', (text) => (log += text))

for (const [name, [, length, , reason]] of Object.entries(TEMPLATE_LIMITS)) {
  t.test(`a template's limit on ${name}`, async (t) => {
    const plain = { 'accept-encoding': 'identity' }
    const under = await server.visit(`/${name}-under`, plain)
    t.strictSame([under.status, under.bytes.length], [200, length])

    log = ''
    const over = await server.visit(`/${name}-over`)
    t.strictSame([over.status, over.text], [500, '500 - Server error|'])
    await becomes(t, () => reason.test(log), true, 'the log names the limit')
  })
}

for (const [n, [what, bodyOf]] of Object.entries(NESTINGS).entries()) {
  t.test(`the limit on nested ${what.toLowerCase()}`, async (t) => {
    t.equal((await server.publish(`under-${n}`, bodyOf(100))).status, 201)
    t.match((await server.visit(`/post/under-${n}`)).text, /^under-\d\|<(?!pre)[^]*deep/)

    const files = await readdir(join(dir, 'content/data/posts'))
    for (const levels of [102, 400_000]) {
      const { status, details } = await server.publish('over', bodyOf(levels))
      const message = `Line 1: ${what} are nested deeper than the limit of 100 levels.`
      t.strictSame([status, details], [400, [{ field: 'content', message }]], `${levels} levels`)
    }
    t.strictSame(await readdir(join(dir, 'content/data/posts')), files, 'nothing is stored')
  })
}

t.test('a file that nests too deep is shown as text', async (t) => {
  const { status, text } = await server.visit('/post/on-disk')
  t.equal(status, 200)
  t.match(text.slice(0, 50), 'On disk|<pre class="markdown-source">\n[[[')
})

t.test('the server has kept to its memory', { skip: process.platform !== 'linux' }, async (t) => {
  t.ok(server.peakMegabytes() < PEAK_MB, `${Math.round(server.peakMegabytes())} MB at the peak`)
})
