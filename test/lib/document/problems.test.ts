import iconv from 'iconv-lite'
import t from 'tap'
import { json, read, toml, yaml } from './support.js'

const CONFLICT = '<<<<<<< HEAD\na\n=======\nb\n>>>>>>> other'

t.test('a file without a certain reading is refused with its line and cause', async (t) => {
  const laughs = [...'bcd'].map(
    (key, index) => `${key}: &${key} [${`*${'abc'[index]}, `.repeat(9)}]`,
  )
  for (const [text, line, message, limits] of [
    [yaml('title: A\ndate: 03/04/2024'), 3, '"03/04/2024"'],
    [toml('lastmod = "soon"'), 2, '"soon"'],
    ['---\ntitle: A\n\nBody', 1, 'front matter is never closed'],
    ['+++\ntitle = "A"\n---', 1, 'front matter is never closed'],
    ['{ "title": "A"\n\nBody', 1, 'front matter is never closed'],
    ['---js\n{ title: "A" }\n---', 1, 'front matter is a script'],
    [yaml('- a list'), 2, 'keys with values'],
    ['---\ntitle: A\n\nThe body.\n\n---\n', 4, 'close the front matter'],
    ...[yaml, toml, json].map((wrap) => [wrap(CONFLICT), 2, 'conflict']),
    [`${yaml('title: A')}${CONFLICT}`, 6, 'conflict'],
    [yaml('title: A\ntitle: B'), 3, '"title"'],
    [yaml('title: A\nTitle: B'), 3, '"title"'],
    [yaml('a:\n  b: 1\n  b: 2'), 4, '"b"'],
    [toml('title = "A"\ntitle = "B"'), 3, '"title"'],
    [json('"title": "A",\n"title": "B"'), 3, '"title"'],
    [yaml('tags: [a, b\ntitle: A'), 2, '"tags"'],
    [yaml('title: A\n  draft: true'), 3, 'not valid YAML'],
    [yaml('title: A\n  layout: post'), 3, 'not valid YAML'],
    [yaml('title: A long title of words\n  hidden: true'), 3, 'not valid YAML'],
    [yaml('a: &a [*a]'), 2, 'not valid YAML'],
    [toml('title = A'), 2, 'not valid TOML'],
    [json('"a": 1\n"b": 2'), 3, 'not valid JSON'],
    ['\x89PNG\0', undefined, 'not text'],
    [yaml('title: A'), undefined, 'limit of 10 bytes', { fileBytes: 10 }],
    [yaml(`title: ${'é'.repeat(20)}`), 1, 'limit of 40 bytes', { frontMatterBytes: 40 }],
    [yaml(`title: ${'a'.repeat(300_000)}`), 1, 'limit of 262144 bytes'],
    [yaml(`a: ${'['.repeat(50_000)}`), 2, 'limit of 32 levels'],
    [yaml(`a:\n${'- '.repeat(50_000)}`), 3, 'limit of 32 levels'],
    [toml(`a = ${'['.repeat(40)}${']'.repeat(40)}`), 2, 'limit of 32 levels'],
    [json(`"a": ${'['.repeat(50_000)}`), 2, 'limit of 32 levels'],
    [json(`"a": ${'[},'.repeat(50_000)}}`), 2, 'not valid JSON'],
    [json('“a”: 1'), 2, 'straight double quotes'],
    [json('"a": "C:\\Users"'), 2, 'backslash'],
    [yaml(`a: &a 1\n${laughs.join('\n')}`), 5, 'limit of 100 aliases'],
  ]) {
    const expected = { name: 'UnreadableDocument', line, message }
    t.throws(() => read(text, { limits }), expected, JSON.stringify(text.slice(0, 60)))
  }
})

t.test('merge markers in code, and an underlined heading, are no conflict', async (t) => {
  const body = `Heading\n=======\n\n~~~\n${CONFLICT}\n~~~`
  t.equal(read(body).body, body)
})

t.test('text in another code page gets a warning', async (t) => {
  const warningsFor = (title, encoding) =>
    read(iconv.encode(yaml(`title: ${title}`), encoding)).warnings
  t.match(warningsFor('Прогулка', 'windows-1251'), [{ line: 2, message: 'Save it as UTF-8' }])
  t.strictSame(warningsFor('“Été” créé', 'windows-1252'), [])
  t.strictSame(warningsFor('Прогулка', 'utf-8'), [])
})

t.test('a map where text belongs gets a warning', async (t) => {
  const { fields, warnings } = read(yaml('subtitle:\n  en: A\ndate:\n  year: 2024'))
  t.strictSame([fields.subtitle, fields.publishDate], [undefined, undefined])
  t.match(warnings, [
    { line: 2, message: '"subtitle"' },
    { line: 4, message: '"date"' },
  ])
})

t.test('curly quotes are taken off words and dates, and warned of around a tag', async (t) => {
  const { fields, warnings } = read(yaml('date: “2024-04-25”\nstatus: “published”\ntags: [“a”]'))
  t.has(fields, { publishDate: '2024-04-25T00:00:00.000Z', status: 'published', tags: ['“a”'] })
  t.match(warnings, { length: 1, 0: { line: 4, message: '“a” is read as one name' } })
})

t.test('a list that is typed in another way gets a warning', async (t) => {
  for (const list of [' [a, b],', '\n  * a\n  * b', '\n  – a\n  – b', '\n  -a\n  -b']) {
    t.match(read(yaml(`tags:${list}`)).warnings, [{ line: 2, message: 'one name' }], list)
  }
  t.strictSame(read(yaml('tags: ["[WIP]", "-1", "*nix", "“A” list"]')).warnings, [])
})

t.test('no slip in typing or pasting makes a draft public', async (t) => {
  const lines = ['published: “false”', 'published: false,', '“draft”: true', '\u200bdraft: true']
  for (const text of [...lines.map(yaml), `// Exported\n${json('"draft": true')}`]) {
    t.equal(read(text).fields.status, 'draft', JSON.stringify(text))
  }
  t.throws(() => read("{'draft': true}\nBody"), /no opening fence/)
  t.throws(() => read(`\`\`\`markdown\n${yaml('draft: true')}\`\`\``), /inside a code block/)
})

t.test('a word that is no flag does not pass for one in silence', async (t) => {
  const { fields, warnings } = read(yaml('title: A\npublished: nein'))
  t.equal(fields.status, undefined)
  t.match(warnings, [{ line: 3, message: '"published: nein" is neither true nor false' }])
  for (const value of ['2024-01-02', 'May 2020', 'yes', 'false']) {
    t.strictSame(read(yaml(`published: ${value}`)).warnings, [], value)
  }
})
