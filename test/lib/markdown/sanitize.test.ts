import t from 'tap'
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
