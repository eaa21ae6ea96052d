import { once } from 'node:events'
import { createServer } from 'node:http'
import fc from 'fast-check'
import t from 'tap'
import { AerieError, createClient } from '../../client/index.js'
import { document, FILES, openClientSite } from './support.js'

const slugsOf = ({ items }) => items.map(({ slug }) => slug)

async function all(items) {
  const found = []
  for await (const item of items) found.push(item)
  return found
}

/** A `fetch` that notes what it was asked for. */
function recorder() {
  const calls = []
  const send = (url, init) => (calls.push({ url, ...init }), fetch(url, init))
  return { calls, send }
}

t.test('every route of the content API', async (t) => {
  const { client } = await openClientSite(t)

  const first = await client.list('posts', { limit: 2, fields: ['slug'] })
  t.match(first, { total: 3, page: 1, pageCount: 2, limit: 2 })
  t.strictSame(first.items, [{ slug: 'owls' }, { slug: 'hawks' }])
  t.strictSame(slugsOf(await client.list('posts', { cursor: first.nextCursor })), ['bare'])
  t.strictSame(slugsOf(await client.list('recipes', { sort: ['-minutes', 'title'] })), [
    'pie',
    'soup',
  ])

  t.match(await client.get('posts', 'owls'), { title: 'Owls', headings: [{ id: 'barn-owls' }] })
  t.match(await client.get('posts', 'old-owls'), { slug: 'owls' }, 'a former slug')
  t.equal(await client.get('posts', 'plan'), null)

  t.match(await client.route('/guide/coast'), {
    breadcrumbs: [{ slug: '/guide' }, { active: true }],
  })
  t.strictSame((await client.route('/guide', { fields: ['title'] })).item, {
    title: 'Guide',
    collection: 'pages',
  })
  t.strictSame(await client.route('/shore'), { redirect: '/guide/coast' })
  t.equal(await client.route('/nowhere'), null)

  t.match(await client.tree(), [
    { slug: 'guide', children: [{ slug: 'coast' }, { slug: 'hills' }] },
  ])
  t.match(await client.terms('categories'), [{ name: 'Walks', count: 2 }])
  t.strictSame(slugsOf(await client.search('silen', { collection: 'posts' })), ['owls'])
  t.match(await client.site(), { settings: { siteTitle: 'My site' }, menu: [{ url: '/' }] })
})

t.test('iterate fetches as the loop goes, and neither skips nor repeats', async (t) => {
  const names = ['b', 'c', 'd', 'e', 'f']
  const files = Object.fromEntries(names.map((id) => [`posts/${id}.md`, document({ id })]))
  const site = await openClientSite(t, { files })
  const { calls, send } = recorder()
  const client = createClient({ url: site.url, fetch: send })

  const seen = []
  for await (const { slug } of client.iterate('posts', { sort: 'slug', pageSize: 2 })) {
    seen.push(`${slug}${calls.length}`)
    if (slug === 'c') await site.delete('/api/posts/b')
  }
  t.strictSame(seen, ['b1', 'c1', 'd2', 'e2', 'f3'])
  t.strictSame(await all(client.iterate('posts', { filter: { slug: 'z' } })), [])
})

t.test('filters', async (t) => {
  const files = { ...FILES, 'recipes/dash.md': document({ minutes: 1e-7, code: ' a ' }) }
  const { client } = await openClientSite(t, { files })
  const rows = [
    ['posts', { tags: 'birds' }, ['hawks', 'owls']],
    ['posts', { tags: { eq: ['birds', 'night'] } }, ['owls']],
    ['posts', { slug: { ne: ['bare', 'owls'] } }, ['hawks']],
    ['posts', { slug: { in: ['bare', 'owls'] } }, ['bare', 'owls']],
    ['posts', { slug: { in: [] } }, []],
    ['posts', { title: { in: ['Hawks, kites & more'] } }, ['hawks']],
    ['posts', { title: { in: ['Owls', 'Hawks, kites & more'] } }, ['hawks', 'owls']],
    ['posts', { title: { in: [' Owls', '', 'Hawks'] } }, []],
    ['posts', { title: { in: ['Hawks, kites & more'], eq: 'Owls' } }, []],
    ['posts', { title: { contains: ', KITES &', eq: undefined }, tags: undefined }, ['hawks']],
    ['posts', { publishDate: { gt: new Date('2024-02-01T10:00:00Z') } }, ['owls']],
    ['posts', { publishDate: new Date('2024-02-01T10:00:00Z') }, ['hawks']],
    ['posts', { featuredImage: { exists: false } }, ['bare', 'hawks']],
    ['recipes', { minutes: { gte: 20, lt: 50 } }, ['soup']],
    ['recipes', { minutes: 1e-7 }, ['dash']],
    ['recipes', { minutes: { lt: 1e21 } }, ['dash', 'pie', 'soup']],
    ['recipes', { vegan: true, 'steps.text': 'Boil' }, ['soup']],
    ['recipes', { tasted: { lte: new Date('2024-05-06') } }, ['soup']],
    ['recipes', { code: { in: [' a '] } }, ['dash']],
  ]
  for (const [collection, filter, slugs] of rows) {
    const page = await client.list(collection, { filter, sort: 'slug' })
    t.strictSame(slugsOf(page), slugs, JSON.stringify(filter))
  }

  const refused = [
    [
      { publishDate: { gt: new Date('never') } },
      /filter\[publishDate\]\[gt\] must be .* valid Date/,
    ],
    [{ readingTime: NaN }, /filter\[readingTime\] must be/],
    [{ author: null }, /filter\[author\] cannot be null/],
    [{ tags: ['a', 'b'] }, /filter\[tags\] is a list/],
    [{ 'title][ne': 'Owls' }, /holds a bracket/],
  ]
  for (const [filter, message] of refused) {
    await t.rejects(client.list('posts', { filter }), { name: 'TypeError', message })
  }
})

