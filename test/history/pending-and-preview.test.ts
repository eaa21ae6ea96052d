import FakeTimers from '@sinonjs/fake-timers'
import t from 'tap'
import { content, filesIn, slugsOf } from '../support/documents.js'
import { EDITOR, openSite } from '../support/site.js'

const files = {
  ...filesIn('posts', {
    live: { body: 'Live words.' },
    plan: { status: 'draft', body: 'Draft words.', relatedPosts: ['other'] },
    other: { status: 'draft', title: 'Other secret' },
  }),
  ...filesIn('custom', {
    guide: { status: 'draft', title: 'Parent secret' },
    coast: { parentPage: 'guide', body: 'Coast words.' },
  }),
}
const PENDING = '/api/posts/live/pending'
const ifMatch = (etag) => ({ headers: { 'if-match': etag } })
const linkTo = async (site, path) => (await site.post(`/api/${path}/preview`)).json().data

t.test('a pending edit waits beside the document until it is published', async (t) => {
  const site = await openSite(t, { files })
  const { etag } = (await site.get('/api/posts/live')).headers
  t.equal((await site.get(PENDING)).statusCode, 404)
  await site.put(PENDING, { metadata: { title: '', slug: 'live' }, content: 'New words.' }, EDITOR)
  await site.restart()
  t.equal(await site.read('posts/live.md'), files['posts/live.md'])
  t.match((await site.get('/api/pending')).json().data, [{ id: 'live', hasPending: true }])

  t.equal((await site.post(`${PENDING}/publish`)).json().error, 'Title is required')
  const { data } = (await site.put(PENDING, { metadata: { title: 'Better' } })).json()
  t.match(data, {
    metadata: { title: 'Better' },
    content: 'New words.',
    baseEtag: etag,
    isStale: false,
  })

  const published = await site.post(`${PENDING}/publish`)
  t.match(published.json(), {
    data: { title: 'Better' },
    meta: { hasPending: false, state: 'published' },
  })
  t.match((await content(site, 'posts/live')).html, 'New words.')
  t.equal((await site.post(`${PENDING}/publish`)).statusCode, 404)
})

t.test('a pending edit is not applied over a change, until the caller has seen it', async (t) => {
  const site = await openSite(t, { files })
  const stale = (await site.get('/api/posts/live')).headers.etag
  await site.put(PENDING, { content: 'Mine.' })
  await site.write('posts/live.md', files['posts/live.md'].replace('Live words', 'Theirs'))

  const refused = await site.post(`${PENDING}/publish`)
  t.match([refused.statusCode, refused.json()], [412, { data: { content: 'Theirs.' } }])
  t.equal((await site.put(PENDING, { content: 'Lost?' }, ifMatch(stale))).statusCode, 412)
  t.match((await site.put(PENDING, { content: 'Mine too.' })).json().data, {
    baseEtag: stale,
    isStale: true,
  })
  const applied = await site.post(`${PENDING}/publish`, {}, ifMatch(refused.headers.etag))
  t.equal(applied.json().data.content, 'Mine too.')
})

t.test('two editors of one pending edit do not overwrite each other', async (t) => {
  const site = await openSite(t, { files })
  const save = (content, version) => site.put(`${PENDING}?version=${version}`, { content })
  const answers = await Promise.all([save('One', 0), save('Two', 0)])
  t.strictSame(
    answers.map(({ statusCode }) => statusCode),
    [200, 409],
  )
  const { version, content: kept } = answers[1].json().data
  t.equal(kept, 'One')
  t.equal((await save('Both', version)).statusCode, 200)
  t.equal((await site.delete(`${PENDING}?version=${version}`)).statusCode, 409)
  t.equal((await site.delete(PENDING)).statusCode, 200)
  t.equal((await site.get(PENDING)).statusCode, 404)
})

