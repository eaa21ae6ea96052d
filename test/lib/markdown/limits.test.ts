import t from 'tap'
import { isLightHtml, isLightMarkdown } from '../../../lib/markdown/cost.js'
import { LONG_PARAGRAPH, openRenderer, SHOWN_AS_TEXT } from './open-renderer.js'

t.test('a long body is rendered, sanitised and inspected like a short one', async (t) => {
  const renderer = openRenderer(t)
  const markdown = `# A\n\n${LONG_PARAGRAPH}\n\n<hr onclick="x">`
  t.same(await renderer.render(markdown), {
    html: `<h1 id="a">A</h1>\n<p>${LONG_PARAGRAPH}</p>\n<hr>\n`,
    headings: [{ depth: 1, id: 'a', text: 'A' }],
  })
  t.match((await renderer.inspect(markdown)).remarks, [{ line: 5, message: /onclick/ }])
})

t.test('a body that nests too deep is shown as escaped text', async (t) => {
  const renderer = openRenderer(t, { maxNesting: 2, trustHtml: true })
  const markdown = '# A\n>>> <script> &'
  t.same(await renderer.render(markdown), {
    html: '<pre class="markdown-source">\n# A\n&gt;&gt;&gt; &lt;script&gt; &amp;</pre>\n',
    headings: [],
  })
  t.match((await renderer.inspect(markdown)).remarks, [{ line: 2, message: /limit of 2 levels/ }])
})

const overLimits = [
  ['overflows the stack', '<span>'.repeat(10_000), /call stack/],
  [
    'makes too much HTML',
    `[a]: /${'a'.repeat(20_000)}\n\n${'[a] '.repeat(1000)}`,
    /HTML is longer/,
  ],
  ['has too many headings', '# a\n'.repeat(20_001), /more headings/],
]

for (const [name, markdown, message] of overLimits) {
  t.test(`a body that ${name} is shown as text`, async (t) => {
    const renderer = openRenderer(t)
    t.match((await renderer.render(markdown)).html, SHOWN_AS_TEXT)
    t.match((await renderer.inspect(markdown)).remarks, [{ message }])
  })
}

const MISBEHAVING_PLUGIN = `export default () => (tree, file) => {
  if (String(file).startsWith('crash')) process.kill(process.pid, 'SIGKILL')
  while (String(file).startsWith('hang'));
}`

function openWithMisbehavingPlugin(t, options = {}) {
  const baseDir = t.testdir({ 'plugin.mjs': MISBEHAVING_PLUGIN })
  return openRenderer(t, { plugins: ['./plugin.mjs'], baseDir, ...options })
}

t.test('a worker that crashes costs only its own body', async (t) => {
  const renderer = openWithMisbehavingPlugin(t)
  const bodies = ['crash', 'a', 'b', 'c'].map((word) => `${word} ${LONG_PARAGRAPH}`)
  const results = await Promise.all(bodies.map((body) => renderer.render(body)))
  t.same(
    results.map(({ html }) => SHOWN_AS_TEXT.test(html)),
    [true, false, false, false],
  )
})

t.test('a worker that hangs is stopped', async (t) => {
  const renderer = openWithMisbehavingPlugin(t, { timeoutMs: 500 })
  t.match((await renderer.inspect(`hang ${LONG_PARAGRAPH}`)).remarks, [
    { message: /limit of 0.5 seconds/ },
  ])
})

t.test('closing stops the work that is under way', async (t) => {
  const renderer = openWithMisbehavingPlugin(t)
  await renderer.render(LONG_PARAGRAPH)
  const rejected = t.rejects(renderer.render(`hang ${LONG_PARAGRAPH}`), /renderer is closed/)
  await renderer.render('Queued after the long one, so that one has reached its worker.')
  await renderer.close()
  await rejected
})

t.test('ordinary bodies need no worker', async (t) => {
  const section = `## A\n\n${'Some **bold** words, and [a link](/a). '.repeat(5)}\n\n- a\n- b\n\n`
  t.ok(isLightMarkdown(section.repeat(20), 'native'))
  t.ok(isLightHtml('<p class="a"><a href="/b">c</a> <img src="d" alt="e f"></p>'.repeat(50)))
})

t.test('short bodies that could be slow do', async (t) => {
  const wideTable = `${'|a'.repeat(100)}\n${'|-'.repeat(100)}\n${'a\n'.repeat(100)}`
  t.notOk(isLightMarkdown(wideTable, 'native'))
  t.notOk(isLightMarkdown(`http://a${'.'.repeat(5000)}a`, 'native'))
  t.notOk(isLightMarkdown(`[a]: /${'"a'.repeat(5000)}\n\n${'[a] '.repeat(200)}`, 'native'))
  t.notOk(isLightMarkdown('*a '.repeat(500), 'stock'))
  t.notOk(isLightHtml(`<p>${'<b class="a">'.repeat(100)}${'<p>a'.repeat(100)}`))
  t.notOk(isLightHtml(`<p ${'a '.repeat(5000)}>`))
})
