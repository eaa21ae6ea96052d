import fc from 'fast-check'
import { fromHtml } from 'hast-util-from-html'
import t from 'tap'
import { html } from '../../../lib/template/index.js'
import { contextAt } from '../../../lib/template/output/contexts.js'
import { Position } from '../../../lib/template/output/position.js'
import { advance, advanceOverChunk, Chunk } from '../../../lib/template/output/tokenizer.js'
import { checkRows, LAYOUT, render, themeOf } from './render.js'

const SEED = 20_240_304
const v = '<'
const h = html('<p>a &amp; <b>b</b></p>')

const textOf = (parts, maxLength) =>
  fc.array(fc.constantFrom(...parts), { maxLength, size: 'max' }).map((chosen) => chosen.join(''))
const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)]

t.test('marks', (t) =>
  checkRows(t, [
    ['{{#each {k: ["<i>", v] | reverse}}}{{this | join("")}}{{/each}}', '&lt;<i>', { v }],
    ['{{#set c = 0 | cycle("<i>", v)}}{{c | next | log}}{{c | next}}', '<i>&lt;', { v }],
    ['{{#each o}}{{@key}}{{/each}}', '&lt;', { o: { '<': 1 } }],
    ['{{" <i>" + 1 | trim}} {{"<i>" + h | uppercase}}', '<i>1 <I><P>A &AMP; <B>B</B></P>', { h }],
    [
      '{{"<i>" + v | lowercase}} {{v | safeStringify | trim}}',
      '&lt;i&gt;&lt; &quot;&lt;&quot;',
      { v },
    ],
    [
      '{{v | replace("<", "<i>$&</i>")}} {{"<i>x" | replace("x", v)}}',
      '<i>&lt;</i> <i>&lt;',
      { v },
    ],
    ['{{h | replace("<b>", v + "$&")}}', '<p>a &amp; &lt;<b>b</b></p>', { h, v }],
    [
      '{{"<i>ab" | truncate(4)}} {{h | truncate}} {{v + h | truncate}}',
      '<i>a... a &amp; b &lt;a &amp; b',
      { h, v },
    ],
    [
      '{{h | truncateWords(1, "<hr>")}} {{"<i> b" | truncateWords(1, v)}}',
      'a<hr> <i>&lt;',
      { h, v },
    ],
    [
      '{{"<i> " | preserveSpaces}}{{v | preserveSpaces}}{{h | preserveSpaces}}',
      '<i>&nbsp;&lt;a&nbsp;&amp;&nbsp;b',
      { h, v },
    ],
    [
      '{{"<i>" | first}} {{"<i>" | reverse}} {{0 | dateFormat("<YY>")}}',
      '&lt; &gt;i&lt; &lt;70&gt;',
    ],
    ['{{[v] | safe}}', '["<"]', { v }],
  ]),
)

t.test('the text of html', (t) => {
  const row = (markup, words) => ['<title>{{h}}', `<title>${words}`, { h: html(markup) }]
  checkRows(t, [
    row(' a<!-- <b> -->b<!-->c<script>"<b>"</script><STYLE>i{}</STYLE >d\n\t e ', 'abcd e'),
    row('<img alt="a > b">1 < 2 &lt;i&gt;&nbsp;&copy;', '1 &lt; 2 &lt;i&gt;\u00a0©'),
    row('a<script>b', 'a'),
    row('&am<b>p;', '&amp;amp;'),
  ])
})

