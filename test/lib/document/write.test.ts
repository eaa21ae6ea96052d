import t from 'tap'
import { editDocument } from '../../../lib/document/index.js'
import { aether, context, create, edit, json, read, toml, yaml } from './support.js'

/** A row gives front matter, an edit, and the front matter after it. */
function table(name, wrap, rows) {
  t.test(name, async (t) => {
    for (const [before, fields, after] of rows) {
      t.equal(edit(wrap(before), fields), wrap(after), JSON.stringify([before, fields]))
    }
  })
}

table('YAML keeps its style', yaml, [
  ["Title:   'A'  # menu\n\n# end", { title: "B's" }, "Title:   'B''s'  # menu\n\n# end"],
  ['title: A', { title: 'B, too' }, 'title: B, too'],
  ['title: A', { title: 'no' }, 'title: "no"'],
  ['title: A # c', { title: 'a\nb' }, 'title: |- # c\n  a\n  b'],
  ['excerpt: >- # c\n  a\n  b\n\nz: 1', { excerpt: 'd' }, 'excerpt: >- # c\n  d\n\nz: 1'],
  ['title: # c\nz: 1', { title: 'A' }, 'title: "A" # c\nz: 1'],
  ['a: 1\n# about b\nb: 2 # two\nc: 3', { b: null, d: [1] }, 'a: 1\n# about b\nc: 3\nd: [1]'],
  [
    'tags:\n- a # first\n# next\n- "b"\n- c',
    { tags: ['a', 'x', 'c', 'd'] },
    'tags:\n- a # first\n# next\n- "x"\n- c\n- d',
  ],
  ['tags:\n\t- a # 1\n\t- b # 2', { tags: ['c', 'b', 'a'] }, 'tags:\n\t- c\n\t- b # 2\n\t- a # 1'],
  ['tags: # c\n  # d\n  - a', { tags: [] }, 'tags: [] # c\n  # d'],
  ['tags: [ a, 007 ] # c', { tags: ['007', 'b', 'c, d'] }, 'tags: [ 007, b, "c, d" ] # c'],
  ['tags: [a]', { tags: ['b', 'a'] }, 'tags: [b, a]'],
  ['tags: a, b', { tags: ['a', 'b', 'c'] }, 'tags: a, b, c'],
  [
    'rota:\n    a: "x" # c\n    b: w',
    { rota: { a: 'x', b: 'z', c: { d: 1 } } },
    'rota:\n    a: "x" # c\n    b: z\n    c:\n        d: 1',
  ],
  ['list:\n  - a: 1\n    b: 2', { list: [{ b: 2, c: 3 }] }, 'list:\n  - b: 2\n    c: 3'],
  ['a: &x 1\nb: *x\nc: &y 2\nd: *y', { a: 5 }, 'a: &x 5\nb: 1\nc: &y 2\nd: *y'],
  ['a: &x [1]\nb: *x', { a: null }, 'b: [1]'],
  ['a: &x {b: 1}\n<<: *x', { b: 2 }, 'a: &x {b: 1}\n<<: *x\nb: 2'],
  ['title: A\nTITLE: A', { title: 'B' }, 'title: B\nTITLE: B'],
  ['# only', { a: 1 }, '# only\na: 1'],
  ['{ "a": 1 }', { b: 'c' }, '{ "a": 1, b: "c" }'],
  ['title: A', { title: 2.5, tags: 'a,b' }, 'title: "2.5"\ntags: ["a", "b"]'],
])

table("Aether's files", aether, [
  [
    'title: [A]\nrelatedPostsData:\n- \n  id: "2"\nstatus: draft',
    { status: 'published' },
    'title: [A]\nstatus: published',
  ],
  [
    'excerpt: "a\n---\nb"\ntitle: A',
    { excerpt: 'c', title: 'Part 1' },
    'excerpt: "c"\ntitle: "Part 1"',
  ],
  [
    'gallery:\n- \n  id: "a"\n  alt: *x',
    { gallery: [{ id: 'b', alt: '*x' }] },
    'gallery:\n- \n  id: "b"\n  alt: *x',
  ],
])

