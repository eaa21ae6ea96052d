import t from 'tap'
import { content, filesIn, slugsOf } from '../support/documents.js'
import { openSite } from '../support/site.js'

const files = {
  ...filesIn('custom', {
    guide: { title: 'Guide' },
    places: { title: 'Places', parentPage: 'guide', publishDate: '2025-05-27T09:05' },
    start: { title: 'Start', parentPage: 'guide', publishDate: '2025-05-27T09:00' },
    api: { title: 'API', parentPage: 'guide' },
    woods: { title: 'Woods', parentPage: 'places' },
    coast: { title: 'coast', parentPage: 'places' },
    moor: { title: 'Moor', parentPage: 'places', status: 'draft' },
    other: { title: 'Other' },
  }),
  ...filesIn('pages', { about: { title: 'About' } }),
}

const route = (site, path) => content(site, `route?path=${encodeURIComponent(path)}`)

const TOO_DEEP = 'Custom pages can be nested at most 3 levels deep'
const RESERVED = 'aether api post page rss sitemap sitemap.html sitemap.xml robots.txt content'
const refusals = [
  ...RESERVED.split(' ').map((slug) => ({
    id: 'other',
    metadata: { slug },
    error: 'This slug is reserved',
  })),
  { id: 'other', metadata: { slug: 'rss.xml' }, error: 'This slug is reserved' },
  { id: 'api', metadata: { parentPage: null }, error: 'This slug is reserved' },
  { id: 'about', metadata: { pageType: 'custom', slug: 'admin' }, error: 'This slug is reserved' },
  {
    id: 'other',
    metadata: { parentPage: 'about' },
    error: 'Parent page must be a valid custom page',
  },
  { id: 'other', metadata: { parentPage: 'other' }, error: 'A page cannot be its own parent' },
  {
    id: 'other',
    metadata: { slug: 'x', parentPage: 'other' },
    error: 'A page cannot be its own parent',
  },
  {
    id: 'guide',
    metadata: { parentPage: 'coast' },
    error: 'This would create a circular parent relationship',
  },
  { id: 'other', metadata: { parentPage: 'coast' }, error: TOO_DEEP },
  { id: 'guide', metadata: { parentPage: 'other' }, error: TOO_DEEP },
  { id: 'places', metadata: { slug: 'x', parentPage: 'start' }, error: TOO_DEEP },
  { id: 'other', metadata: { slug: 'about' }, error: 'Another page with this slug already exists' },
]

t.test('the tree refuses', async (t) => {
  const site = await openSite(t, { files })
  for (const { id, metadata, error } of refusals) {
    const response = await site.put(`/api/pages/${id}`, { metadata })
    t.equal(response.json().error, error, `${id}: ${JSON.stringify(metadata)}`)
  }
  for (const [path, text] of Object.entries(files)) t.equal(await site.read(path), text)
})

t.test('one call gives a nested page with its navigation', async (t) => {
  const site = await openSite(t, { files })
  const { item, breadcrumbs, siblingNavigation, children } = await route(site, '/guide/places/')
  t.has(item, { slug: 'places', url: '/guide/places', html: '<p>Text.</p>\n' })
  t.strictSame(breadcrumbs, [
    { title: 'Guide', slug: '/guide', order: 0, active: false },
    { title: 'Places', slug: '/guide/places', order: 1, active: true },
  ])
  t.strictSame(siblingNavigation, {
    siblings: [
      { title: 'API', slug: 'api', url: '/guide/api', active: false, order: 0 },
      { title: 'Start', slug: 'start', url: '/guide/start', active: false, order: 1 },
      { title: 'Places', slug: 'places', url: '/guide/places', active: true, order: 2 },
    ],
    prev: { title: 'Start', slug: 'start', url: '/guide/start', order: 1 },
    next: null,
    parentTitle: 'Guide',
  })
  t.strictSame(
    children.map(({ url }) => url),
    ['/guide/places/coast', '/guide/places/woods'],
  )

  t.has(await route(site, '/guide'), { breadcrumbs: { length: 0 }, siblingNavigation: null })
  t.has(await route(site, '/page/about'), { item: { title: 'About' } })
  t.strictSame(await route(site, '/page/coast'), { redirect: '/guide/places/coast' })
  for (const path of ['/places', '/guide/coast', '/guide/places/moor', '/about', '/page/moor']) {
    t.equal(await route(site, path), undefined, `nothing at ${path}`)
  }
})

