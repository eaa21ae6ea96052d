import t from 'tap'
import { html } from '../../../lib/template/index.js'
import { checkRows, LAYOUT, themeOf } from './render.js'

const v = '<'
const h = html('<p>a &amp; <b>b</b></p>')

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
