import assert from 'node:assert/strict'
import fc from 'fast-check'
import { stringify as printToml } from 'smol-toml'
import t from 'tap'
import { parse as parseYaml, stringify as printYaml } from 'yaml'
import { limitsOf } from '../../lib/document/context.js'
import { objectOf, parseFrontMatter, writeFrontMatter } from '../../lib/front-matter/index.js'
import { readFlat } from '../../lib/front-matter/yaml/flat.js'
import { aether, context, yaml } from '../lib/document/support.js'
import { fuzz } from '../support/chance.js'
import { asJson, awkwardText, changed, choices, layouts, metadata } from './generators.js'

const limits = limitsOf(context)
const valueIn = (text) => objectOf(parseFrontMatter(text, limits).entries)
const readShort = (text) => readFlat(text, '---\n'.length)?.entries

t.test('the usual front matter takes the short way', async (t) => {
  const lines = [
    'title: It’s a walk, mostly',
    'date: 2024-01-15 22:30:00 -0500',
    'tags: ["a, b", c]',
    'categories:\n  - travel',
    'featuredImage:\n  url: /a.png\n  width: 640',
    'draft: false',
  ]
  t.strictSame(
    readShort(aether(lines.join('\n')))
      .slice(2)
      .map(({ value }) => value),
    [
      'It’s a walk, mostly',
      '2024-01-15 22:30:00 -0500',
      ['a, b', 'c'],
      ['travel'],
      { url: '/a.png', width: 640 },
      false,
    ],
  )
})

t.test('the short way agrees with the long way', async (t) => {
  const key = fc.constantFrom(
    'title',
    'Tags',
    'category',
    'date',
    'featuredImage',
    'a',
    'id',
    'alt',
    'null',
    'True',
    'constructor',
  )
  const usual = fc.constantFrom(
    'a',
    'b c',
    '5',
    '007',
    '1.10',
    '0x1F',
    '0o7',
    '1e3',
    '1_000',
    'true',
    'TRUE',
    'null',
    '2024-01-02',
    '12:30',
    '/a',
    'é',
  )
  const bare = fc.oneof(
    { weight: 3, arbitrary: usual },
    fc.tuple(usual, awkwardText).map((parts) => parts.join('')),
  )
  const scalar = fc.oneof(
    bare,
    bare.map((text) => `"${text}"`),
    bare.map((text) => `'${text}'`),
  )
  const several = (part) => fc.array(part, { maxLength: 3 })
  const value = fc.oneof(
    scalar.map((text) => ` ${text}`),
    several(scalar).map((items) => ` [${items.join(', ')}]`),
    fc
      .tuple(fc.constantFrom('', '  '), several(scalar))
      .map(([indent, items]) => items.map((item) => `\n${indent}- ${item}`).join('')),
    several(fc.tuple(key, scalar)).map((pairs) =>
      pairs.map(([name, text]) => `\n  ${name}: ${text}`).join(''),
    ),
  )
  let compared = 0
  const files = fc.tuple(fc.constantFrom(yaml, aether), several(fc.tuple(key, value)))
  function agrees([wrap, pairs]) {
    const text = wrap(pairs.map((pair) => pair.join(':')).join('\n')).replace(/\r\n?/g, '\n')
    const short = readShort(text)
    if (!short) return
    compared++
    assert.deepEqual(short, parseFrontMatter(text, limits).entries)
  }
  await fuzz(t, 'on any flat file', files, agrees, 4000)
  t.ok(compared > 500, 'enough of the files were flat')
})

const yamlStyles = fc.record({
  indent: fc.integer({ min: 1, max: 5 }),
  indentSeq: fc.boolean(),
  lineWidth: fc.constantFrom(0, 12, 80),
  minContentWidth: fc.constant(4),
  collectionStyle: fc.constantFrom('any', 'any', 'flow'),
  defaultStringType: fc.constantFrom(
    'PLAIN',
    'PLAIN',
    'QUOTE_SINGLE',
    'QUOTE_DOUBLE',
    'BLOCK_FOLDED',
  ),
  defaultKeyType: fc.constantFrom('PLAIN', 'QUOTE_DOUBLE'),
  doubleQuotedMinMultiLineLength: fc.constantFrom(2, 40),
})

/** Each gives front matter as another program would print it, or nothing if that program errs. */
const PRINTERS = {
  YAML: yamlStyles.map((style) => (value) => {
    const source = printYaml(value, style)
    try {
      assert.deepEqual(parseYaml(source, { logLevel: 'error', merge: true }), value)
    } catch {
      return undefined
    }
    // A tab that opens a line is indentation to Aerie.
    return /\n *\t/.test(source) ? undefined : `---\n${source}---`
  }),
  TOML: fc.constant((value) => `+++\n${printToml(value)}\n+++`),
  JSON: layouts.map((print) => (value) => `---json\n${print(value)}\n---`),
}

for (const [format, printers] of Object.entries(PRINTERS)) {
  // Unlike YAML, Aerie takes a no-break space and its like for white space.
  const values = metadata({ isToml: format === 'TOML' }).map((value) =>
    JSON.parse(JSON.stringify(value).replace(/\s/g, ' ')),
  )
  function readsAndChanges([print, own, other, choices]) {
    // Under a key of its own, no part is one of Aerie's text fields. Its second use is an alias.
    const value = { params: own, again: own.gallery ?? 1 }
    const head = print(value)
    fc.pre(head !== undefined)
    assert.deepEqual(valueIn(head), value, head)
    const wanted = asJson(changed(value, other, choices))
    const edited = writeFrontMatter(head, '\n', wanted, limits)
    assert.deepEqual(valueIn(edited), wanted, edited)
  }
  const cases = fc.tuple(printers, values, values, choices)
  fuzz(t, `${format} in any layout is read, and can be changed`, cases, readsAndChanges, 60)
}
