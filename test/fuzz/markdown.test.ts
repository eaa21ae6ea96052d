import assert from 'node:assert/strict'
import fc from 'fast-check'
import { remark } from 'remark'
import remarkGfm from 'remark-gfm'
import t from 'tap'
import { loadDirectRenderer } from '../../lib/markdown/direct.js'
import { suitsNativeParser } from '../../lib/markdown/native-parser.js'
import { findExcessNesting } from '../../lib/markdown/nesting.js'
import { createPipeline } from '../../lib/markdown/pipeline.js'
import { plainText, previewText } from '../../lib/markdown/plain-text.js'
import { fuzz, rounds } from '../support/chance.js'
import { generatedMarkdown, plainMarkdown } from './generated-markdown.js'
import { canRunScript, scriptedMarkdown } from './scripted-markdown.js'
import { shape, textOf } from './texts.js'

const direct = await loadDirectRenderer(100)
const skip = direct ? false : 'satteri has no binary for this platform'
const [trusting, sanitising] = await Promise.all(
  [true, false].map((trustHtml) =>
    createPipeline({ trustHtml, plugins: [], maxNesting: 100, baseDir: '.' }),
  ),
)
const convert = (pipeline, markdown, job = {}) =>
  pipeline.convert({ markdown, inspect: false, ...job })
const STOCK = { parser: 'stock' }

t.test('the direct way equals remark and the sanitiser', { skip }, async (t) => {
  async function check(markdown) {
    const rendered = direct(markdown)
    fc.pre(rendered !== undefined)
    assert.deepEqual(rendered, (await convert(sanitising, markdown, STOCK)).rendered)
  }
  await fuzz(t, 'on ordinary writing', plainMarkdown, check, 1000)
  await fuzz(t, 'on broken syntax', generatedMarkdown, check, 600)
})

t.test('the parsers agree', { skip }, async (t) => {
  const agreeOn =
    (job, partOf = (outcome) => outcome) =>
    async (markdown) => {
      fc.pre(suitsNativeParser(markdown))
      const stock = await convert(trusting, markdown, { ...job, ...STOCK })
      assert.deepEqual(partOf(await convert(trusting, markdown, job)), partOf(stock))
    }
  const onImages = agreeOn({ inspect: true, outline: true }, ({ outline }) => outline.images)
  await fuzz(t, 'on the HTML', generatedMarkdown, agreeOn({}), 2000)
  await fuzz(t, 'on the lines of links', plainMarkdown, agreeOn({ inspect: true }), 200)
  await fuzz(t, 'on where images stand', plainMarkdown, onImages, 200)
})

t.test('no body yields a script, an event handler or a script URL', async (t) => {
  let dangerous = 0
  async function check(markdown) {
    if (canRunScript((await convert(trusting, markdown)).rendered.html)) dangerous++
    assert.equal(canRunScript((await convert(sanitising, markdown)).rendered.html), false)
  }
  await fuzz(t, 'once sanitised', scriptedMarkdown, check, 3000)
  t.ok(dangerous > rounds(1000), 'unsanitised, many of them do')
})

const parser = remark().use(remarkGfm).freeze()
const depthOf = ({ type, children = [] }) =>
  Number(type === 'blockquote' || type === 'listItem') + Math.max(0, ...children.map(depthOf))
const hasIndentedCode = ({ type, position, children = [] }, markdown) =>
  (type === 'code' && /\s/.test(markdown[position.start.offset])) ||
  children.some((child) => hasIndentedCode(child, markdown))
const nestedLine = shape(
  (markers, rest) => `${markers}${rest}\n`,
  textOf(['> ', '>', '- ', '* ', '1. ', '2) ', '-\t', ' ', '  ', '    ', '\t'], 7),
  fc.constantFrom('a', 'a', '', '```', '~~~', '# a', '---', '===', '-'),
)

fuzz(
  t,
  'quotes and lists are as deep as remark finds them',
  fc.array(nestedLine, { maxLength: 5 }).map((lines) => lines.join('')),
  (markdown) => {
    const tree = parser.parse(markdown)
    // Unlike CommonMark, remark lets some items interrupt indented code no more than a paragraph.
    fc.pre(!hasIndentedCode(tree, markdown))
    const depth = depthOf(tree)
    assert.equal(findExcessNesting(markdown, depth), undefined, `too deep for ${depth}`)
    if (depth > 0)
      assert.ok(findExcessNesting(markdown, depth - 1), `not too deep for ${depth - 1}`)
  },
  500,
)

/** Each `@` is a part inside. Readers see every "seen", and never a "hidden". */
const INLINES = [
  ...['*@*', '**@**', '~~@~~', '@ @', '@ <!-- hidden -->', '<span title="hidden">@</span>'],
  ...['@ [seen *seen*](/hidden_(a) "hidden")', '@ [seen][r]', '`seen` @', '@ ![seen](<hidden a>)'],
  ...['s&#101;en @', '@ <script>hidden</script>'],
]
const BLOCKS = [
  ...['@', '@\n@', '## @ {#hidden}', '@\n===', '- @\n- @', '1. [x] @', '| @ | @ |\n|-|:-|\n| @ |'],
  ...[
    '```hidden\nseen\n```',
    '<!--\n\nhidden\n\n-->',
    '<div class="hidden">\n\n@\n\n</div>',
    '***',
  ],
]
const fill = (forms, part) =>
  shape(
    (form, parts) => form.replaceAll('@', (_, at) => parts[at % parts.length]),
    fc.constantFrom(...forms),
    fc.array(part, { minLength: 1, maxLength: 2 }),
  )
const framed = (part) => part.map((text) => `seen ${text} seen`)
const inline = [1, 2, 3].reduce(
  (inner) => fc.oneof(inner, framed(fill(INLINES, inner))),
  fc.constant('seen'),
)
const contained = (part) =>
  shape(
    (text, [first, rest]) => first + text.replaceAll('\n', `\n${rest}`),
    part,
    fc.constantFrom(['', ''], ['', ''], ['> ', '> '], ['+ ', '  '], ['7) ', '   ']),
  )
const written = fc
  .array(contained(contained(fill(BLOCKS, inline))), { maxLength: 3 })
  .map((blocks) => [...blocks, '[r]: /hidden "hidden"'].join('\n\n'))

fuzz(t, 'plain text has the words that a reader sees, and nothing else', written, (markdown) => {
  const seen = markdown.match(/seen|s&#101;en/g) ?? []
  assert.equal(plainText(markdown), seen.map(() => 'seen').join(' '))
  assert.doesNotMatch(previewText(markdown, 10_000), /hidden/)
})

fuzz(
  t,
  'a short preview is the start of the whole one',
  generatedMarkdown,
  (markdown) => {
    const whole = [...previewText(markdown, 10_000)]
    const expected = whole.length > 8 ? `${whole.slice(0, 5).join('')}...` : whole.join('')
    assert.equal(previewText(markdown, 8), expected)
  },
  2000,
)
