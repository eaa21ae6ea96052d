import assert from 'node:assert/strict'
import fc from 'fast-check'
import { parse as parseToml } from 'smol-toml'
import t from 'tap'
import { parse as parseYaml } from 'yaml'
import { readDocument, UnreadableDocument } from '../../../lib/document/index.js'
import { isSameJson, knownKey } from '../../../lib/front-matter/index.js'
import {
  aether,
  awkwardText,
  context,
  create,
  edit,
  json,
  read,
  runs,
  toml,
  yaml,
} from './support.js'

/** As it would arrive in a request: no `-0`, and no object without a prototype. */
const asJson = (value) => JSON.parse(JSON.stringify(value))

function metadata({ isToml = false } = {}) {
  const text = isToml
    ? awkwardText
    : fc.oneof({ weight: 20, arbitrary: awkwardText }, fc.constant('\ud800'))
  const key = fc.oneof(text, fc.constantFrom('id', 'url', 'alt', 'a', 'b', '__proto__', '<<', '7'))
  const number = fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }))
  const objectOf = (keys, values) =>
    fc.array(fc.tuple(keys, values), { maxLength: 4 }).map(Object.fromEntries)
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(text, text, number, fc.boolean(), isToml ? text : fc.constant(null)),
      fc.array(tie('value'), { maxLength: 4 }),
      objectOf(key, tie('value')),
    ),
  }))
  const filled = value.filter((value) => value !== null)
  const texts = fc.array(text, { maxLength: 4 })
  const known = fc.record(
    {
      title: text,
      excerpt: text,
      author: text,
      tags: texts,
      category: fc.oneof(text, texts),
      featuredImage: filled,
      gallery: filled,
    },
    { requiredKeys: [] },
  )
  const unknown = objectOf(
    key.filter((name) => !knownKey(name)),
    filled,
  )
  return fc.tuple(known, unknown).map(([a, b]) => asJson({ ...a, ...b }))
}

/** Trimmed, but for the indentation of code on the first line. */
const asStored = (body) =>
  (/^(?:\s*[\r\n])?((?: {4}| {0,3}\t)[^\S\r\n]*)\S/.exec(body)?.[1] ?? '') + body.trim()

const withLineEnd = (text, end) => text.replaceAll('\n', end)
const between = (text, fence) => text.slice(4, text.indexOf(`\n${fence}\n`) + 1)
const pick = (object, keys) => Object.fromEntries(keys.map((key) => [key, object[key]]))

t.test('any metadata and body survive in a new file, which is valid YAML', async (t) => {
  const own = { id: '1', createdAt: '2025-01-01T00:00:00.000Z' }
  const property = fc.property(metadata(), fc.boolean(), awkwardText, (given, isOwn, body) => {
    const fields = { ...(isOwn && own), title: 'Title', ...given }
    const text = create(fields, body)
    assert.deepEqual([read(text).fields, read(text).body], [fields, asStored(body)])
    assert.deepEqual(parseYaml(between(text, '---')), fields)
  })
  t.doesNotThrow(() => fc.assert(property, runs(200)))
})

const FILES = {
  YAML: {
    wrap: yaml,
    strictly: (text) => parseYaml(between(text, '---')),
    entries: {
      title: "title: 'Rota'  # in the menu",
      excerpt: 'excerpt: >\n  folded\n  text',
      tags: 'tags:\n- one\n- two',
      author: 'author: Ann',
      a: 'a:\n    id: 4\n    b: [ x, "y\\tz" ]',
      b: 'b:\n  - a: 1\n    b: 2\n  - plain',
      category: 'category: [x, y]',
    },
  },
  "Aether's dialect": {
    wrap: aether,
    entries: {
      title: 'title: [Draft] "Notes"',
      author: 'author: "C:\\new\\"',
      tags: 'tags: ["a\\b", "c, d"]',
      excerpt: 'excerpt: "one\n---\nb: two"',
      gallery: 'gallery:\n- \n  id: "a1"\n  alt: *Photo* 1',
      category: 'category: 1e3',
    },
  },
  TOML: {
    wrap: toml,
    isToml: true,
    strictly: (text) => asJson(parseToml(between(text, '+++'))),
    entries: {
      title: "title = 'Rota'  # in the menu",
      tags: 'tags = [\n  "one", # first\n  "two",\n]',
      excerpt: 'excerpt = """\nlong\ntext"""',
      featuredImage: 'featuredImage.url = "/a.png"',
      a: '[a]\n  id = 4\n  b = { a = 1 }\n[a.url]\n  a = true',
      b: '[[b]]\na = 1\n[[b]]\na = 2',
    },
  },
  JSON: {
    wrap: (lines) => json(`${lines}\n  "last": 0`),
    strictly: (text) => JSON.parse(text.slice(0, text.indexOf('\n}\n') + 2)),
    entries: {
      title: '  "title" : "Rota",',
      tags: '  "tags": [\n    "one",\n    "two"\n  ],',
      a: '  "a": {"id":4,"b":[1.0]},',
    },
  },
}