t.test('contexts', (t) =>
  checkRows(t, [
    [
      '<!-- {{h}} --><textarea>{{h}}</textarea>',
      '<!-- a &amp; b --><textarea>a &amp; b</textarea>',
      { h },
    ],
    ['<h{{n}} {{w}}>', '<h2 a&#61;&#96;&#10;>', { n: 2, w: 'a=`\n' }],
    [
      '<a href={{u}} style={{w}} onclick={{w}}>',
      '<a href=# style=\\3b&#32; onclick=\\u003b>',
      { u: 'data:,', w: ';' },
    ],
    ['<a onclick="f({{a}})">', '<a onclick="f([&quot;\\u0022\\u000a&quot;])">', { a: ['"\n'] }],
    ['<script>{{w}}</script>', '<script>é\\u2028\\u0024\\u0060</script>', { w: 'é\u2028$`' }],
    ['<style>{{h}}</style>', '<style>a \\26  b</style>', { h }],
    ['<a href="{{a}}{{b}}">', '<a href="java#">', { a: 'java', b: 'script:x' }],
    ['<a href="{{a + b}}">', '<a href="/?q=%26%EF%BF%BD">', { a: '/?q=', b: '&\ud800' }],
    ['<a href="/{{w}}/{{w}}">', '<a href="/it&#39;s é/it&#39;s é">', { w: "it's é" }],
    ['<a href="/category/{{w}}">', '<a href="/category/%25%5C%3F &amp;">', { w: '%\\? &' }],
    [
      '<use XLINK:HREF="{{u}}"><a title="{{u}}">',
      '<use XLINK:HREF="#"><a title="x:y">',
      { u: 'x:y' },
    ],
    ['{{h}}{{v}}', '<script>\\u003c', { h: html('<script>'), v }],
    ['<{{w}}>{{v}}', '<script>\\u003c', { w: 'script', v }],
    ['<script><!--<script></script>{{v}}', '<script><!--<script></script>\\u003c', { v }],
    [
      '<svg><title/><style>{{v}}</style></svg>{{v}}',
      '<svg><title/><style>\\3c </style></svg>&lt;',
      { v },
    ],
    ['<a href="javascript:f(\'{{w}}\')">', '<a href="javascript:f(\'\\u002527\')">', { w: '%27' }],
    ['<iframe srcdoc="{{v}}">', '<iframe srcdoc="&amp;lt;">', { v }],
    ['<script>a<{{w}};"</{{b}}>"', '<script>a<\\u002fscript ;"</b>"', { w: '/script ', b: 'b' }],
  ]),
)

t.test('one text follows the context of each render', async (t) => {
  const theme = themeOf('{{h}}<i title="{{v}}')
  const page = (before) => theme.render(LAYOUT, { h: html(before), v }, { timezone: 'UTC' })
  for (let round = 0; round < 2; round++) {
    t.equal(page(''), '<i title="&lt;')
    t.equal(page('<script>'), '<script><i title="\\u003c')
  }
})

