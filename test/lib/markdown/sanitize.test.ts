import fc from 'fast-check'
import { fromHtml } from 'hast-util-from-html'
import t from 'tap'
import { visit } from 'unist-util-visit'
import { createPipeline } from '../../../lib/markdown/pipeline.js'
import { openRenderer } from './open-renderer.js'

const kept = [
  '<figure class="wide" id="top" style="scroll-behavior: smooth"><img src="/a.png" alt="" srcset="a.png 1x, b.png 2x" loading="lazy"><figcaption>A</figcaption></figure>',
  '<table><tbody><tr><td colspan="2" align="right">a</td></tr></tbody></table>',
  '<details open><summary data-my-key="1" aria-label="More">a</summary></details>',
  '<div><video controls poster="a.jpg"><source src="a.mp4" type="video/mp4"><track kind="captions" srclang="en" src="a.vtt"></video><audio src="a.mp3"></audio></div>',
  '<iframe src="https://example.com/embed" width="560" allow="autoplay" allowfullscreen></iframe>',
  '<p><kbd>a</kbd><mark>b</mark><abbr title="c">d</abbr></p>',
  '<div><svg viewBox="0 0 2 2"><title>Dot</title><path d="M0 0" stroke-width="2"></path><use href="#a"></use></svg></div>',
  '<div><math><mfrac><mi>a</mi><mn>2</mn></mfrac></math></div>',
  '<p><img src="data:image/png;base64,AAAA"></p>',
  '<p><a href="mailto:a@example.com">a</a><a href="tel:+1">b</a><a href="HTTPS://example.com" target="_blank">c</a><a href="/javascript:guide">d</a></p>',
  '<pre>\n\na</pre>',
]

for (const html of kept) {
  t.test(`keeps ${JSON.stringify(html.slice(0, 50))}`, async (t) => {
    const renderer = openRenderer(t)
    t.equal((await renderer.render(html)).html, `${html}\n`)
    t.same((await renderer.inspect(html)).remarks, [])
  })
}

