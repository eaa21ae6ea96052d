import t from 'tap'
import { json, read, toml, yaml } from './support.js'

/** A row gives a file and some of its fields; `undefined` means that the field is absent. */
function table(name, rows) {
  t.test(name, async (t) => {
    for (const [text, expected, options] of rows) {
      const { fields } = read(text, options)
      const found = Object.fromEntries(Object.keys(expected).map((key) => [key, fields[key]]))
      t.strictSame(found, expected, JSON.stringify(text))
    }
  })
}

t.test('fences', async (t) => {
  for (const head of [
    '\n \n---  \ntitle: A\n---\t',
    '---\ntitle: A\n...',
    '---\rtitle: A\r---',
    '-----\ntitle: A\n-----',
    '---yaml\n\ntitle: A\n\n---',
    '---\n  title: A\n---',
    '---\n{ "title": "A" }\n---',
    '---json\n{ "title": "A" }\n---',
    '---toml\ntitle = "A"\n---',
    '+++ \r\ntitle = "A"\r\n+++ ',
    '{ "title": "A", /* } */ }',
  ]) {
    const { fields, body } = read(`${head}\nBody`)
    t.strictSame([fields, body], [{ title: 'A' }, 'Body'], JSON.stringify(head))
  }
  for (const head of ['---\n---', '---\n# only\n---', '+++\n+++', '{}', '---json\n---']) {
    t.strictSame([read(head).fields, read(head).body], [{ title: 'note' }, ''], head)
  }
  for (const body of ['{{< figure src="a" >}}', '{% include a.html %}', '{: .lead}', '--- a', '']) {
    t.equal(read(body).body, body)
  }
})

table('YAML as people write it', [
  [yaml('title: "a\\tb \\u00e9"'), { title: 'a\tb é' }],
  [yaml('title: "C:\\Users\\new"'), { title: 'C:\\Users\\new' }],
  [yaml('title: One: two: three\nnote: a: b'), { title: 'One: two: three', note: 'a: b' }],
  [yaml('title: One: two\n  and more\n\n  end'), { title: 'One: two and more\nend' }],
  [yaml('excerpt: One\n  Note: two'), { excerpt: 'One Note: two' }],
  [yaml('title: A title that\n  wraps: and goes on'), { title: 'A title that wraps: and goes on' }],
  [yaml('title: A long title that\n  wraps: twice'), { title: 'A long title that wraps: twice' }],
  [yaml('excerpt:\n  It\n  wraps:\n  and goes on'), { excerpt: 'It wraps: and goes on' }],
  [yaml('tags: "a", "b"'), { tags: ['a', 'b'] }],
  [yaml('title:\n  Part two: the end'), { title: 'Part two: the end' }],
  [yaml('title: "one\n  two"\nsubtitle: \'one\ntwo\''), { title: 'one two', subtitle: 'one two' }],
  [yaml('excerpt: >-\n  a: b\n  # c\n  ---'), { excerpt: 'a: b # c ---' }],
  [yaml('excerpt: |\n\ta\n\t\tb'), { excerpt: 'a\n\tb\n' }],
  [yaml('a:\n\tb:\n\t\t- c: 1\n\t\t\td: 2'), { a: { b: [{ c: 1, d: 2 }] } }],
  [yaml('tags:\n\t- a\n    - b'), { tags: ['a', 'b'] }],
  [yaml('title:\u00a0"A"\u00a0\ntags:\n\u00a0\u00a0-\u00a0a'), { title: 'A', tags: ['a'] }],
  [yaml('tags: [\n"a", # first\nb\n]'), { tags: ['a', 'b'] }],
  [yaml('a: { b:\u00a01,\u00a0c: [d\u00a0] }'), { a: { b: 1, c: ['d'] } }],
  [yaml('tags:\n  [a, long\n   tag]'), { tags: ['a', 'long tag'] }],
  [yaml('title: &t 2.10\nog: *t\nsubtitle: *t'), { title: '2.10', og: '2.10', subtitle: '2.10' }],
  [yaml('base: &b {a: 1, b: 2}\nmine:\n  <<: *b\n  b: 3'), { mine: { a: 1, b: 3 } }],
  [
    yaml("title: ! 'a: b'\nsubtitle: !!str 5\nexcerpt: !bang"),
    { title: 'a: b', subtitle: '5', excerpt: '!bang' },
  ],
  [yaml('url: {{ site.url }}/a\nlayout: {{ a }}'), { url: '{{ site.url }}/a', layout: '{{ a }}' }],
  [
    yaml('a: 1234567890123456789\nb: .inf\n007: c\nd:'),
    { a: '1234567890123456789', b: '.inf', '007': 'c', d: null },
  ],
  [yaml('title: A\ntitle: A'), { title: 'A' }],
])

table('text stays as written', [
  ...['2.10', '007', 'true', 'null', 'Issue #5', '#1 hit', '[WIP]', '*A* b', '"A" b', 'C#'].map(
    (text) => [yaml(`title: ${text}\ntags:\n  - ${text}`), { title: text, tags: [text] }],
  ),
  [
    yaml('tags: [Issue #5, #a, a: b, true, [[Note]]] # c'),
    { tags: ['Issue #5', '#a', 'a: b', 'true', '[[Note]]'] },
  ],
  [
    yaml('title: Issue #5 # open\nslug: a #b\nauthor: Ann   #me'),
    { title: 'Issue #5', slug: 'a', author: 'Ann' },
  ],
  [yaml('tags: #mine\n  - a'), { tags: ['a'] }],
  [
    yaml('featuredImage: { alt: 2.10, width: 5 }\nseries:\n  id: 5'),
    { featuredImage: { alt: '2.10', width: 5 }, series: { id: 5 } },
  ],
  [
    toml('title = 2.10\nid = 7\ntags = [3.10, true]\nweight = 2.10'),
    { title: '2.10', id: '7', tags: ['3.10', 'true'], weight: 2.1 },
  ],
  [
    json('"title": 2.10, "tags": [3.10], "weight": 2.10'),
    { title: '2.10', tags: ['3.10'], weight: 2.1 },
  ],
])