t.test("a visitor's text stays text", async (t) => {
  const awkward = ['a?body=none', 'a#b', '50%', 'a b+c&d=e', '%2e%2e', 'ふくろう']
  const odd = awkward.map((slug, n) => [`posts/odd-${n}.md`, document({ slug, author: slug })])
  const { client } = await openClientSite(t, { files: { ...FILES, ...Object.fromEntries(odd) } })
  for (const slug of awkward) {
    t.equal((await client.get('posts', slug)).slug, slug)
    t.strictSame(slugsOf(await client.list('posts', { filter: { author: slug } })), [slug])
  }

  const strays = ['', '.', '..', '../site', '..\\site', 'owls/', 'owls?', 'owls#', '\ud800', '\0']
  const long = ['a'.repeat(1024), 'a'.repeat(1025), 'ふ'.repeat(1024)]
  const random = fc.sample(fc.string({ unit: 'binary', minLength: 1 }), { seed: 7, numRuns: 30 })
  for (const text of [...strays, ...long, ...random]) {
    t.equal(await client.get('posts', text), null, JSON.stringify(text.slice(0, 20)))
  }
  t.equal(await client.route('/nowhere&path=/guide'), null)
  t.strictSame(slugsOf(await client.search('owls&collection=#')), [])
  await t.rejects(client.list('../health'), { message: '"../health" cannot name a collection.' })
})

t.test('a refusal is an AerieError, and only a missing document is null', async (t) => {
  const { client, url } = await openClientSite(t)
  const error = await client.list('posts', { limit: 1000 }).catch((error) => error)
  t.ok(error instanceof AerieError)
  t.match(error, { status: 400, code: 'AERIE_INVALID_QUERY', details: [{ field: 'limit' }] })
  await t.rejects(client.list('posts', { limt: 1 }), { message: /"limt" is not known/ })
  await t.rejects(client.get('post', 'owls'), { status: 404, code: 'AERIE_UNKNOWN_COLLECTION' })
  await t.rejects(client.route('/', { preview: 'old' }), { code: 'AERIE_PREVIEW_GONE' })

  const astray = createClient({ url: `${url}/elsewhere`, preview: 'a-secret' })
  const lost = await astray.get('posts', 'owls').catch((error) => error)
  t.match(lost, { status: 404, code: 'AERIE_UNEXPECTED_ANSWER', message: /elsewhere\/api/ })
  t.notMatch(lost.message, /a-secret/)

  for (const wrong of [undefined, '', 'localhost:8080', 'https://', `${url}/?a=b`]) {
    t.throws(() => createClient({ url: wrong }), /must be that of a site/)
  }
})

t.test("a proxy's answer is not taken for Aerie's", async (t) => {
  let [status, body] = [200, '']
  const proxy = createServer((_, response) => response.writeHead(status).end(body))
  await once(proxy.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => proxy.close().closeAllConnections())
  const client = createClient({ url: `http://127.0.0.1:${proxy.address().port}` })

  const rows = [
    [502, '<h1>Bad gateway</h1>'],
    [200, 'null'],
    [200, '{"success":true}'],
    [404, '{}'],
  ]
  for ([status, body] of rows) {
    await t.rejects(client.route('/'), { status, code: 'AERIE_UNEXPECTED_ANSWER' })
  }
})

t.test('a sub-path and a token, which a former slug keeps', async (t) => {
  const config = { publicUrl: 'https://example.com/blog', contentApi: 'token' }
  const site = await openClientSite(t, { config })
  const { token } = await site.app.tokens.create({ name: 'frontend', scopes: ['content:public'] })
  const url = new URL(`${site.url}/blog/`)

  await t.rejects(createClient({ url }).site(), { status: 401 })
  const client = createClient({ url, token })
  const post = await client.get('posts', 'old-owls')
  t.equal(post.url, '/blog/post/owls')
  t.match(await client.route(post.url), { item: { slug: 'owls' } })
})

t.test('previews, and options for fetch', async (t) => {
  const site = await openClientSite(t)
  const { token } = (await site.post('/api/posts/plan/preview')).json().data
  const { calls, send } = recorder()
  const init = {
    cache: 'force-cache',
    next: { tags: ['all'] },
    headers: { 'x-a': '1', 'x-b': '1' },
  }
  const client = createClient({ url: site.url, fetch: send, preview: token, init })

  t.match(await client.get('posts', 'plan'), { status: 'draft', html: /Draft words/ })
  t.strictSame([calls[0].cache, calls[0].next], ['no-store', undefined])

  const own = { next: { revalidate: 60 }, headers: [['X-B', '2']] }
  t.equal(await client.get('posts', 'plan', { preview: null, init: own }), null)
  t.strictSame([calls[1].cache, calls[1].next], ['force-cache', { revalidate: 60 }])
  t.strictSame(Object.fromEntries(calls[1].headers), { 'x-a': '1', 'x-b': '2' })

  await t.rejects(client.tree({ init: { signal: AbortSignal.abort() } }), { name: 'AbortError' })
})
