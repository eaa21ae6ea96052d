import assert from 'node:assert/strict'
import fc from 'fast-check'
import { parse as parseToml } from 'smol-toml'
import t from 'tap'
import { parse as parseYaml } from 'yaml'
import { readDocument, UnreadableDocument } from '../../lib/document/index.js'
import { isSameJson } from '../../lib/json.js'
import { aether, context, create, edit, json, read, toml, yaml } from '../lib/document/support.js'
import { fuzz } from '../support/chance.js'
import { pick } from '../support/documents.js'
import { asJson, awkwardText, damaged, metadata } from './generators.js'

/** Trimmed, but for the indentation of code on the first line. */
const asStored = (body) =>
  (/^(?:\s*[\r\n])?((?: {4}| {0,3}\t)[^\S\r\n]*)\S/.exec(body)?.[1] ?? '') + body.trim()

const withLineEnd = (text, end) => text.replaceAll('\n', end)
const between = (text, fence) => text.slice(4, text.indexOf(`\n${fence}\n`) + 1)

const own = { id: '1', createdAt: '2025-01-01T00:00:00.000Z' }

fuzz(
  t,
  'any metadata and body survive in a new file, which is valid YAML',
  fc.tuple(metadata(), fc.boolean(), awkwardText),
  ([given, isOwn, body]) => {
    const fields = { ...(isOwn && own), title: 'Title', ...given }
    const text = create(fields, body)
    assert.deepEqual([read(text).fields, read(text).body], [fields, asStored(body)])
    assert.deepEqual(parseYaml(between(text, '---')), fields)
  },
  200,
)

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

  const edits = fc.array(fc.tuple(metadata({ isToml }), awkwardText), {
    minLength: 2,
    maxLength: 2,
  })

  fuzz(
    t,
    `any metadata and body survive two edits of ${name}`,
    edits,
    (edits) => {
      let text = file
      for (const [fields, body] of edits) {
        const expected = { ...read(text).fields, ...fields }
        text = edit(text, fields, body)
        assert.deepEqual([read(text).fields, read(text).body], [expected, asStored(body)])
        const keys = Object.keys(fields)
        if (strictly) assert.deepEqual(pick(strictly(text), keys), fields)
      }
    },
    60,
  )

  const change = metadata({ isToml })
    .map(Object.entries)
    .filter((pairs) => pairs.length > 0)
    .chain((pairs) => fc.constantFrom(...pairs))
  const ends = fc.constantFrom('\n', '\r\n', '\r')

  fuzz(
    t,
    `changing one field of ${name} changes no other line`,
    fc.tuple(change, fc.boolean(), ends),
    ([[key, value], removes, end]) => {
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
    },
    100,
  )
}

const damagedFiles = damaged(
  fc.constantFrom(
    ...Object.values(FILES).map(({ wrap, entries }) => wrap(Object.values(entries).join('\n'))),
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

const opened = fc.tuple(
  fc.constantFrom(yaml, aether, toml, json),
  fc.array(awkwardText, { maxLength: 8 }),
)
const files = fc.oneof(
  fc.uint8Array(),
  damagedFiles.map((text) => Buffer.from(text)),
  opened.map(([wrap, parts]) => Buffer.from(wrap(parts.join('')))),
)

fuzz(
  t,
  'any bytes are read as JSON values, or refused as unreadable',
  files,
  (bytes) => {
    const { fields = {} } = tryToRead(bytes) ?? {}
    assert.ok(isSameJson(asJson(fields), fields))
  },
  1500,
)

fuzz(
  t,
  'a damaged file that can be read can be saved',
  fc.tuple(damagedFiles, fc.constantFrom('title', 'author', 'tags', 'new')),
  ([text, key]) => {
    const before = tryToRead(Buffer.from(text))
    if (!before) return
    const fields = { [key]: key === 'tags' ? ['one', 'more'] : 'Changed' }
    const after = read(edit(text, fields))
    assert.deepEqual([after.fields, after.body], [{ ...before.fields, ...fields }, before.body])
  },
  300,
)
