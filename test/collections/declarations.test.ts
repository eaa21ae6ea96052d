import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { POSTS } from '../../lib/collections.js'
import { readDeclaration } from '../../lib/declarations/declaration.js'
import { checkFields } from '../../lib/fields/check.js'
import { readInCollection } from '../../lib/fields/conform.js'
import { context, json, toml, yaml } from '../lib/document/support.js'
import { content, filesIn, pick, slugsOf } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { openDeclaredSite, RECIPES } from './support.js'

const walks = { ...POSTS, name: 'walks', url: '/walks/:slug/map' }
const read = (text, name = 'recipes') =>
  readDeclaration(name, Buffer.from(text), { names: ['posts', 'recipes'], earlier: [walks] })
const field = (rules) => `label: Recipes\nfields:\n  fine: text\n  ${rules}\n`

const WRONG = [
  ['label: A\n- b', 2, /file is not valid YAML/],
  ['label: A\nlabel: B', 2, /"label" has two values/],
  ['label: A\n<<<<<<< HEAD\nurl: /a/:slug\n=======\n>>>>>>> other', 2, /merge conflict/],
  ['label: A\n----\nurl: /a/:slug', 2, /not valid YAML/],
  ['fields: &a\n  x: { type: object, fields: *a }', 2, /not valid YAML/],
  ['- label', 1, /must be keys with values/],
  ['label: A\nfeilds: {}', 2, /no key "feilds"/],
  ['label: A\nfields: [a, b]', 2, /each field by name/],
  ['\nurl: /recipes', 2, /must be a path such as/],
  ['url: /:slug', 1, /must be a path such as/],
  ['url: /a/:year/:slug', 1, /must be a path such as/],
  ['url: /../:slug', 1, /must be a path such as/],
  ['url: /api/:slug', 1, /belong to Aerie/],
  ['url: /walks/short/:slug', 1, /overlaps that of walks/],
  [field('a: { type: string }'), 4, /"string" is no type/],
  [field('a:\n    required: true'), 4, /has no type/],
  [field('a:\n    type: boolean\n    min: 1'), 6, /no key "min"/],
  [field('a: { type: number, min: one }'), 4, /"min" must be a number/],
  [field('a: { type: number, min: 3, max: 1 }'), 4, /"max" is less than "min"/],
  [field('a: { type: text, required: maybe }'), 4, /true or false/],
  [field('a: { type: text, max: 3'), 4, /not written like/],
  [field('a:\n    Type: number\n    Min: 1,5'), 6, /"min" must be a number/],
  [field("a: { type: text, pattern: '(' }"), 4, /no regular expression/],
  [field('a: select'), 4, /needs "options"/],
  [field('a: { type: select, options: [b], default: c }'), 4, /"default" must be one of b/],
  [field('a: { type: reference, collection: cooks }'), 4, /one of posts, recipes/],
  [field('a:\n    type: list\n    of:\n      type: nuber'), 7, /"nuber" is no type/],
  [field('a: object'), 4, /each field by name/],
  [field('a.b: text'), 4, /cannot name a field/],
  [field('__proto__: text'), 4, /cannot name a field/],
  [field('status: text'), 4, /taken by Aerie/],
  [field('Title: text'), 4, /Write "Title" as "title"/],
  [field('author: number'), 4, /reads "author" as text/],
]

t.test('a wrong declaration is refused with its line', async (t) => {
  for (const [text, line, message] of WRONG) {
    const { collection, problems } = read(text)
    t.match({ collection, problems }, { problems: [{ line, level: 'error', message }] }, text)
    t.equal(collection, undefined)
  }
  t.match(read('', 'search').problems, [{ message: /taken by Aerie/ }])
  t.match(read('', 'my recipes').problems, [{ message: /cannot name a collection/ }])
  t.match(read('url: /news/:slug', 'posts').problems, [{ message: /no key "url"/ }])
})