for (const [name, { wrap, entries, isToml, strictly }] of Object.entries(FILES)) {
  const file = wrap(Object.values(entries).join('\n'))

  t.test(`any metadata and body survive two edits of ${name}`, async (t) => {
    const edits = fc.array(fc.tuple(metadata({ isToml }), awkwardText), {
      minLength: 2,
      maxLength: 2,
    })
    const property = fc.property(edits, (edits) => {
      let text = file
      for (const [fields, body] of edits) {
        const expected = { ...read(text).fields, ...fields }
        text = edit(text, fields, body)
        assert.deepEqual([read(text).fields, read(text).body], [expected, asStored(body)])
        const keys = Object.keys(fields)
        if (strictly) assert.deepEqual(pick(strictly(text), keys), fields)
      }
    })
    t.doesNotThrow(() => fc.assert(property, runs(60)))
  })

  t.test(`changing one field of ${name} changes no other line`, async (t) => {
    const change = metadata({ isToml })
      .map(Object.entries)
      .filter((pairs) => pairs.length > 0)
      .chain((pairs) => fc.constantFrom(...pairs))
    const ends = fc.constantFrom('\n', '\r\n', '\r')
    const property = fc.property(change, fc.boolean(), ends, ([key, value], removes, end) => {
      const own = Object.hasOwn(entries, key) ? entries[key] : undefined
      const saved = edit(
        withLineEnd(file, end),
        Object.fromEntries([[key, removes ? null : value]]),
      )
      // In JSON, the last line gains a comma when a key follows it.
      const lines = saved.replace('"last": 0,', '"last": 0').split(end)
      const others = wrap(
        Object.values(entries)
          .filter((entry) => entry !== own)
          .join('\n'),
      )
      let at = 0
      for (const line of others.split('\n')) {
        at = lines.indexOf(line, at) + 1
        assert.notEqual(at, 0, `lost the line ${line}`)
      }
      if (removes) assert.equal(saved, withLineEnd(others, end))
    })
    t.doesNotThrow(() => fc.assert(property, runs(100)))
  })
}

const damagedFiles = fc
  .tuple(
    fc.constantFrom(
      ...Object.values(FILES).map(({ wrap, entries }) => wrap(Object.values(entries).join('\n'))),
    ),
    fc.array(fc.tuple(fc.nat(200), fc.nat(4), awkwardText), { minLength: 1, maxLength: 3 }),
  )
  .map(([file, cuts]) =>
    cuts.reduce(
      (text, [at, length, insert]) => text.slice(0, at) + insert + text.slice(at + length),
      file,
    ),
  )

function tryToRead(bytes) {
  try {
    return readDocument(bytes, context)
  } catch (error) {
    if (error instanceof UnreadableDocument) return undefined
    throw error
  }
}

t.test('any bytes are read as JSON values, or refused as unreadable', async (t) => {
  const opened = fc.tuple(
    fc.constantFrom(yaml, aether, toml, json),
    fc.array(awkwardText, { maxLength: 8 }),
  )
  const files = fc.oneof(
    fc.uint8Array(),
    damagedFiles.map((text) => Buffer.from(text)),
    opened.map(([wrap, parts]) => Buffer.from(wrap(parts.join('')))),
  )
  const property = fc.property(files, (bytes) => {
    const { fields = {} } = tryToRead(bytes) ?? {}
    assert.ok(isSameJson(asJson(fields), fields))
  })
  t.doesNotThrow(() => fc.assert(property, runs(1500)))
})

t.test('a damaged file that can be read can be saved', async (t) => {
  const property = fc.property(
    damagedFiles,
    fc.constantFrom('title', 'author', 'tags', 'new'),
    (text, key) => {
      const before = tryToRead(Buffer.from(text))
      if (!before) return
      const fields = { [key]: key === 'tags' ? ['one', 'more'] : 'Changed' }
      const after = read(edit(text, fields))
      assert.deepEqual([after.fields, after.body], [{ ...before.fields, ...fields }, before.body])
    },
  )
  t.doesNotThrow(() => fc.assert(property, runs(300)))
})