table('a save writes to the key that the file uses', yaml, [
  ['Date: 2024-01-02', { publishDate: '2024-03-04T09:00' }, 'Date: 2024-03-04T09:00'],
  ['date: 2024-01-02', { date: '2024-01-02', publishDate: '2024-03-04' }, 'date: 2024-03-04'],
  ['lastmod: "2024-01-02"', { updatedAt: '2024-03-04' }, 'lastmod: "2024-03-04"'],
  ['description: A', { seoDescription: 'B' }, 'description: B'],
  [
    'description: A\nseoDescription: B',
    { seoDescription: 'C' },
    'description: A\nseoDescription: C',
  ],
  ['description: A\nseoDescription: B\nz: 1', { seoDescription: null }, 'z: 1'],
  ['categories:\n  - a\n  - b', { category: 'c' }, 'categories:\n  - c\n  - b'],
  ['categories: a, b', { category: 'c' }, 'categories: c, b'],
  ['categories: [a]', { category: ['b', 'c'] }, 'categories: [a]\ncategory: ["b", "c"]'],
  ['draft: false', { status: 'draft' }, 'draft: true'],
  ['published: yes', { status: 'draft' }, 'published: no'],
  ['draft: true', { status: 'published' }, 'draft: false\nstatus: "published"'],
  ['draft: false\nstatus: published', { status: 'draft' }, 'draft: true\nstatus: draft'],
  ['published: 2024-01-02', { status: 'draft' }, 'published: 2024-01-02\nstatus: "draft"'],
  ['published: 2024-01-02\ndraft: true', { status: null }, 'published: 2024-01-02'],
])

table('TOML keeps its style', toml, [
  ["title = 'A'  # c", { title: 'B' }, "title = 'B'  # c"],
  [
    'date = 2024-01-02T08:00:00Z',
    { publishDate: '2024-03-04T09:00' },
    'date = 2024-03-04T09:00:00',
  ],
  ['a = 1\n\n[params]\n  b = 2', { c: { d: [1] } }, 'a = 1\nc = { d = [1] }\n\n[params]\n  b = 2'],
  ['[params]\n  a = 1 # c\n  b = 2', { params: { a: 1, c: 3 } }, '[params]\n  a = 1 # c\n  c = 3'],
  ['a.b = 1\n[c.d]\ne = 1', { a: { b: 1, z: 2 }, c: null }, 'a.b = 1\na.z = 2'],
  ['[a]\nb = 1\n[c]', { a: 'text' }, 'a = "text"\n[c]'],
  [
    'tags = [\n  "a", # 1\n  # more\n  "b",\n]',
    { tags: ['a', 'c', 'd'] },
    'tags = [\n  "a", # 1\n  # more\n  "c",\n  "d",\n]',
  ],
  [
    '[[m]]\na = 1\n[[m]]\na = 2 # c',
    { m: [{ a: 2 }, { a: 3 }] },
    '[[m]]\na = 2 # c\n\n[[m]]\na = 3',
  ],
])

table('JSON keeps its style', json, [
  [
    '\t"a" : 1.0,\n\t"title": "A"',
    { title: 'B', c: [1] },
    '\t"a" : 1.0,\n\t"title": "B",\n\t"c": [1]',
  ],
  ['  "a": 1, // c\n  "b": 2', { b: null }, '  "a": 1 // c'],
  ['  "tags": [\n    7\n  ]', { tags: ['7', 'b'] }, '  "tags": [\n    7,\n    "b"\n  ]'],
])

t.test('an edit that changes nothing returns the same bytes', async (t) => {
  const text =
    '\ufeff---\r\ndate: 2 Jan 2024\r\ntags: a,b\r\nrelatedPostsData: []\r\n---\r\n# A\r\nb'
  const bytes = Buffer.from(text, 'utf16le')
  const fields = { title: 'A', publishDate: '2024-01-02', tags: ['a', 'b'], gone: null }
  t.ok(editDocument(bytes, { fields, body: '\n# A\nb\n' }, context).equals(bytes))
})

