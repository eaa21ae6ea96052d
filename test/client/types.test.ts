import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import t from 'tap'
import { POSTS } from '../../lib/collections.js'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { siteTypesSource } from '../../lib/site-types/source.js'
import { compile } from './compiler.js'
import { openClientSite } from './support.js'

const PRELUDE = `
import { createClient, type Filter, type Item, type Media } from 'aerie-cms/client'
import type { PostsItem, RecipesItem, Site, TeamMembersItem } from './site.js'
const cms = createClient<Site>({ url: '/' })
type Same<A, B> = [A, B] extends [B, A] ? true : false
declare function typeOf<Found>(value: Found): { is<Wanted>(proof: Same<Found, Wanted>): void }
`
const soup = (query) => `(await cms.get('recipes', 'soup', ${query}))!`
const recipes = (query) => `(await cms.list('recipes', ${query})).items[0]!`

const RIGHT = [
  `typeOf(${recipes('{}')}).is<RecipesItem>(true)`,
  `typeOf(${soup('{}')}.course).is<'starter' | 'main' | 'dessert'>(true)`,
  `typeOf(${soup('{}')}.photo).is<Media | null | undefined>(true)`,
  `typeOf(${soup('{}')}.tipsHtml).is<string | undefined>(true)`,
  `typeOf(${recipes("{ fields: ['title', 'minutes'] }")}).is<{ title: string; minutes: number }>(true)`,
  `typeOf(${soup("{ include: ['story'] }")}.story).is<PostsItem | null | undefined>(true)`,
  `typeOf(${soup("{ include: ['relatedPosts'] }")}.relatedPosts).is<PostsItem[] | undefined>(true)`,
  `typeOf(${soup("{ include: ['steps.see'] }")}.steps![0]!.see).is<RecipesItem | null | undefined>(true)`,
  `const member = (await cms.get('team-members', 'lead', { include: ['mentor'] }))!
   typeOf(member.mentor).is<TeamMembersItem | null>(true)
   typeOf([member.url, member.bioHtml] as const).is<readonly [null, string]>(true)`,
  `await cms.list('team-members', { filter: { größe: 1, 'address.town': 'Porto', tags: 'new' }, sort: '-x-range' })
   await cms.list('team-members', { filter: { constructor: { contains: 'a' } } })`,
  `const filter: Filter<Site, 'recipes'> = { tasted: { gte: new Date() }, course: { in: ['main'] }, steps: { exists: true }, vegan: undefined }
   for await (const recipe of cms.iterate('recipes', { filter, body: 'markdown' })) typeOf(recipe).is<Item<Site, 'recipes', 'markdown'>>(true)`,
  `const route = await cms.route('/', { fields: ['title', 'minutes'], include: ['story'] })
   if (route && !('redirect' in route) && route.item) {
     typeOf(route.item.collection).is<'posts' | 'pages' | 'recipes'>(true)
     if (route.item.collection === 'recipes') typeOf(route.item.minutes).is<number>(true)
     if (route.item.collection === 'posts') typeOf(route.item).is<{ collection: 'posts'; title: string }>(true)
   }`,
  `typeOf((await cms.search('a', { collection: 'posts' })).items[0]!.url).is<string>(true)
   typeOf((await cms.search('a')).items[0]!.url).is<string | null>(true)`,
  `const post: PostsItem | null = await createClient({ url: '/', fetch }).get('posts', 'a', {
     init: { signal: AbortSignal.timeout(1), cache: 'force-cache', next: { revalidate: 60 } } })`,
]

