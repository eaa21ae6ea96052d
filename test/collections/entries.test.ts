import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { build } from '../export/support.js'
import { png } from '../media/pictures.js'
import { content, filesIn, pick, slugsOf } from '../support/documents.js'
import { PRINT_VARIABLES, variablesAt } from '../support/theme.js'
import { openDeclaredSite, RECIPES } from './support.js'

const API = '/api/collections/recipes'
const files = {
  'settings.json': '{"timezone": "Europe/Lisbon", "activeTheme": "test"}',
  ...filesIn('posts', {
    harvest: { id: '17' },
    secret: { status: 'draft', title: 'Hidden words' },
  }),
  ...filesIn('cooks', { ada: { id: '17' } }),
  ...filesIn('custom', { recipes: {} }),
  ...filesIn('recipes', {
    soup: {
      minutes: 20,
      story: 17,
      tasted: '2024-07-01T00:30',
      tips: 'Add **lovage**.',
      _cost: 'truffle',
    },
    stew: {
      minutes: 120,
      story: 'secret',
      course: '',
      photo: '',
      tasted: '2024-06-30T23:45:00Z',
      vegan: true,
    },
    tart: { minutes: 9, course: 'dessert', steps: [{ text: 'Bake', see: 'soup' }] },
    odd: { minutes: 'a while', status: 'draft' },
  }),
}
const beside = {
  'themes/test/theme.json': '{"title": "Test"}',
  'themes/test/templates/layout.html': 'layout {{metadata.title}}',
  'themes/test/templates/recipes.html': PRINT_VARIABLES,
}
const declarations = {
  'recipes.yml': RECIPES,
  'cooks.yml': "fields:\n  motto: { type: text, pattern: '^(a+)+$' }",
}
const site = await openDeclaredSite(t, declarations, { files, beside })
const create = (metadata, api = API) =>
  site.post(api, { metadata: { title: 'New', slug: 'new', minutes: 5, ...metadata } })

t.test('a write that breaks a rule is refused by field, and stores nothing', async (t) => {
  const rows = [
    [{ minutes: null }, 'minutes', 'is required'],
    [{ minutes: '5' }, 'minutes', 'must be a number'],
    [{ minutes: 0 }, 'minutes', 'must be at least 1'],
    [{ course: 'snack' }, 'course', 'must be one of starter, main, dessert'],
    [{ story: 'soup' }, 'story', 'points at "soup", which is not in posts'],
    [{ code: 'ab1' }, 'code', 'must match the pattern ^[A-Z]{2}\\d+$'],
    [{ code: 'AB12345' }, 'code', 'must have at most 6 characters'],
    [{ vegan: 'yes' }, 'vegan', 'must be true or false'],
    [{ tasted: 'soon' }, 'tasted', 'must be a date such as 2025-05-27 or 2025-05-27T09:30'],
    [{ tasted: '2019-12-31' }, 'tasted', 'must not be before 2020-01-01'],
    [{ photo: 3 }, 'photo', "must be a file's id or URL, or an object with one"],
    [{ steps: 'Stir' }, 'steps', 'must be a list'],
    [{ steps: [{ text: 'a' }, { text: ' ' }] }, 'steps.1.text', 'is required'],
    [{ steps: Array(4).fill({ text: 'a' }) }, 'steps', 'must have at most 3 items'],
  ]
  for (const [metadata, field, message] of rows) {
    const response = await create(metadata)
    t.strictSame([response.statusCode, response.json().details], [400, [{ field, message }]])
  }
  const endless = await create({ motto: `${'a'.repeat(60)}!` }, '/api/collections/cooks')
  t.equal(endless.statusCode, 400, 'a pattern cannot hang the server')
  t.strictSame(await site.filesIn('recipes'), ['odd.md', 'soup.md', 'stew.md', 'tart.md'])
  t.equal((await site.put(`${API}/soup`, { metadata: { minutes: null } })).statusCode, 400)
  t.match((await create({}, '/api/collections/nothing')).json(), {
    code: 'AERIE_UNKNOWN_COLLECTION',
  })
})

t.test(
  'a file that breaks a rule is warned about, and its other fields can be saved',
  async (t) => {
    t.match(await site.problems(), [
      { file: 'content/data/recipes/odd.md', line: 4, level: 'warning' },
    ])
    const response = await site.put(`${API}/odd`, {
      metadata: { vegan: false, minutes: 'a while' },
    })
    t.match(response.json().data, { vegan: false, minutes: 'a while', type: 'recipes' })
  },
)