t.test('a name with a second meaning is accepted with a warning', async (t) => {
  const { collection, problems } = read(field('date: date'))
  t.strictSame(collection.fields.date, { type: 'date' })
  t.match(problems, [{ line: 4, level: 'warning', message: /also the publish date/ }])
})

t.test('a declaration reads the same however it was saved', async (t) => {
  const text = RECIPES.replace('Recipes', 'Crème')
  const windows = text.replaceAll('\n', '\r\n')
  const variants = [`\ufeff${text}`, windows, Buffer.from(`\ufeff${windows}`, 'utf16le')]
  for (const variant of [...variants, Buffer.from(text, 'latin1')]) {
    t.strictSame(read(variant), read(text))
  }
  for (const variant of [
    text.replaceAll('  ', '\t'),
    text.replaceAll(': ', ':\u00a0'),
    `# Dinner\n---\n${text}...\n`,
    text.replace(/label|type|fields|required|number|posts/g, (word) => word.toUpperCase()),
    text.replace('true', 'Yes').replace('min: 1', 'min: "1"').replace('dessert]', 'dessert,]'),
    text.replaceAll("'", '"'),
  ]) {
    t.strictSame(read(variant), read(text), variant)
  }
  t.match(read('').collection, { label: 'Recipes', url: null })
})

t.test('a declaration keeps text that looks like a number', async (t) => {
  const { collection } = read(`label: 2024
fields:
  version: { type: select, options: [1.10, 007, true], default: 1.10, label: 1e3 }
  codes: { type: list, default: [007] }
  size: { type: number, default: 007 }
  since: { type: date, min: 2020 }
  open: { type: boolean, default: no }`)
  t.equal(collection.label, '2024')
  t.strictSame(collection.fields, {
    version: { type: 'select', options: ['1.10', '007', 'true'], default: '1.10', label: '1e3' },
    codes: { type: 'list', of: { type: 'text' }, default: ['007'] },
    size: { type: 'number', default: 7 },
    since: { type: 'date', min: '2020' },
    open: { type: 'boolean', default: false },
  })
})

t.test('a declared field is read as its type, however the file spells it', async (t) => {
  const { collection } = read(`fields:
  code: text
  size: number
  open: boolean
  day: date
  constructor: { type: select, options: [main, 1.10] }
  parts: { type: list, of: { type: object, fields: { code: text } } }`)
  const readFile = (text) => readInCollection(Buffer.from(text), collection, context)
  const parts = [{ code: '1.10' }]
  for (const [text, expected] of [
    ...['007', '1.10', '1e3', '0x1F', 'True'].map((code) => [yaml(`code: ${code}`), { code }]),
    [yaml('size: "2.5"\nopen: No\nday: 20240425'), { size: 2.5, open: false, day: '20240425' }],
    [yaml('constructor: Main'), { constructor: 'main' }],
    [yaml('constructor: 1.10'), { constructor: '1.10' }],
    [yaml('a: &a 007\ncode: *a\nb: &b { code: 1.10 }\nparts:\n- <<: *b'), { code: '007', parts }],
    [toml('code = 1_000\n[[parts]]\ncode = 1.10'), { code: '1_000', parts }],
    [json('"parts": [{ "code": 1.10 }], "open": "true"'), { parts, open: true }],
  ]) {
    const { fields, warnings } = readFile(text)
    t.strictSame([pick(fields, Object.keys(expected)), warnings], [expected, []], text)
  }
  t.match(readFile(yaml('size: 1,200\nCode: a')).warnings, [
    { message: 'The field "code" is written "Code", and so is not read.' },
    { line: 2, message: 'The field "size" must be a number.' },
  ])
})

t.test('a bare 007 is served, found and saved as text', async (t) => {
  const files = { 'agents/bond.md': yaml('id: bond\ncode: 007') }
  const site = await openDeclaredSite(t, { 'agents.yml': 'fields:\n  code: text' }, { files })
  const save = (code) => site.put('/api/collections/agents/bond', { metadata: { code } })
  t.hasStrict(await content(site, 'agents?filter[code]=007'), [{ code: '007' }])
  await save('007')
  t.equal(await site.read('agents/bond.md'), files['agents/bond.md'])
  t.equal((await save('7')).json().data.code, '7')
})