const WRONG = [
  [`${recipes('{}')}.titel`, /^Property 'titel' does not exist.*Did you mean 'title'/],
  [`cms.list('recipe')`, /^Argument of type '"recipe"' is not assignable.*"recipes"/],
  [`createClient({ url: '/' }).list('recipes')`, /^Argument of type '"recipes"' is not assignable/],
  [
    recipes('{ filter: { minuts: 3 } }'),
    /'minuts' does not exist.*Did you mean to write 'minutes'/,
  ],
  [recipes("{ filter: { 'steps.txt': 'a' } }"), /''steps.txt'' does not exist/],
  [recipes("{ filter: { 'photo.src': 'a' } }"), /''photo.src'' does not exist/],
  [recipes("{ filter: { _cost: '3' } }"), /'_cost' does not exist/],
  [
    recipes("{ filter: { course: 'desert' } }"),
    /^Type '"desert"' is not.*Did you mean '"dessert"'/,
  ],
  [recipes("{ filter: { course: { in: ['soup'] } } }"), /^Type '"soup"' is not assignable/],
  [recipes("{ filter: { minutes: { gt: '3' } } }"), /'string' is not assignable to type 'number'/],
  [recipes('{ filter: { minutes: { above: 3 } } }'), /'above' does not exist/],
  [recipes("{ filter: { tasted: { contains: '2024' } } }"), /'contains' does not exist/],
  [recipes("{ filter: { steps: 'Boil' } }"), /^Type 'string' has no properties in common/],
  [recipes("{ sort: '-minuts' }"), /^Type '"-minuts"' is not.*Did you mean '"-minutes"'/],
  [recipes("{ sort: ['steps'] }"), /^Type '"steps"' is not assignable/],
  [recipes("{ fields: ['title', 'minuts'] }"), /^Type '"minuts"' is not.*Did you mean '"minutes"'/],
  [recipes("{ fields: ['story.title'] }"), /^Type '"story.title"' is not assignable/],
  [recipes("{ fields: ['html'], body: 'markdown' }"), /^Type '"html"' is not assignable/],
  [recipes("{ include: ['photo'] }"), /^Type '"photo"' is not assignable.*"story"/],
  [recipes("{ body: 'text' }"), /^Type '"text"' is not assignable/],
  [recipes('{ limt: 1 }'), /'limt' does not exist.*Did you mean to write 'limit'/],
  [
    `${recipes("{ fields: ['title'] }")}.minutes`,
    /^Property 'minutes' does not exist on type '{ title: string; }'/,
  ],
  [`${recipes('{}')}.html`, /^Property 'html' does not exist/],
  [`${recipes('{}')}.tipsHtml`, /^Property 'tipsHtml' does not exist/],
  [`${soup("{ body: 'markdown' }")}.html`, /^Property 'html' does not exist/],
  [`${soup('{}')}.story!.title`, /^Property 'title' does not exist on type 'string'/],
  [`${soup('{}')}._cost`, /^Property '_cost' does not exist/],
  [`(await cms.get('posts', 'a')).title`, /^Object is possibly 'null'/],
  [
    `const route = await cms.route('/'); if (route && 'item' in route) route.item?.minutes`,
    /^Property 'minutes' does not exist/,
  ],
]

/** What the server answers to these must fit their types: no key missing, and none unknown. */
const CALLS = [
  ['list', 'posts'],
  ['list', 'pages', { body: 'markdown' }],
  ['list', 'recipes', { body: 'html', include: ['story', 'steps.see'] }],
  ['list', 'team-members', { body: 'html', include: ['mentor'] }],
  ['get', 'posts', 'owls', { include: ['relatedPosts'] }],
  ['get', 'team-members', 'lead', { body: 'none' }],
  ...[
    { fields: [] },
    { fields: ['title', 'photo.src', 'steps.text'] },
    { fields: ['title'], body: 'html' },
    { fields: ['headings'], body: 'html' },
    { fields: ['title'], body: 'markdown', include: ['story'] },
    { fields: ['content', 'html', 'tipsHtml'] },
    { fields: ['steps'], include: ['steps.see'] },
    { fields: ['story.title'], include: ['story', 'steps.see'] },
  ].map((query) => ['get', 'recipes', 'soup', query]),
  ...['/', '/guide', '/guide/coast', '/recipes/pie', '/tag/birds', '/shore'].map((path) => [
    'route',
    path,
  ]),
  ['route', '/recipes/soup', { fields: ['minutes'] }],
  ['search', 'owls'],
  ['terms', 'tags'],
  ['tree'],
  ['site'],
]