t.test('no data value can add a tag, an attribute or script', async (t) => {
  // prettier-ignore
  const PLACES = [
    '<p>@</p>', '<!-- @ -->', '<!--@-->', '<title>@</title>', '<title>a<@</title>',
    '<textarea>@</textarea>', '<iframe>@</iframe>', '<iframe>a<@</iframe>', '<p title="@"></p>',
    "<p title='@'></p>", '<p title=a@></p>', '<p title="a"lang="@"></p>', '<a href="@"></a>',
    '<a href="@@"></a>', '<a href="@&@"></a>', '<a href="/tag/@?q=@"></a>', '<img src=@>',
    '<form action=" @"></form>', '<p style="color:@"></p>', '<style>a{b:"@"}</style>',
    '<style>a<@</style>', `<p onclick="f('@')"></p>`, `<p onclick=f('@')></p>`,
    '<script>f("@")</script>', '<script>f(`@`)</script>', '<script>f("<@")</script>',
    `<a href="javascript:f('@')"></a>`, '<iframe srcdoc="<p title=a@>@"></iframe>',
    '<svg><title>@</title><a xlink:href="@"/><script>f("@")</script></svg>',
    '<noscript><img src="@"></noscript>',
  ]
  // prettier-ignore
  const TAGS = [
    '{{v}}', '{{v + w}}', '{{"a" + v | trim}}', '{{[v, w] | join("")}}', '{{v | escape}}',
    '{{v | replace("x", w)}}', '{{v | truncate(12)}}', '{{v | preserveSpaces}}',
    '{{#include("p.html")}}',
  ]
  // prettier-ignore
  const hostile = textOf([
    ...'<>"\'`=&;:/\\ \n\t\f\r\0\u2028(){}#?%x', '-->', '--!>', '</script>', '/script ', '/title ',
    '/style ', '/iframe ', '</textarea>', '<img src=x onerror=go()>', ' onload=go()', '${go()}',
    'javascript', 'javascript:', 'colon;', '#58;', '&#39;', '&lt;b&gt;', '%27', '");go("',
  ], 5)
  const ONE_CALL = /^f\((["'`])(?:[^"'`\\$\n\r\u2028]|\\u[\da-f]{4})*\1\)$/

  /** The elements and attributes of a page, and any code in it other than a call with one string. */
  function outline(page) {
    return nodesOf(fromHtml(page, { fragment: true })).flatMap((node) => {
      if (node.type !== 'element') return node.type === 'comment' ? ['comment'] : []
      const { onClick, srcDoc, href, src, action, xLinkHref, style } = node.properties
      const url = URL.parse(href ?? src ?? action ?? xLinkHref ?? '', 'https://example.com')
      const isScriptLink = url?.protocol === 'javascript:'
      const scripts = [
        onClick,
        isScriptLink && href,
        node.tagName === 'script' && node.children[0].value,
      ]
      return [
        [node.tagName, ...Object.keys(node.properties), isScriptLink].join(' '),
        ...scripts.filter((code) => code && !ONE_CALL.test(code.replace(/^javascript:/, ''))),
        ...(/[;(]/.test(style ?? '') ? [style] : []),
        ...(srcDoc ? outline(srcDoc) : []),
      ]
    })
  }

  const part = fc.tuple(fc.constantFrom(...PLACES), fc.constantFrom(...TAGS))
  const property = fc.property(
    fc.array(part, { minLength: 1, maxLength: 3 }),
    hostile,
    hostile,
    (parts, v, w) => {
      const template = parts.map(([place, tag]) => place.replaceAll('@', tag)).join('') + '<hr>'
      const page = (data) => render(template, data, { partials: { 'p.html': '{{w}}' } })
      // An unquoted value must not be empty, or the tag's next characters would be the value.
      const isBlank = parts.some(([place]) => place.includes('=@')) && !(v.trim() && w.trim())
      fc.pre(!isBlank)
      return outline(page({ v, w })).join('\n') === outline(page({ v: 'a', w: 'a' })).join('\n')
    },
  )
  t.doesNotThrow(() => fc.assert(property, { seed: SEED, numRuns: 1500 }))
})

t.test('the context is where an HTML parser stands, however the output is cut', async (t) => {
  // prettier-ignore
  const markup = textOf([
    ...'<>/"\'= -!a', '<p ', '<p>', '</p>', '<a title="', "<a title='", '<a b="c">', '<!--', '-->',
    '--!>', '<!', '<?', '</', '<script>', '<ScRiPt ', '</script>', '</script', '<style>', '</style>',
    '<title>', '</title>', '<title/>', '<textarea>', '</textarea>', '<xmp>', '</xmp>', '<svg>',
    '</svg>', '<svg/>', '<math>', '<mi>', '<foreignObject>', '<![CDATA[', ']]>',
  ], 8)
    // The parser drops an attribute that has the name of an earlier one.
    .map((source) => source.replace(/=/g, (_, at) => `${at}=`))

  const CONTENTS = { script: 'script', style: 'style', title: 'words', textarea: 'words' }

  /** Where a marker at the end of the markup lands, judged by what has to follow to finish it. */
  function parserSays(source) {
    const nodes = nodesOf(fromHtml(`${source}mark mark<x-probe>"'>`, { fragment: true }))
    const holds = (value) => String(value).includes('mark mark')
    if (nodes.some((node) => Object.values(node.properties ?? {}).some(holds))) return 'quoted'
    const parent = nodes.find((node) => node.children?.some((child) => holds(child.value)))
    if (!parent) return 'in a tag'
    if (parent.children.some(({ type, value }) => type === 'comment' && holds(value)))
      return 'words'
    const contentOf = (node) => CONTENTS[node.tagName?.toLowerCase()]
    // Only SVG and MathML allow elements inside these, and nothing shows or runs their text.
    const isBuried = nodes.some((node) => contentOf(node) && nodesOf(node).includes(parent))
    fc.pre(contentOf(parent) !== undefined || !isBuried)
    return contentOf(parent) ?? 'element'
  }

  const property = fc.property(markup, fc.nat(), (source, cut) => {
    const whole = new Position()
    advance(whole, source)
    const bit = new Position()
    for (const character of source) advance(bit, character)
    const chunk = new Chunk(source.slice(cut % (source.length + 1)))
    advanceOverChunk(new Position(), chunk)
    const remembered = new Position()
    advance(remembered, source.slice(0, source.length - chunk.text.length))
    advanceOverChunk(remembered, chunk)

    // A letter settles what a trailing `<` or `<!` begins.
    const [context, ...others] = [whole, bit, remembered].map((position) => {
      advance(position, 'm ')
      return contextAt(position)
    })
    const found = parserSays(`${source}m `)
    // CDATA parses to element text, but markup would not be markup in it.
    const expected = found === 'element' && whole.mode === 'cdata' ? 'words' : found
    const isInTag = context === 'tag' || context === 'unquoted'
    // The parser drops end tags, and with them their attributes.
    const isDropped = whole.isEndTag && context === 'quoted'
    return (
      others.every((other) => other === context) &&
      expected === (isInTag || isDropped ? 'in a tag' : context)
    )
  })
  t.doesNotThrow(() => fc.assert(property, { seed: SEED, numRuns: 3000 }))
})