t.test('declarations take effect while serving, and never rewrite a file', async (t) => {
  const files = {
    ...filesIn('recipes', { soup: { minutes: 20 } }),
    ...filesIn('posts', { hello: {} }),
  }
  const site = await openDeclaredSite(t, { 'cooks.yml': 'fields:\n  born: dat' }, { files })
  const status = async (path) => (await site.visit(path)).statusCode
  t.match(await site.problems(), [
    { file: 'content/collections/cooks.yml', line: 2, level: 'error' },
  ])
  t.strictSame(await slugsOf(site, 'posts'), ['hello'], 'the rest of the site goes on')
  t.equal(await status('/api/content/recipes'), 404)

  await site.declare('recipes.yaml', RECIPES)
  await becomes(t, () => status('/recipes/soup'), 200)
  t.equal((await content(site, 'recipes/soup')).course, 'main', 'a default shows')

  await site.declare(
    'recipes.yaml',
    RECIPES.replace('/recipes/', '/food/').replace('min: 1', 'min: 30'),
  )
  await becomes(t, () => status('/food/soup'), 200)
  t.equal(await status('/recipes/soup'), 404)
  t.match((await site.problems()).at(-1), {
    ...{ file: 'content/data/recipes/soup.md', line: 4, level: 'warning' },
    message: 'The field "minutes" must be at least 30.',
  })

  await site.declare('recipes.yaml', 'url: [')
  await becomes(t, async () => (await site.problems()).length, 3)
  t.equal(await status('/food/soup'), 200, 'the last good declaration holds')

  await rm(join(site.dir, 'content/collections/recipes.yaml'))
  await becomes(t, () => status('/api/content/recipes'), 404)
  t.strictSame(await content(site, 'search?q=soup'), [])
  t.strictSame((await site.get('/api/trash')).json().data, [], 'its documents are not deleted')

  await site.restart(() => site.declare('recipes.yml', RECIPES))
  t.equal(await status('/recipes/soup'), 200)
  await site.restart()
  t.equal(site.app.documents.parsed, 0)
  t.equal(await site.read('recipes/soup.md'), files['recipes/soup.md'])
})

t.test('posts.yml adds fields and rules to posts', async (t) => {
  const declaration =
    'fields:\n  rating: { type: number, max: 5 }\n  excerpt: { type: text, required: true }'
  const site = await openDeclaredSite(t, { 'posts.yml': declaration })
  const create = (metadata) =>
    site.post('/api/posts', { metadata: { title: 'A', slug: 'a', ...metadata } })
  t.strictSame((await create({ rating: 6 })).json().details, [
    { field: 'rating', message: 'must be at most 5' },
    { field: 'excerpt', message: 'is required' },
  ])
  t.equal((await create({ rating: 5, excerpt: 'Short', status: 'published' })).statusCode, 201)
  t.equal((await site.visit('/post/a')).statusCode, 200)
  t.match((await site.get('/api/collections')).json().data, [
    { name: 'posts', isBuiltIn: true, url: '/post/:slug', fields: { rating: { max: 5 } } },
    { name: 'pages', isBuiltIn: true },
  ])
})

t.test('a pattern may be spelt as it commonly is elsewhere', async (t) => {
  const cases = [
    [String.raw`^\d{3}\-\d+$`, '123-4', '1234'],
    [String.raw`^[\w-.]+\@[a\-c]\_$`, 'a-b.c@-_', 'a-b.c@b_'],
    [String.raw`^\\-[\w-]\p{L}\.$`, '\\--é.', '\\--éx'],
  ]
  for (const [pattern, good, bad] of cases) {
    const { collection, problems } = read(field(`a: { type: text, pattern: '${pattern}' }`))
    t.strictSame(problems, [], pattern)
    const faultsOf = (a) => checkFields({ a }, collection.fields, 'UTC').length
    t.strictSame([good, bad].map(faultsOf), [0, 1], pattern)
  }
})