table('keys and stand-ins', [
  [
    yaml('TITLE: A\nseodescription: B\nPageType: Custom\nMine: 1'),
    { title: 'A', seoDescription: 'B', pageType: 'custom', Mine: 1 },
  ],
  [
    yaml('Description: A\nCategories: [b, c]'),
    { seoDescription: 'A', Description: 'A', category: 'b', Categories: ['b', 'c'] },
  ],
  [
    yaml('description: A\nseoDescription: B\ncategories: c\ncategory: d, e'),
    { seoDescription: 'B', category: 'd, e' },
  ],
  [yaml('categories: a, b\ndescription: ~'), { category: 'a', seoDescription: undefined }],
  [
    yaml('tags:\naliases: /a,b\nrelatedPosts: [1, 2]'),
    { tags: [], aliases: ['/a,b'], relatedPosts: ['1', '2'] },
  ],
  [yaml('author: [Ann, Bo]'), { author: 'Ann, Bo' }],
  [yaml('author:\n  name: Ann\n  email: a@example.com'), { author: 'Ann' }],
  [
    yaml('slug: ""\nid:'),
    { slug: undefined, id: undefined, status: undefined, pageType: undefined },
  ],
  [
    toml('a.b = 1\n[params]\ntitle = "B"\non = 2024-01-02\n[[menu.main]]\nc = { d.e = [1] }'),
    {
      title: 'note',
      a: { b: 1 },
      params: { title: 'B', on: '2024-01-02' },
      menu: { main: [{ c: { d: { e: [1] } } }] },
    },
  ],
])

table('status', [
  [yaml('status: PUBLISHED\ndraft: true'), { status: 'published' }],
  ...[
    'draft: true',
    'Draft: yes',
    'draft: "true"',
    'draft: 1',
    'draft: maybe',
    'published: false',
    'PUBLISHED: No',
    'status: pending',
  ].map((line) => [yaml(line), { status: 'draft' }]),
  ...['draft: false', 'draft:', 'published: true', 'published: 2024-01-02'].map((line) => [
    yaml(line),
    { status: undefined },
  ]),
])

table('a missing title', [
  ['Intro\n\n## The *real* `one` &amp; [more](/a) {#top} ##', { title: 'The real one & more' }],
  ['```sh\n# comment\n```\n\n    # code\n\n<!--\n# hidden\n-->\n# C# notes', { title: 'C# notes' }],
  ['- item\n---\n\nUnderlined\n=======', { title: 'Underlined' }],
  ['<h2 id="a">Saved twice</h2>', { title: 'Saved twice' }],
  ['#hashtag', { title: 'First Frost' }, { path: 'posts/2023-11-05-First Frost.md' }],
  [yaml('title:'), { title: 'walk' }, { path: 'posts/walk/index.md' }],
])

const TOKYO = { timezone: 'Asia/Tokyo' }
const MIDNIGHT = '2024-03-01T15:00:00.000Z'

table('dates', [
  [
    yaml('date: 2024-03-02'),
    { date: '2024-03-02', publishDate: MIDNIGHT, createdAt: MIDNIGHT, updatedAt: MIDNIGHT },
    TOKYO,
  ],
  [
    yaml('publishDate: 2 March 2024\ndate: whenever'),
    { publishDate: '2 March 2024', createdAt: '2 March 2024' },
  ],
  [
    yaml('lastmod: 2024-03-02'),
    { updatedAt: MIDNIGHT, publishDate: undefined, createdAt: undefined },
    TOKYO,
  ],
  [toml('publishDate = 2024-03-02T00:00:00'), { publishDate: MIDNIGHT }, TOKYO],
  [yaml('date: ""'), { publishDate: MIDNIGHT }, { ...TOKYO, path: 'posts/2024-3-2-a.md' }],
  [yaml('date: Last Modified'), { publishDate: undefined }],
])

t.test('dates are also given as times', async (t) => {
  const { dates } = read(yaml('createdAt: 2024-03-02 0:00\npublishDate: ""'), TOKYO)
  t.strictSame(dates, { createdAt: { time: Date.parse(MIDNIGHT), iso: '2024-03-02T00:00:00' } })
})

t.test('lines and warnings point into the file', async (t) => {
  const { fields, lines, warnings } = read(
    yaml('id: 1\n\nSlug: a/b\nstatus: soon').replaceAll('\n', '\r\n'),
  )
  t.equal(fields.slug, 'a/b')
  t.strictSame(lines, { id: 2, slug: 4, status: 5, body: 8 })
  t.match(warnings, [
    { line: 4, message: 'a/b' },
    { line: 5, message: 'soon' },
  ])
})

t.test('__proto__ is a key like any other', async (t) => {
  for (const text of [
    yaml('__proto__:\n  a: 1'),
    toml('[__proto__]\na = 1'),
    json('"__proto__": {"a": 1}'),
  ]) {
    const { fields } = read(text)
    t.equal(JSON.stringify(fields), '{"__proto__":{"a":1},"title":"note"}')
    t.equal(fields.a, undefined)
  }
})