/** Collections whose names and words would each break careless code. */
function awkwardSource() {
  const words = [
    ...[
      "it's",
      '"',
      '\\',
      '*/',
      '/*',
      '**//',
      '`${a}`',
      'a\nb\r\u2028c',
      '\ud800',
      '\u202e',
      '\0',
      '料理',
      '',
    ],
    ...['@ts-expect-error', 'a\n@ts-expect-error'],
    ...fc.sample(fc.string({ unit: 'binary' }), { seed: 11, numRuns: 40 }),
  ]
  const described = words.map((word, n) => [
    `f${n}`,
    { type: 'text', label: word, description: word },
  ])
  const named = ['new', 'class', 'readonly', 'a-b', '名前', 'toString'].map((name) => [
    name,
    { type: 'date' },
  ])
  const fields = {
    ...Object.fromEntries([...described, ...named]),
    choice: { type: 'select', options: words, required: true },
    hollow: { type: 'object', fields: { _only: { type: 'text' } } },
    gallery: { type: 'text' },
  }
  const names = [
    'a-b',
    'a_b',
    'a--b',
    'ab',
    'a-b-item2',
    'date',
    'media',
    'omit',
    'common-fields',
    'class',
  ]
  const collections = names.map((name, n) => ({
    ...POSTS,
    name,
    label: words[n],
    fields: n ? {} : fields,
  }))
  return `${siteTypesSource([POSTS, ...collections])}
    import { createClient } from 'aerie-cms/client'
    const cms = createClient<Site>({ url: '/' })
    const choices: Site['a-b']['item']['choice'][] = ${JSON.stringify(words)}
    await cms.list('a-b', { filter: { 名前: new Date(), gallery: 'text' }, fields: ['a-b', 'hollow'] })
    ${names.map((name) => `;(await cms.get('${name}', ''))!.collection satisfies '${name}'`).join('\n')}`
}

const filesIn = (folder, ending) =>
  readdirSync(join(PACKAGE_ROOT, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`)
const read = (path) => readFileSync(join(PACKAGE_ROOT, path), 'utf8')

t.test('what the compiler makes of the client', async (t) => {
  const site = await openClientSite(t)
  const answered = await Promise.all(
    CALLS.map(async ([method, ...args]) => {
      const call = `cms.${method}(${JSON.stringify(args).slice(1, -1)})`
      const answer = JSON.stringify(await site.client[method](...args))
      return `const asked = await ${call}\nconst sent: NonNullable<typeof asked> = ${answer}`
    }),
  )
  const snippets = [...RIGHT, ...WRONG.map(([code]) => code), ...answered]
  const fileOf = (code) => `test/client/snippet-${snippets.indexOf(code)}.ts`
  const [example, declarations] = [
    filesIn('examples/frontend', '.ts'),
    filesIn('dist/client', '.d.ts'),
  ]
  const { errorsIn, foreignNamesIn } = compile({
    'test/client/site.ts': siteTypesSource(site.app.documents.collections.all),
    'test/client/awkward.ts': awkwardSource(),
    'test/client/for-node.ts': 'export type Bytes = Buffer',
    'examples/frontend/misspelt.ts': read('examples/frontend/listings.ts').replace(
      'post.excerpt',
      'post.exerpt',
    ),
    ...Object.fromEntries(snippets.map((code) => [fileOf(code), `${PRELUDE};${code}`])),
    ...Object.fromEntries([...example, ...declarations].map((path) => [path, read(path)])),
  })

  await t.test('accepts what is right, and gives it the exact type', async (t) => {
    for (const code of RIGHT) t.strictSame(errorsIn(fileOf(code)), [], code)
  })

  await t.test('refuses each mistake, for its own reason', async (t) => {
    for (const [code, reason] of WRONG) {
      const errors = errorsIn(fileOf(code))
      t.match({ count: errors.length, first: errors[0] }, { count: 1, first: reason }, code)
    }
  })

  await t.test('the types are true to what the server sends', async (t) => {
    for (const code of answered) t.strictSame(errorsIn(fileOf(code)), [], code.split('\n', 1)[0])
  })

  await t.test('any name, label or option gives valid code', async (t) => {
    t.strictSame(errorsIn('test/client/awkward.ts'), [])
  })

  await t.test('the example compiles, but not with a misspelt field', async (t) => {
    for (const path of example) t.strictSame(errorsIn(path), [], path)
    t.match(errorsIn('examples/frontend/misspelt.ts'), [
      /'exerpt' does not.*Did you mean 'excerpt'/,
    ])
  })

  await t.test("the published types need nothing but TypeScript's own", async (t) => {
    for (const path of declarations)
      t.strictSame([...errorsIn(path), ...foreignNamesIn(path)], [], path)
    t.strictSame(foreignNamesIn('test/client/for-node.ts'), ['Buffer'], 'which would be noticed')
  })
})