t.test('the content API filters, sorts, searches and includes by the declaration', async (t) => {
  t.strictSame(await slugsOf(site, 'recipes?sort=minutes'), ['tart', 'soup', 'stew'])
  t.strictSame(await slugsOf(site, 'recipes?filter[minutes][gte]=20'), ['soup', 'stew'])
  t.strictSame(await slugsOf(site, 'recipes?filter[course]=main&filter[vegan]=true'), ['stew'])
  t.strictSame(
    await slugsOf(site, 'recipes?sort=tasted&limit=2'),
    ['soup', 'stew'],
    'by the instant',
  )
  t.strictSame(await slugsOf(site, 'recipes?filter[tasted][gt]=2024-07-01T00:40'), ['stew'])
  t.match(await content(site, 'search?q=lovage'), [
    { collection: 'recipes', snippet: /<mark>lovage/ },
  ])
  t.strictSame(await content(site, 'search?q=truffle'), [], 'a private field is not searched')

  const soup = await content(site, 'recipes/soup?include=story')
  t.strictSame(pick(soup, ['url', 'tasted', 'tipsHtml', '_cost']), {
    url: '/recipes/soup',
    tasted: '2024-06-30T23:30:00.000Z',
    tipsHtml: '<p>Add <strong>lovage</strong>.</p>\n',
    _cost: undefined,
  })
  t.match(soup.story, { slug: 'harvest', url: '/post/harvest' }, 'though a cook has that id too')
  t.equal((await content(site, 'recipes/stew?include=story')).story, null, 'a draft stays hidden')
  t.match(await content(site, 'recipes/tart?include=steps.see'), {
    steps: [{ see: { minutes: 20 } }],
  })
  t.match(await content(site, 'recipes/tart?include=steps.see&fields=steps'), {
    steps: [{ text: 'Bake' }],
  })
  t.strictSame(await content(site, 'recipes/stew?fields=course,photo'), {
    course: 'main',
    photo: null,
  })
  t.equal((await site.visit('/api/content/recipes?include=minutes')).statusCode, 400)
  t.match(await content(site, 'route?path=/recipes/soup'), { template: 'templates/recipes.html' })
})

t.test('entries are pages of the site and of its export', async (t) => {
  const variables = await variablesAt(site, '/recipes/soup')
  t.match(variables, { fileType: 'recipes', metadata: { minutes: 20 }, content: /<p>Text/ })
  t.match(variables.aerieFields, { story: { url: '/post/harvest' }, tipsHtml: /<strong>/ })
  t.strictSame(
    variables.aerieEntries.recipes.map(({ url }) => url),
    ['/recipes/soup', '/recipes/stew', '/recipes/tart'],
  )
  t.notMatch((await site.visit('/recipes/stew')).body, /Hidden words/)
  t.match((await site.visit('/sitemap.xml')).body, '/recipes/tart</loc>')

  const exported = (path) => readFile(join(site.dir, '_site', path), 'utf8')
  await build(site.dir)
  t.equal(JSON.parse(await exported('recipes/soup/index.html')).metadata.course, 'main')
  await t.rejects(exported('recipes/odd/index.html'))
  await site.restart(() =>
    site.declare('recipes.yml', RECIPES.replace('default: main', 'default: starter')),
  )
  await build(site.dir)
  t.equal(JSON.parse(await exported('recipes/soup/index.html')).metadata.course, 'starter')
})

t.test('an entry has the life of a post', async (t) => {
  const heard = []
  for (const name of ['entry_created', 'entry_updated', 'entry_deleted']) {
    site.app.hooks.addAction(name, (_subject, collection) => heard.push(`${name} ${collection}`))
  }
  const { id } = (await create({ status: 'published' })).json()
  t.match(await site.read('recipes/new.md'), /\nminutes: 5\ncourse: "starter"\n/)
  t.equal((await create({})).json().error, 'A recipe with this slug already exists')
  t.match((await site.get(`${API}?search=new`)).json(), {
    data: [{ fileName: 'new.md' }],
    meta: { total: 1 },
  })
  t.equal((await site.get(`/api/posts/${id}`)).statusCode, 404)

  await site.put(`${API}/${id}`, { metadata: { slug: 'newer' } })
  t.equal((await site.visit('/recipes/new')).headers.location, '/recipes/newer')
  t.equal((await site.get(`${API}/${id}/revisions`)).json().data.length, 2)
  await site.post('/api/bulk/recipes', { action: 'draft', ids: [id] })
  t.equal((await site.visit('/recipes/newer')).statusCode, 404)
  await site.delete(`${API}/${id}`)
  t.strictSame(heard, ['entry_created recipes', 'entry_updated recipes', 'entry_deleted recipes'])
})

t.test('a collection without a url has no pages, and still keeps former slugs', async (t) => {
  const ada = await content(site, 'cooks/ada')
  t.equal(ada.url, null)
  t.equal((await site.visit('/cooks/ada')).statusCode, 404)
  await site.put(`/api/collections/cooks/${ada.id}`, { metadata: { slug: 'ada-b' } })
  t.equal((await site.visit('/api/content/cooks/ada')).headers.location, '/api/content/cooks/ada-b')
})

t.test('a page and an entry cannot take one address', async (t) => {
  const page = { title: 'Soup', slug: 'soup', parentPage: 'recipes' }
  t.equal((await site.post('/api/pages', { metadata: page })).statusCode, 409)
  await site.restart(() => site.write('custom/soup.md', '---\nparentPage: recipes\n---\n# Page'))
  t.equal((await site.visit('/recipes/soup')).body, 'layout Page')
  t.match((await site.problems()).at(-1), { file: /recipes\/soup.md/, message: /also that of/ })
})

t.test('declared media fields are served, found, reworded and cleaned', async (t) => {
  const { id, url } = await site.add('tart.png', await png())
  const steps = [{ text: 'Look', picture: { id, url, alt: 'Old' } }]
  await site.put(`${API}/tart`, { metadata: { photo: id, steps } })
  const src = `http://localhost:80/content/uploads${url}`
  t.match(await content(site, 'recipes/tart'), { photo: { src }, steps: [{ picture: { src } }] })
  t.match((await site.get(`/api/media/${id}/references`)).json().references, [
    { id: 'tart', type: 'recipes', referenceType: 'embedded' },
  ])

  await site.post(`/api/media/${id}/propagate-metadata`, { newAlt: 'New' })
  t.equal((await content(site, 'recipes/tart')).steps[0].picture.alt, 'New')
  await site.delete(`/api/media/${id}?clean=true`)
  t.notMatch(await site.read('recipes/tart.md'), id)
})