const removed = [
  ['<script>alert(1)</script>', '', /<script>/],
  ['<style>p {}</style>', '', /<style>/],
  ['<p onClick="alert(1)">a</p>', '<p>a</p>', /attribute onclick of <p>/],
  ['[a](javascript:alert(1))', '<p><a>a</a></p>', /href "javascript:alert\(1\)"/],
  ['[a]\n\n[a]: JaVa&#83;cript&colon;x', '<p><a>a</a></p>', /"JaVaScript:x"/],
  ['<vbscript:x>', '<p><a>vbscript:x</a></p>', /"vbscript:x"/],
  ['![a](data:image/svg+xml,x)', '<p><img alt="a"></p>', /src "data:image\/svg/],
  ['<p><a href=" java&#9;script:x">a</a></p>', '<p><a>a</a></p>', /href/],
  ['<p><img srcset="a.png 1x,javascript:x 2x"></p>', '<p><img></p>', /srcset/],
  ['<p style="background: url(\\6a avascript:x)">a</p>', '<p>a</p>', /style/],
  ['<iframe src="http://example.com"></iframe>', '', /not https \("http:\/\/example.com"\)/],
  ['<iframe src="https://a" srcdoc="x"></iframe>', '<iframe src="https://a"></iframe>', /srcdoc/],
  ['<div><object data="a">b</object></div>', '<div>b</div>', /<object>/],
  ['<embed src="a">', '', /<embed>/],
  ['<base href="/a">', '', /<base>/],
  ['<meta http-equiv="refresh" content="0">', '', /<meta>/],
  ['<form action="/a">b</form>', 'b', /<form>/],
  ['<input type="password">', '', /<input>/],
  ['The <script> tag\n\nstays.', '<p>The  tag</p>\n<p>stays.</p>', /<script>/],
  ['The <plaintext> tag\n\nstays.', '<p>The  tag</p>\n<p>stays.</p>', /<plaintext>/],
]

for (const [markdown, html, remark] of removed) {
  t.test(`removes and names the danger in ${JSON.stringify(markdown)}`, async (t) => {
    const renderer = openRenderer(t)
    t.equal((await renderer.render(markdown)).html.trim(), html)
    const remarks = (await renderer.inspect(markdown)).remarks
    t.equal(remarks.length, 1)
    t.match(remarks[0], { line: 1, message: remark })
  })
}

t.test('keeps the text after a stray table tag', async (t) => {
  t.equal((await openRenderer(t).render('<col>\n\na')).html.trim(), '<p>a</p>')
})

t.test('names the line in the body', async (t) => {
  const markdown = 'a[^1]\n\n[^1]: [b](javascript:x)\n\n<div>\n<b\n>c</b><img onerror=x>\n</div>'
  const remarks = (await openRenderer(t).inspect(markdown)).remarks
  t.same(
    remarks.map(({ line }) => line),
    [3, 7],
  )
})

t.test('removes nothing with trustHtml', async (t) => {
  const renderer = openRenderer(t, { trustHtml: true })
  const markdown = '<script>a()</script>\n\n[b](javascript:c)'
  const { html } = await renderer.render(markdown)
  t.equal(html, '<script>a()</script>\n<p><a href="javascript:c">b</a></p>\n')
  t.same((await renderer.inspect(markdown)).remarks, [])
})

t.test('leaves what Markdown makes as it is', async (t) => {
  const markdown = [
    '<hr>',
    '# A & "b"',
    '- [x] done[^1]\n- [ ] open[^1]',
    '3. ![](a.png "t") [b](/c?d&e)  \n   ~~f~~',
    '| a | b |\n| :-: | -: |\n| 1 | 2 |',
    '```c++\n\n<a>\n```',
    '[^1]: note',
  ].join('\n\n')
  const trusted = await openRenderer(t, { trustHtml: true }).render(markdown)
  t.same(await openRenderer(t).render(markdown), trusted)
})

const tagName = fc.constantFrom(
  ...`a p b div img svg math mtext mglyph annotation-xml foreignObject desc title style script
    iframe noscript textarea template select option table td form button object use animate xmp
    video source plaintext`.split(/\s+/),
)
const url = fc.constantFrom(
  ...['javascript:x', ' JAVASCRIPT:x', 'java&#10;script:x', '&#106avascript:x', '\x01javascript:x'],
  ...['javascript&colon;x', 'vbscript:x', 'data:text/html,x', 'https://example.com', '#a'],
)
const breakout = tagName.map((name) => `</${name}><img src=x onerror=x>`)
const attribute = fc
  .tuple(
    fc.constantFrom(...'href src xlink:href onerror ONLOAD srcdoc title action poster'.split(' ')),
    fc.constantFrom('"', "'", ''),
    fc.oneof(url, breakout),
  )
  .map(([name, quote, value]) => ` ${name}=${quote}${value}${quote}`)
const attack = fc
  .array(
    fc.oneof(
      tagName.map((name) => `<${name}>`),
      tagName.map((name) => `</${name}>`),
      fc
        .tuple(tagName, fc.array(attribute, { maxLength: 2 }))
        .map(([n, a]) => `<${n}${a.join('')}>`),
      url.chain((to) =>
        fc.constantFrom(`[a](${to})`, `![a](<${to}>)`, `<${to}>`, `\n\n[r]: ${to}\n`),
      ),
      fc.constantFrom(
        '\n\n',
        '<div>',
        '[r]',
        '<!--',
        '-->',
        '<![CDATA[',
        ']]>',
        '"',
        '`',
        '\n# {#">}',
      ),
    ),
    { maxLength: 12, size: 'max' },
  )
  .map((pieces) => pieces.join(''))

/** Judges HTML as a browser reads it inside a page, with no code of the sanitiser's. */
function canRunScript(html) {
  let found = false
  visit(fromHtml(`<!doctype html><body><main>${html}</main>`), 'element', (element) => {
    found ||= /^(script|object|embed|base|meta|form|animate)$/.test(element.tagName)
    for (const [name, value] of Object.entries(element.properties)) {
      const isLink = /^(href|xLinkHref|src|action|poster)$/.test(name)
      const scheme = isLink && URL.parse(String(value), 'https://example.com')?.protocol
      found ||= /^on|^srcdoc$/i.test(name) || /^(javascript|vbscript|data):/.test(scheme)
    }
  })
  return found
}

t.test('no body yields a script, an event handler or a script URL', async (t) => {
  const bodies = fc.sample(attack, { seed: 1, numRuns: 3000 })
  async function findDangerous(trustHtml) {
    const pipeline = await createPipeline({ trustHtml, plugins: [], maxNesting: 100, baseDir: '.' })
    const dangerous = []
    for (const markdown of bodies) {
      const { rendered } = await pipeline.convert({ markdown, inspect: false })
      if (canRunScript(rendered.html)) dangerous.push(markdown)
    }
    return dangerous
  }
  t.ok((await findDangerous(true)).length > 1000, 'unsanitised, many of them do')
  t.same(await findDangerous(false), [])
})
