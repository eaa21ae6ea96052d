import t from 'tap'
import { openRenderer } from './open-renderer.js'

const dialect = [
  ['an empty body', '', ''],
  ['a single line break', 'a\r\nb', '<p>a\nb</p>\n'],
  ['quotes and dashes as typed', `"it's" -- so...`, `<p>"it's" -- so...</p>\n`],
  ['strikethrough', '~~a~~', '<p><del>a</del></p>\n'],
  [
    'a bare URL',
    'www.example.com',
    '<p><a href="http://www.example.com">www.example.com</a></p>\n',
  ],
  [
    'fenced code',
    '```js\na < b\n```',
    '<pre><code class="language-js">a &#x3C; b\n</code></pre>\n',
  ],
  ['template syntax as text', '{{ site.title }}', '<p>{{ site.title }}</p>\n'],
  ['rules that look like front matter', '---\na: b\n\n---', '<hr>\n<p>a: b</p>\n<hr>\n'],
  ['broken characters', 'a\0\uD800', '<p>a\uFFFD\uFFFD</p>\n'],
]

for (const [name, markdown, html] of dialect) {
  t.test(`renders ${name}`, async (t) => {
    t.equal((await openRenderer(t).render(markdown)).html, html)
  })
}

const headingIds = [
  ['as GitHub does', '# Hello, *World*!\n## Été à `Paris`', ['hello-world', 'été-à-paris']],
  ['numbered when repeated', '# A\n# A\n# A-1', ['a', 'a-1', 'a-1-1']],
  ['from a suffix', '# A {#Mine}\nB {#x.y}\n---', ['Mine', 'x.y']],
  ['that yield to a later suffix', '# A\n# B {#a}', ['a-1', 'a']],
  ['that differ when a suffix is repeated', '# A {#x}\n# B {#x}', ['x', 'x-1']],
  ['that yield to raw HTML', '# A\n\n<p id="a">b</p>', ['a-1']],
  ['that yield to footnotes', '# Footnote label\n\na[^1]\n\n[^1]: b', ['footnote-label-1']],
  ['without a letter', '# ?\n# !', ['section', 'section-1']],
  [
    'named like properties of objects',
    '# constructor\n# \\_\\_proto__',
    ['constructor', '__proto__'],
  ],
  ['but not from a suffix in code', '# A `{#b}`', ['a-b']],
]

for (const [name, markdown, ids] of headingIds) {
  t.test(`gives headings ids ${name}`, async (t) => {
    const { html, headings } = await openRenderer(t).render(markdown)
    t.same(
      headings.map(({ id }) => id),
      ids,
    )
    for (const id of ids) t.equal(html.split(` id="${id}"`).length, 2, `the HTML has ${id} once`)
  })
}

t.test('lists the Markdown headings, as text', async (t) => {
  const markdown = '## A &amp; *b* <kbd>c</kbd> {#x}\n\n<h2>Raw</h2>\n\n[^unused]: # Unseen'
  t.same(await openRenderer(t).render(markdown), {
    html: '<h2 id="x">A &#x26; <em>b</em> <kbd>c</kbd></h2>\n<h2>Raw</h2>\n',
    headings: [{ depth: 2, id: 'x', text: 'A & b c' }],
  })
})

function countingPlugin() {
  const counter = { runs: 0, plugin: () => () => void counter.runs++ }
  return counter
}

t.test('renders a body once, for simultaneous and for later calls', async (t) => {
  const counter = countingPlugin()
  const renderer = openRenderer(t, { plugins: [counter.plugin] })
  await Promise.all([renderer.render('a'), renderer.render('a')])
  await renderer.render('a')
  t.equal(counter.runs, 1)
  t.equal((await renderer.render('b')).html, '<p>b</p>\n')
})

for (const cacheBytes of [0, 1000]) {
  t.test(`forgets bodies beyond a cache of ${cacheBytes} bytes`, async (t) => {
    const counter = countingPlugin()
    const renderer = openRenderer(t, { plugins: [counter.plugin], cacheBytes })
    for (const letter of 'aba') await renderer.render(letter.repeat(300))
    t.equal(counter.runs, 3)
  })
}
