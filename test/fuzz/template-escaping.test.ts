import assert from 'node:assert/strict'
import { runInThisContext } from 'node:vm'
import fc from 'fast-check'
import { fromHtml } from 'hast-util-from-html'
import t from 'tap'
import { contextAt } from '../../lib/template/output/contexts.js'
import { Position } from '../../lib/template/output/position.js'
import { advance, advanceOverChunk, Chunk } from '../../lib/template/output/tokenizer.js'
import { attempt, render } from '../lib/template/render.js'
import { fuzz } from '../support/chance.js'
import { shape, textOf } from './texts.js'

const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)]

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
  const parts = fc.array(part, { minLength: 1, maxLength: 3 })
  function check([parts, v, w]) {
    const template = parts.map(([place, tag]) => place.replaceAll('@', tag)).join('') + '<hr>'
    const page = (data) => render(template, data, { partials: { 'p.html': '{{w}}' } })
    // An unquoted value must not be empty, or the tag's next characters would be the value.
    const isBlank = parts.some(([place]) => place.includes('=@')) && !(v.trim() && w.trim())
    fc.pre(!isBlank)
    assert.deepEqual(outline(page({ v, w })), outline(page({ v: 'a', w: 'a' })))
  }
  await fuzz(t, 'in any place', fc.tuple(parts, hostile, hostile), check, 1500)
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

  function check([source, cut]) {
    // SVG and MathML are followed only for as long as their tags nest properly.
    fc.pre(!/<(svg|math).*<(script|style|title|textarea).*<\/(xmp|a)/i.test(source))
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
    assert.deepEqual(others, [context, context])
    assert.equal(isInTag || isDropped ? 'in a tag' : context, expected)
  }
  await fuzz(t, 'on broken markup', fc.tuple(markup, fc.nat()), check, 3000)
})

const evaluate = (script) => runInThisContext(`(f) => ${script}`)((value) => value)
const unescapeCss = (css) =>
  css.replace(/\\([\da-f]+) /g, (_, code) => String.fromCharCode(parseInt(code, 16)))

/** A place for `v`, and how a browser gets it back from the element. */
const READINGS = [
  ['<p>{{v}}</p>', (_, text) => text],
  ['<textarea>a<{{v}}</textarea>', (_, text) => text.slice(2)],
  ['<p title="{{v}}"></p>', ({ title }) => title],
  ['<p title=a{{v}}></p>', ({ title }) => title.slice(1)],
  ['<a href="/?q={{v}}"></a>', ({ href }) => decodeURIComponent(href.slice(4))],
  ['<a href="/tag/{{v}}"></a>', ({ href }) => decodeURIComponent(href.split(/[/\\?#]/)[2])],
  ['<script>f(`{{v}}`)</script>', (_, text) => evaluate(text)],
  ['<script>f("<{{v}}")</script>', (_, text) => evaluate(text).slice(1)],
  ['<script>{{ {k: [v]} | safeStringify }}</script>', (_, text) => JSON.parse(text).k[0]],
  ['<p onclick="f({{[v]}})"></p>', ({ onClick }) => evaluate(onClick)[0]],
  ['<style>a<{{v}}</style>', (_, text) => unescapeCss(text.slice(2))],
]
// An HTML parser changes a null character and a carriage return, however they are written.
const anyText = textOf(
  [...'<>"\'`=&;/\\ \n\t%?#$ax1é🦉\u2028', '&amp;', '\\u0041', '/script>', '/style>', '/textarea>'],
  8,
)

fuzz(
  t,
  'a browser reads back just the text that was printed',
  fc.tuple(fc.constantFrom(...READINGS), anyText),
  ([[template, read], v]) => {
    const [element, ...others] = fromHtml(render(template, { v }), { fragment: true }).children
    assert.equal(read(element.properties, element.children[0]?.value ?? ''), v)
    assert.deepEqual(others, [])
  },
  600,
)

// prettier-ignore
const FILTER_CALLS = [
  'trim', 'capitalize', 'uppercase', 'lowercase', 'removeSpaces', 'preserveSpaces', 'escape', 'dump',
  'first', 'last', 'reverse', 'safeStringify', 'truncate(9)', 'truncateWords(1, @)', 'log(@)', 'withoutTitle(@)',
  'replace("a|$", @)', 'replace("(.)(.)", "$2$1")', 'replace("&lt;", @)', 'toLink(@)', 'currency(@)',
  'dateFormat(@)', 'defaults(@)',
]
const { carrying } = fc.letrec((tie) => {
  const inner = tie('carrying')
  const call = fc.constantFrom(...FILTER_CALLS)
  return {
    carrying: fc.oneof(
      { maxDepth: 5, depthSize: 'xlarge' },
      fc.constantFrom('v', 'v', '"a"', '1'),
      shape(
        (input, call, more) => `(${input} | ${call.replace('@', () => more)})`,
        inner,
        call,
        inner,
      ),
      shape((left, right) => `(${left} + ${right})`, inner, inner),
      shape((a, b, gap) => `([${a}, [${b}]] | join(${gap}))`, inner, inner, inner),
    ),
  }
})

fuzz(
  t,
  'no chain of filters turns data into markup',
  carrying,
  (expression) => {
    const page = attempt(`{{${expression}}}`, { v: '<q a> <q>' }, { limits: { steps: 500_000 } })
    fc.pre(typeof page === 'string')
    assert.doesNotMatch(page, /<q(?: a)?>/i)
  },
  400,
)