t.test('a file can be sent back as it was read, with one change', async (t) => {
  const text = yaml(
    'Tags: [a]\ncategories: [b, [c]]\ndescription:\n  en: d\nstatus: soon\nnote:\ndraft:',
  )
  t.equal(edit(text, { ...read(text).fields, tags: ['z'] }), text.replace('[a]', '[z]'))
})

t.test('a save writes UTF-8, and keeps a mark of UTF-8', async (t) => {
  const save = (bytes) => editDocument(bytes, { fields: { a: 1 } }, context).toString()
  t.equal(save(Buffer.from(yaml('title: é'), 'latin1')), yaml('title: é\na: 1'))
  t.equal(save(Buffer.from(`\ufeff${yaml('title: é')}`, 'utf16le')), yaml('title: é\na: 1'))
  t.equal(save(Buffer.from(`\ufeff${yaml('title: é')}`)), `\ufeff${yaml('title: é\na: 1')}`)
})

t.test('line ends stay', async (t) => {
  t.equal(
    edit('---\r\na: 1\nb: 2\rc: 3\r\n---\n\nx\r\ny\n', { a: 5, d: 4 }),
    '---\r\na: 5\nb: 2\rc: 3\r\nd: 4\r\n---\n\nx\r\ny\n',
  )
  t.equal(edit('---\r\n---\r\nx\r\n', {}, 'y\nz'), '---\r\n---\r\ny\r\nz\r\n')
  t.equal(edit('---\n---\nx\n', {}, 'y\r\nz'), '---\n---\ny\r\nz\n')
})

t.test('the body', async (t) => {
  t.equal(edit('# A\r\n', { a: 1 }), '---\r\na: 1\r\n---\r\n\r\n# A\r\n', 'gains front matter')
  t.equal(edit('# A\n', {}, '# B'), '# B\n', 'gains none that it does not need')
  t.equal(edit('# A\n', { title: 'A' }, '# B'), '---\ntitle: "A"\n---\n\n# B\n', 'leaves the title')
  t.equal(edit('---\n---', {}, 'New'), '---\n---\n\nNew\n')
  t.equal(edit('---\n---\n    code\n', {}, 'code\n\nMore'), '---\n---\n    code\n\nMore\n')
  for (const body of ['---\nstatus: published\n---\nText', '{"status": "published"}', '+++']) {
    for (const text of [edit('Old', {}, body), create({}, body)]) {
      t.strictSame([read(text).body, read(text).fields.status], [body, undefined])
    }
  }
})

t.test('what would not read back is refused', async (t) => {
  const deep = (levels) => (levels === 0 ? 1 : [deep(levels - 1)])
  t.strictSame(read(create({ a: deep(31) })).fields.a, deep(31))
  for (const [save, field, message] of [
    [() => create({ publishDate: '03/04/2024' }), 'publishDate', '"03/04/2024"'],
    [() => edit(yaml('date: 2024-01-02'), { publishDate: 'soon' }), 'publishDate', '"soon"'],
    [() => create({ title: 'A', Title: 'B' }), 'Title', 'another spelling'],
    [() => edit(yaml('slug: a'), { SLUG: '../b' }), 'SLUG', 'another spelling'],
    [() => create({ title: { a: 1 } }), 'title', 'must be text'],
    [() => create({ status: 'soon' }), 'status', 'draft or published'],
    [() => create({ a: deep(32) }), 'a', 'limit of 32 levels'],
    [() => create({ a: 'a'.repeat(300_000) }), 'a', 'limit of 262144 bytes'],
    [
      () => create({}, 'Long enough', { limits: { fileBytes: 10 } }),
      undefined,
      'limit of 10 bytes',
    ],
    [() => create({}, '\ud800'), undefined, 'surrogate'],
    [() => create({}, '<<<<<<< a\n=======\n>>>>>>> b'), undefined, 'conflict'],
    [() => edit(toml(''), { a: [null] }), 'a', 'null'],
    [() => edit(toml(''), { a: '\ud800' }), 'a', 'surrogate'],
  ]) {
    t.throws(save, { name: 'UnstorableDocument', field, message }, String(save))
  }
})
