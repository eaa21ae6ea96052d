import { join } from 'node:path'
import t from 'tap'
import { openDeclaredSite } from '../collections/support.js'
import { EDITOR, makeSiteFolder, openSite, VISITOR, writeDeep } from '../support/site.js'

const file = (...lines) => `---\n${lines.join('\n')}\n---\nText.\n`
const custom = (slug, parent) => [
  `custom/${slug}.md`,
  file(`id: ${slug}-id`, `title: The ${slug}`, parent ? `parentPage: ${parent}` : ''),
]
const ask = async (site, route, query = {}) =>
  (await site.get(`/api${route}?${new URLSearchParams(query)}`, EDITOR)).json()

t.test('terms are counted with drafts, and searched as people type', async (t) => {
  const site = await openSite(t, {
    files: {
      'posts/a.md': file('date: 2024-01-01', 'tags: [Sea Birds, Café, 100%]', 'category: Notes'),
      'posts/b.md': file('date: 2024-02-01', 'status: draft', 'tags: sea-birds, birds, secret'),
      'pages/c.md': file('tags: [elsewhere]'),
    },
  })
  const names = async (search) =>
    (await ask(site, '/terms/posts/tags', { search })).data.map(({ name }) => name)

  t.strictSame(await ask(site, '/terms/posts/tags', { limit: 1 }), {
    success: true,
    data: [{ name: 'Sea Birds', count: 2 }],
    meta: { total: 5 },
  })
  t.strictSame(await names('BIRD'), ['birds', 'Sea Birds'], 'a beginning wins over more uses')
  t.strictSame(await names('sea b'), ['Sea Birds'])
  t.strictSame(await names('cafe'), ['Café'])
  t.strictSame(await names('%'), ['100%'], 'no character is a wildcard')
  t.strictSame(await names('secr'), ['secret'], 'only a draft has it')
  t.strictSame(await names('elsewhere'), [], 'each collection has its own')
  t.strictSame((await ask(site, '/terms/posts/categories')).data, [{ name: 'Notes', count: 1 }])
})

t.test('refusals', async (t) => {
  const site = await openSite(t)
  const scenarios = [
    ['/terms/posts/tags', 401, VISITOR],
    ['/placement/pages?slug=a', 401, VISITOR],
    ['/placement/pages/parents', 401, VISITOR],
    ['/dates?text=2024', 401, VISITOR],
    ['/terms/none/tags', 404],
    ['/placement/none?slug=a', 404],
    ['/terms/posts/tags?limit=0', 400],
    ['/placement/pages?slug=a&pageType=odd', 400],
    ['/dates', 400],
  ]
  for (const [route, status, as] of scenarios) {
    t.equal((await site.get(`/api${route}`, as)).statusCode, status, route)
  }
})

t.test('a placement names the template that the saved page is then shown with', async (t) => {
  const dir = await makeSiteFolder(t, { files: Object.fromEntries([custom('guide')]) })
  const templates = ['templates/layout', 'templates/page', 'custom/guide', 'custom/guide-faq']
  const theme = join(dir, 'content/themes/default')
  await writeDeep(join(theme, 'theme.json'), '{"title": "Names"}')
  for (const name of [...templates, 'custom/homepage', 'custom/tag']) {
    await writeDeep(join(theme, `${name}.html`), `${name}.html`)
  }
  const site = await openSite(t, { dir })
  const scenarios = [
    [{ slug: 'about', pageType: 'normal' }, '/page/about', 'templates/page.html'],
    [{ slug: 'größe', pageType: 'custom' }, '/gr%C3%B6%C3%9Fe', 'templates/layout.html'],
    [{ slug: 'faq', parentPage: 'guide' }, '/guide/faq', 'custom/guide-faq.html'],
    [{ slug: 'setup', parentPage: 'guide' }, '/guide/setup', 'custom/guide.html'],
    [{ slug: 'homepage', pageType: 'custom' }, '/', 'custom/homepage.html', 'home'],
  ]
  for (const [choices, url, template, lendsTo = null] of scenarios) {
    const { data } = await ask(site, '/placement/pages', choices)
    t.hasStrict(data, { url, template, lendsTo, problem: null }, choices.slug)
    await site.post('/api/pages', { metadata: { ...choices, title: 'A', status: 'published' } })
    t.match((await site.visit(url)).body, template, 'as the site shows it')
  }
  t.hasStrict((await ask(site, '/placement/pages', { slug: 'tag', pageType: 'custom' })).data, {
    template: 'custom/tag.html',
    lendsTo: 'tag',
  })
  const demoted = await ask(site, '/placement/pages', { id: 'guide-id', pageType: 'normal' })
  t.hasStrict(demoted.data, { url: '/page/guide', followers: 2 })
})

t.test('a placement foresees a refusal, and knows collections without pages', async (t) => {
  const declarations = { 'notes.yml': 'label: Notes\n' }
  const files = Object.fromEntries([custom('guide'), ['posts/owls.md', file('id: owls-id')]])
  const site = await openDeclaredSite(t, declarations, { files })
  const problemOf = async (name, query) =>
    (await ask(site, `/placement/${name}`, query)).data.problem

  t.match(await problemOf('posts', { slug: 'owls' }), { field: 'slug', message: /already exists/ })
  t.equal(await problemOf('posts', { slug: 'owls', id: 'owls-id' }), null)
  t.match(await problemOf('posts', { slug: 'a/b' }), { field: 'slug', message: /Use letters/ })
  t.match(await problemOf('pages', { slug: 'api', pageType: 'custom' }), { message: /reserved/ })
  t.match(await problemOf('pages', { slug: 'a', parentPage: 'gone' }), { field: 'parentPage' })
  t.hasStrict((await ask(site, '/placement/notes', { slug: 'a' })).data, {
    url: null,
    template: null,
    problem: null,
  })
})

t.test('parents are those that the tree allows', async (t) => {
  const pages = [['a'], ['b', 'a'], ['c', 'b'], ['x'], ['y', 'x'], ['lost', 'gone'], ['tag']]
  const files = Object.fromEntries(pages.map((page) => custom(...page)))
  const site = await openSite(t, { files: { ...files, 'pages/plain.md': file('title: Plain') } })
  const parentsOf = async (query) =>
    (await ask(site, '/placement/pages/parents', query)).data.map(({ url }) => url)

  t.strictSame(await parentsOf({}), ['/a', '/a/b', '/x', '/x/y'], 'of a new page')
  t.strictSame(await parentsOf({ id: 'x-id' }), ['/a'], 'its child needs a level too')
  t.strictSame(await parentsOf({ id: 'a-id' }), [], 'three levels cannot move down')
  t.strictSame(await parentsOf({ id: 'y-id' }), ['/a', '/a/b', '/x'])
  t.strictSame(await parentsOf({ search: 'THE Y' }), ['/x/y'])
  t.hasStrict(await ask(site, '/placement/pages/parents', { limit: 1 }), {
    data: [{ id: 'a-id', title: 'The a', slug: 'a', url: '/a' }],
    meta: { total: 4 },
  })
})

t.test("a date is read as a file's would be, in the site's zone", async (t) => {
  const site = await openSite(t, { files: { 'settings.json': '{"timezone": "Asia/Tokyo"}' } })
  t.strictSame((await ask(site, '/dates', { text: 'April 25th, 2024 9:30 PM' })).data, {
    time: '2024-04-25T12:30:00.000Z',
    problem: null,
  })
  const { data } = await ask(site, '/dates', { text: '03/04/2024' })
  t.equal(data.time, null)
  t.match(data.problem, 'more than one way')
})