t.test('a preview shows its one document and nothing else that is hidden', async (t) => {
  const site = await openSite(t, { files })
  const { token, url } = await linkTo(site, 'posts/plan')
  t.equal(url, `http://localhost:80/post/plan?preview=${token}`)
  const previewing = (path) =>
    site.visit(`${path}${path.includes('?') ? '&' : '?'}preview=${token}`)

  const paths = [
    '/post/plan',
    '/api/content/posts/plan?include=relatedPosts',
    '/api/content/route?path=/post/plan',
  ]
  for (const path of paths) {
    const { body, headers } = await previewing(path)
    t.match(body, 'Draft words.', path)
    t.notMatch(body, /secret/)
    t.match(headers, { 'cache-control': /no-store/, 'x-robots-tag': /noindex/ })
    t.strictSame(
      [headers['x-frame-options'], headers['content-security-policy']],
      [undefined, "frame-ancestors 'self'"],
    )
    t.equal((await site.visit(path)).statusCode, 404, 'and no cache has kept it')
  }
  for (const path of ['/post/other', '/api/content/posts/other', '/guide']) {
    t.equal((await previewing(path)).statusCode, 404)
  }
  t.strictSame(await slugsOf(site, `posts?preview=${token}`), ['live'])

  await site.put('/api/posts/plan', { metadata: { slug: 'plan-b' } })
  t.equal((await previewing('/post/plan')).statusCode, 200, 'the link outlives a new slug')
  await site.delete('/api/posts/plan')
  t.match((await previewing('/post/plan')).body, /has expired, or its document is gone/)
})

t.test('a preview shows the pending edit, and a page below a draft', async (t) => {
  const site = await openSite(t, { files })
  const { token } = await linkTo(site, 'posts/live')
  await site.put(PENDING, { metadata: { title: 'Retitled', tags: 'a, b' }, content: 'New words.' })
  t.match((await site.visit(`/post/live?preview=${token}`)).body, /Retitled.*New words/s)
  t.match(await content(site, `posts/live?preview=${token}`), { slug: 'live', tags: ['a', 'b'] })
  t.match((await site.visit('/post/live?preview=true')).body, 'Live words.')

  const page = await linkTo(site, 'pages/coast')
  const { body } = await site.visit(`/guide/coast?preview=${page.token}`)
  t.match(body, 'Coast words.')
  t.notMatch(body, /secret/)
  t.match(await content(site, `route?path=/guide/coast&preview=${page.token}`), {
    breadcrumbs: [{ title: 'guide' }, { title: 'coast' }],
    siblingNavigation: { siblings: [{ active: true }], next: null },
  })
})

t.test('previewUrl points the link at a frontend, and a link expires', async (t) => {
  const clock = FakeTimers.install({ now: Date.now(), toFake: ['Date'] })
  t.teardown(() => clock.uninstall())
  const site = await openSite(t, { files })
  const rows = [
    ['https://front.example/base/', 'https://front.example/base/post/plan?preview=TOKEN'],
    [
      'https://front.example/go?to={path}&t={token}',
      'https://front.example/go?to=%2Fpost%2Fplan&t=TOKEN',
    ],
    ['https://front.example/{collection}/{slug}', 'https://front.example/posts/plan?preview=TOKEN'],
  ]
  for (const [previewUrl, wanted] of rows) {
    await site.put('/api/settings', { previewUrl })
    const { url, token } = await linkTo(site, 'posts/plan')
    t.equal(url.replace(token, 'TOKEN'), wanted)
  }
  t.equal((await site.put('/api/settings', { previewUrl: 'javascript:alert(1)' })).statusCode, 400)

  const { token, expiresAt } = await linkTo(site, 'posts/plan')
  clock.setSystemTime(Date.parse(expiresAt))
  t.equal(
    (await site.visit(`/api/content/posts/plan?preview=${token}`)).json().code,
    'AERIE_PREVIEW_GONE',
  )
})

t.test('a preview gets a script only for a frame, whose assets any origin may read', async (t) => {
  const site = await openSite(t, { files, config: { corsOrigins: ['https://example.com'] } })
  const { token } = await linkTo(site, 'posts/plan')
  const bodyOf = async (path, more = '') =>
    (await site.visit(`${path}?preview=${token}${more}`)).body
  t.match(await bodyOf('/post/plan', '&scrollTo=120'), /top: 120,[^]*aerieScrolled/)
  t.notMatch(await bodyOf('/post/plan'), 'aerieScrolled')
  t.notMatch(await bodyOf('/post/plan', '&scrollTo=1;alert(1)'), 'aerieScrolled')
  t.notMatch(await bodyOf('/api/content/posts/plan', '&scrollTo=1'), 'aerieScrolled')

  const readersOf = async ({ visit }, asset) =>
    (await visit(`/content/themes/default/assets/${asset}`)).headers['access-control-allow-origin']
  t.equal(await readersOf(site, 'js/site.js'), '*')
  t.equal(await readersOf(site, 'json/search-index.json'), undefined, 'content follows corsOrigins')
  t.equal(await readersOf(await openSite(t), 'json/search-index.json'), '*')
})
