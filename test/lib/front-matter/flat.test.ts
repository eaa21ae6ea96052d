import assert from 'node:assert/strict'
import fc from 'fast-check'
import t from 'tap'
import { limitsOf } from '../../../lib/document/context.js'
import { parseFrontMatter } from '../../../lib/front-matter/read.js'
import { readFlat } from '../../../lib/front-matter/yaml/flat.js'
import { aether, awkwardText, context, runs, yaml } from '../document/support.js'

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
  const property = fc.property(
    fc.constantFrom(yaml, aether),
    several(fc.tuple(key, value)),
    (wrap, pairs) => {
      const text = wrap(pairs.map((pair) => pair.join(':')).join('\n')).replace(/\r\n?/g, '\n')
      const short = readShort(text)
      if (!short) return
      compared++
      assert.deepEqual(short, parseFrontMatter(text, limitsOf(context)).entries)
    },
  )
  t.doesNotThrow(() => fc.assert(property, runs(4000)))
  t.ok(compared > 500, 'enough of the files were flat')
})
