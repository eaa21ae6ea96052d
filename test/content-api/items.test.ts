import t from 'tap'
import { content, filesIn } from '../support/documents.js'
import { openSite, VISITOR } from '../support/site.js'

const files = {
  ...filesIn('posts', {
    owls: {
      createdAt: '2024-01-02T03:04:05+01:00',
      category: 'birds, night',
      featuredImage: { id: 'a', url: '/images/an owl.png', alt: 'An owl', _paid: 50 },
      content: 'Not the body',
      gallery: ['https://example.com/a.png'],
      relatedPosts: ['secret', 'hawks', 'gone'],
      _note: 'For editors',
      body: `## Calls {#calls}\n\n${'word '.repeat(450)}`,
    },
    hawks: { _note: 'For editors' },
    secret: { status: 'draft' },
  }),
  'settings.json': JSON.stringify({ siteTitle: 'Birds', postsPerPage: '6', apiKey: 'secret' }),
}

t.test('an item is flat, and has no private keys', async (t) => {
  const site = await openSite(t, { files })
  const { html, ...item } = await content(site, 'posts/owls')
  t.match(html, /^<h2 id="calls">Calls<\/h2>/)
  t.strictSame(item, {
    id: 'owls',
    collection: 'posts',
    slug: 'owls',
    url: '/post/owls',
    title: 'owls',
    status: 'published',
    createdAt: '2024-01-02T02:04:05.000Z',
    publishDate: '2024-01-02T02:04:05.000Z',
    category: 'birds',
    categories: ['birds', 'night'],
    tags: [],
    readingTime: 3,
    featuredImage: {
      id: 'a',
      url: '/images/an owl.png',
      alt: 'An owl',
      src: 'http://localhost:80/content/uploads/images/an%20owl.png',
    },
    gallery: [{ url: 'https://example.com/a.png', src: 'https://example.com/a.png' }],
    relatedPosts: ['secret', 'hawks', 'gone'],
    headings: [{ depth: 2, id: 'calls', text: 'Calls' }],
  })
})

t.test('fields, body and include shape an item', async (t) => {
  const site = await openSite(t, { files })
  const shapes = {
    'fields=title,slug,_note': { title: 'hawks', slug: 'hawks' },
    'fields=title,content': { title: 'hawks', content: 'Text.' },
    'fields=title&body=markdown': { title: 'hawks', content: 'Text.' },
    'fields=html&body=html': { html: '<p>Text.</p>\n' },
    'fields=title,html&body=none': { title: 'hawks' },
  }
  for (const [query, wanted] of Object.entries(shapes)) {
    t.strictSame(await content(site, `posts/hawks?${query}`), wanted, query)
  }
  const [listed] = await content(site, 'posts?filter[slug]=hawks')
  t.notOk('html' in listed || 'content' in listed, 'a list has no bodies unless asked')

  const { relatedPosts } = await content(site, 'posts/owls?include=relatedPosts')
  t.strictSame(relatedPosts, [listed], 'only public items are included')
  t.strictSame(await content(site, 'posts/owls?include=relatedPosts&fields=relatedPosts.url'), {
    relatedPosts: [{ url: '/post/hawks' }],
  })
})

const refusals = [
  ['recipes', 404, 'recipes'],
  ['recipes/soup', 404, 'recipes'],
  ['search?q=a&collection=recipes', 404, 'recipes'],
  ['posts/secret', 404, 'Post not found'],
  ['posts/owls/more', 404, 'Endpoint not found'],
  ['posts?limt=5', 400, 'limt'],
  ['posts/owls?filter[a]=1', 400, 'filter[a]'],
  ['tree?limit=1', 400, 'limit'],
  ['posts?limit=101', 400, '100'],
  ['posts?limit=0', 400, 'limit'],
  ['posts?limit=1&limit=2', 400, 'limit'],
  ['posts?page=1.5', 400, 'page'],
  ['posts?cursor=nonsense', 400, 'cursor'],
  ['posts?filter[price][near]=3', 400, 'near'],
  ['posts?filter[a][eq][b]=3', 400, 'filter[a][eq][b]'],
  ['posts?filter[_note][contains]=F', 400, '_note'],
  ['posts?filter[content][contains]=a', 400, 'search'],
  ['posts?sort=-_note', 400, '_note'],
  ['posts?filter[publishDate][gt]=soon', 400, 'soon'],
  ['posts?filter[a][exists]=maybe', 400, 'true or false'],
  [`posts?${'filter[a]=1&'.repeat(21)}`, 400, '20'],
  ['posts?body=pdf', 400, 'body'],
  ['posts?include=author', 400, 'author'],
  [`search?q=${'a'.repeat(257)}`, 400, '256'],
  ['route', 400, 'path'],
]

