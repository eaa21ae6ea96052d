import t from 'tap'
import { aether, create, edit, read, yaml } from './support.js'

const BARE_TITLES = [
  ...[
    '[Draft] Notes',
    '[WIP]',
    '{curly}',
    '&anchor here',
    '!bang',
    '"Quoted" start',
    "'Tis the season",
  ],
  ...['*Stars* shine', '@a', '`a` b', '% a', ', a', '- a', '? a', '> a', '| a', '"Open only'],
  ...['true', '1.10', '-5', 'null', '~', '1e3', '0x1F', 'no', '2024-05-01', 'Chapter 1'],
  ...['|', '>', '|-', '>2'],
  '2001-01-01T00:00:00.000Z',
]

t.test('a bare text field is the rest of its line', async (t) => {
  for (const title of BARE_TITLES) {
    t.equal(read(aether(`title: ${title}\nslug: "a"`)).fields.title, title, title)
  }
})

const ROWS = [
  ['slug: part-1', { slug: 'part-1' }],
  [
    'featuredImage:\n  alt: Photo 1\n  caption: 1.10\n  width: 5',
    { featuredImage: { alt: 'Photo 1', caption: '1.10', width: 5 } },
  ],
  ['title: "C:\\new\\table"\ntags: ["C:\\temp"]', { title: 'C:\\new\\table', tags: ['C:\\temp'] }],
  ['title: "Path: C:\\Users"', { title: 'Path: C:\\Users' }],
  ['title: "Ends: with\\"\nauthor: "a"', { title: 'Ends: with\\', author: 'a' }],
  ['title: "Ends: with\\"', { title: 'Ends: with\\' }],
  ['tags: ["a\\", "b\\"]', { tags: ['a\\', 'b\\'] }],
  ['title: "say: \\"hi\\""', { title: 'say: "hi"' }],
  ['excerpt: "one\ntwo"', { excerpt: 'one\ntwo' }],
  ['excerpt: "say \\"one\\"\n  two"', { excerpt: 'say "one"\n  two' }],
  [
    'excerpt: "a\n\nb: c\n# d\n- e\n---\n=======\nf"\nauthor: g',
    { excerpt: 'a\n\nb: c\n# d\n- e\n---\n=======\nf', author: 'g' },
  ],
  ['tags: ["a, b", "c"]', { tags: ['a, b', 'c'] }],
  [
    'gallery:\n- \n  id: "a1"\n  url: /a.png\n  alt: [x]\n  caption: "a\nb"',
    { id: '1', gallery: [{ id: 'a1', url: '/a.png', alt: '[x]', caption: 'a\nb' }] },
  ],
  ['featuredImage:\nauthor: a', { featuredImage: undefined, author: 'a' }],
  [
    'title: "Whole"\nsubtitle: \'Whole\'\nauthor:   padded  ',
    { title: 'Whole', subtitle: 'Whole', author: 'padded' },
  ],
  ['category: [a, b]', { category: ['a', 'b'] }],
  ['category: [a] b', { category: '[a] b' }],
  [
    'category: null\nparentPage: ~\npublishDate: null\nfeaturedImage: null',
    {
      category: undefined,
      parentPage: undefined,
      publishDate: undefined,
      featuredImage: undefined,
    },
  ],
  ['# note\ntitle: Mine # by hand\nauthor: "a" # too', { title: 'Mine', author: 'a' }],
  ["excerpt: |\n  one\n  two\nauthor: 'O''Neil'", { excerpt: 'one\ntwo\n', author: "O'Neil" }],
  [
    'weight: 3\npinned: true\nnote: @home\nmore: *a* b',
    { weight: 3, pinned: true, note: '@home', more: '*a* b' },
  ],
  ['title:\n  "a\\tb"', { title: 'a\tb' }],
]

for (const [lines, expected] of ROWS) {
  t.test(JSON.stringify(lines), async (t) => {
    for (const end of ['\n', '\r\n']) {
      const { fields, body } = read(aether(lines).replaceAll('\n', end))
      for (const [key, value] of Object.entries(expected)) t.strictSame(fields[key], value)
      t.equal(body, 'Body')
    }
  })
}

t.test('quoted text over several lines can end in a backslash', async (t) => {
  for (const excerpt of [
    'C:\\\nD:\\',
    'a: "q"\nb\\',
    'a\n\n"b"\nc: d\ne\\',
    'a\nb\n---\nc\\',
    'a\n- b\\',
    'a\n# b\\',
    'a\n\\',
  ]) {
    for (const next of ['', '\nslug: a', '\nsubtitle: ""', '\nslug: a\nauthor: "b: c"']) {
      const text = aether(`excerpt: "${excerpt.replaceAll('"', '\\"')}"${next}`)
      const { fields, body } = read(text)
      t.strictSame([fields.excerpt, body], [excerpt, 'Body'], JSON.stringify(text))
      t.strictSame(read(edit(text, { title: 'New' })).fields, { ...fields, title: 'New' })
    }
  }
})

t.test('a quote in the body does not close a value that ends in a backslash', async (t) => {
  const { fields, body } = read(`${aether('title: "E:\\"')}\nIt is 5"\n\n---\n\nMore`)
  t.strictSame([fields.title, body], ['E:\\', 'Body\n\nIt is 5"\n\n---\n\nMore'])
})

t.test('the dialect takes a quoted id as the first key, and createdAt', async (t) => {
  const titleAfter = (lines) => read(yaml(`${lines}\ntitle: "a\\tb"`)).fields.title
  t.equal(titleAfter('id: "1"\nexcerpt: "a\n---\nb"\ncreatedAt: 2025-01-01'), 'a\\tb')
  t.equal(titleAfter('id: 1\ncreatedAt: 2025-01-01'), 'a\tb')
  t.equal(titleAfter('createdAt: 2025-01-01\nid: "1"'), 'a\tb')
  t.equal(titleAfter('id: "1"'), 'a\tb')
})

t.test('passing into or out of the dialect changes no other value', async (t) => {
  const entered = edit(yaml('id: "1"\ntitle: "a\\\\b"\nauthor: Ann'), { createdAt: '2025-01-01' })
  t.equal(entered, yaml('id: "1"\ntitle: \'a\\b\'\nauthor: Ann\ncreatedAt: "2025-01-01"'))

  const left = edit(aether('title: "C:\\new"\nexcerpt: "a\nb: c"\nauthor: Ann'), {
    createdAt: null,
  })
  t.strictSame(read(left).fields, { id: '1', title: 'C:\\new', excerpt: 'a\nb: c', author: 'Ann' })
})

t.test('a new file is written so that both readings agree', async (t) => {
  const fields = {
    id: '1',
    title: 'Say "hi"',
    subtitle: 'C:\\new',
    excerpt: 'one\ntwo',
    author: 'bell\x07',
    parentPage: null,
    tags: ['a', 'b'],
    gallery: [{ url: '/a.png', width: 5 }],
  }
  const lines = [
    'id: "1"',
    'title: "Say \\"hi\\""',
    "subtitle: 'C:\\new'",
    'excerpt: |-\n  one\n  two',
    'author:\n  "bell\\u0007"',
    'tags: ["a", "b"]',
    'gallery:\n  - url: "/a.png"\n    width: 5',
  ]
  t.equal(create(fields), yaml(lines.join('\n')))
})