t.test('the tree lists public pages in sibling order', async (t) => {
  const site = await openSite(t, { files })
  const outline = (nodes) => nodes.map(({ slug, children }) => [slug, ...outline(children)])
  t.strictSame(outline(await content(site, 'tree')), [
    ['guide', ['api'], ['start'], ['places', ['coast'], ['woods']]],
    ['other'],
  ])
})

t.test('a page is public only while all its ancestors are', async (t) => {
  const site = await openSite(t, { files })
  await site.put('/api/pages/guide', { metadata: { status: 'draft' } })
  t.strictSame(await slugsOf(site, 'pages?sort=slug'), ['about', 'other'])
  t.strictSame(await slugsOf(site, 'search?q=woods'), [])
  await site.put('/api/pages/guide', { metadata: { status: 'published' } })
  t.equal((await content(site, 'pages/woods')).url, '/guide/places/woods')
})

t.test('deleting a parent leaves its children as they are, and reports them', async (t) => {
  const site = await openSite(t, { files })
  await site.delete('/api/pages/places')
  t.equal(await site.read('custom/coast.md'), files['custom/coast.md'])
  t.equal(await content(site, 'pages/coast'), undefined)
  t.match((await site.get('/api/problems')).json().problems[0], {
    file: 'content/data/custom/coast.md',
    line: 4,
    message: /orphaned.*"places"/,
  })
})

t.test('loops, a fourth level and reserved slugs on disk are reported, not served', async (t) => {
  const broken = filesIn('custom', {
    a: { parentPage: 'b' },
    b: { parentPage: 'a' },
    deep: { parentPage: 'coast' },
    rss: {},
  })
  const site = await openSite(t, { files: { ...files, ...broken } })
  const { problems } = (await site.get('/api/problems')).json()
  t.match(
    problems.map(({ message }) => message),
    [/loop/, /loop/, /3 levels/, /reserved/],
  )
  t.strictSame(await slugsOf(site, 'pages?filter[slug][in]=a,b,deep,rss'), [])
})

t.test('old addresses lead to the new ones in one hop, children included', async (t) => {
  const site = await openSite(t, { files })
  await site.put('/api/pages/guide', { metadata: { slug: 'manual' } })
  await site.put('/api/pages/places', { metadata: { slug: 'sites', parentPage: 'other' } })

  for (const path of ['/guide/places/coast', '/manual/places/coast']) {
    t.strictSame(await route(site, path), { redirect: '/other/sites/coast' }, path)
  }
  t.strictSame(await route(site, '/guide'), { redirect: '/manual' })
  t.has((await site.get('/api/pages/moor')).json().data, { parentPage: 'sites' })
  t.notMatch(await site.read('custom/moor.md'), 'aliases', 'a draft never had an address')

  await site.put('/api/pages/guide', { metadata: { slug: 'guide' } })
  t.strictSame((await content(site, 'pages/start')).aliases, ['/manual/start'])
})

t.test('a new page type moves the file and keeps the old address', async (t) => {
  const site = await openSite(t, { files })
  await site.put('/api/pages/other', { metadata: { pageType: 'normal' } })
  t.strictSame(await site.filesIn('pages'), ['about.md', 'other.md'])
  t.strictSame(await route(site, '/other'), { redirect: '/page/other' })
})

t.test('support pages are not served at their own address', async (t) => {
  const site = await openSite(t, { files: filesIn('custom', { homepage: {}, category: {} }) })
  t.strictSame(await route(site, '/homepage'), { redirect: '/' })
  t.has(await route(site, '/'), { item: { slug: 'homepage', url: '/' } })
  t.equal(await route(site, '/category'), undefined)
  t.strictSame(await content(site, 'tree'), [])
})