t.test('a mistake is refused by name', async (t) => {
  const site = await openSite(t, { files })
  for (const [path, status, named] of refusals) {
    const response = await site.visit(`/api/content/${path}`)
    t.equal(response.statusCode, status, path)
    t.match(response.json(), { success: false, error: named, code: /^AERIE_/ })
    t.equal(response.headers['access-control-allow-origin'], '*')
  }
})

t.test('a former slug answers 301, unless another document has taken it', async (t) => {
  const site = await openSite(t, { files })
  for (const slug of ['kites', 'fälke']) await site.put('/api/posts/hawks', { metadata: { slug } })
  for (const former of ['hawks', 'kites']) {
    const response = await site.visit(`/api/content/posts/${former}?fields=id`)
    t.equal(response.statusCode, 301)
    t.equal(response.headers.location, '/api/content/posts/f%C3%A4lke?fields=id')
  }
  await site.post('/api/posts', { metadata: { title: 'New', slug: 'hawks', status: 'published' } })
  t.equal((await content(site, 'posts/hawks')).title, 'New')

  await site.put('/api/posts/hawks', { metadata: { status: 'draft' } })
  t.equal((await site.visit('/api/content/posts/kites')).statusCode, 404, 'a draft tells nothing')
})

t.test('the site route has allowed settings and the menu as a tree', async (t) => {
  const site = await openSite(t, { files })
  const item = (id, parent) => ({ id, title: id, url: `/${id}`, parent })
  await site.put('/api/menu', [item('a', null), item('b', 'a'), item('x', 'y'), item('y', 'x')])
  const { settings, menu } = await content(site, 'site')
  t.strictSame(settings, { siteTitle: 'Birds', postsPerPage: 6 })
  const outline = (nodes) => nodes.map(({ id, children }) => [id, ...outline(children)])
  t.strictSame(outline(menu), [['a', ['b']], ['x'], ['y']])
})

t.test('CORS is open for the content API alone', async (t) => {
  const site = await openSite(t, { files })
  const headers = { origin: 'https://app.example', 'access-control-request-method': 'GET' }
  const preflight = (url) => site.request('OPTIONS', url, undefined, { ...VISITOR, headers })
  t.has(await preflight('/api/content/posts'), { statusCode: 204 })
  for (const response of [
    await preflight('/api/posts'),
    await site.get('/api/posts', { headers }),
  ]) {
    t.equal(response.headers['access-control-allow-origin'], undefined)
  }
})

t.test('the operator can close the content API, cached answers too', async (t) => {
  const site = await openSite(t, { files, config: { contentApi: 'token' } })
  t.equal((await site.get('/api/content/posts')).json().meta.total, 2, 'still without drafts')
  t.equal((await site.visit('/api/content/posts')).statusCode, 401)
})

t.test('under a sub-path, routes and links carry the prefix', async (t) => {
  const site = await openSite(t, { files, config: { publicUrl: 'https://example.com/blog/' } })
  t.equal((await site.visit('/api/content/posts')).statusCode, 404)
  for (const path of ['/blog/post/owls', '/post/owls']) {
    t.has((await site.visit(`/blog/api/content/route?path=${path}`)).json().data.item, {
      url: '/blog/post/owls',
      featuredImage: { src: 'https://example.com/blog/content/uploads/images/an%20owl.png' },
    })
  }
})
