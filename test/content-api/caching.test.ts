import { brotliDecompressSync, gunzipSync } from 'node:zlib'
import t from 'tap'
import { jsonAnswer } from '../../lib/http/answer.js'
import { content, filesIn } from '../support/documents.js'
import { openSite } from '../support/site.js'

const files = filesIn('posts', { owls: { tags: ['night'], body: 'Hoot '.repeat(400) } })

t.test('a known ETag answers 304', async (t) => {
  const site = await openSite(t, { files })
  const { etag } = (await site.visit('/api/content/posts')).headers
  const ask = (tag) => site.visit('/api/content/posts', { headers: { 'if-none-match': tag } })
  t.has(await ask(`"other", ${etag}`), { statusCode: 304, body: '', headers: { etag } })
  t.equal((await ask('"other"')).statusCode, 200)
})

t.test('answers are compressed on request', async (t) => {
  const site = await openSite(t, { files })
  const plain = await site.visit('/api/content/posts/owls')
  const decoders = { br: brotliDecompressSync, gzip: gunzipSync }
  const choices = { 'gzip, br': 'br', gzip: 'gzip', 'br;q=0, *': 'gzip', 'gzip;q=0': undefined }
  for (const [accepted, encoding] of Object.entries(choices)) {
    const headers = { 'accept-encoding': accepted }
    const response = await site.visit('/api/content/posts/owls', { headers })
    t.equal(response.headers['content-encoding'], encoding, accepted)
    t.match(response.headers.vary, 'Accept-Encoding')
    t.equal(String(decoders[encoding]?.(response.rawPayload) ?? response.body), plain.body)
  }
})

const changes = {
  edit: (site) =>
    site.put('/api/posts/owls', { metadata: { title: 'New', slug: 'owls', tags: ['day'] } }),
  unpublish: (site) => site.post('/api/bulk/posts', { action: 'draft', ids: ['owls'] }),
  rename: (site) => site.put('/api/posts/owls', { metadata: { slug: 'hoots', tags: [] } }),
  delete: (site) => site.delete('/api/posts/owls'),
}

for (const [name, change] of Object.entries(changes)) {
  t.test(`the next read after a ${name} is new everywhere`, async (t) => {
    const site = await openSite(t, { files })
    const paths = ['posts', 'posts/owls', 'posts?filter[tags]=night', 'search?q=hoot', 'terms/tags']
    const tagOf = async (path) => (await site.visit(`/api/content/${path}`)).headers.etag
    const before = await Promise.all(paths.map(tagOf))
    await change(site)
    for (const [n, path] of paths.entries()) t.not(await tagOf(path), before[n], path)
  })
}

t.test('an answer that was begun before a change is not kept', async (t) => {
  let produced = 0
  const slowRoute = async (app) =>
    app.get('/slow', { config: { permission: 'public' } }, (_request, reply) =>
      app.responseCache.serve(reply, async () => {
        if (++produced === 1) await site.put('/api/settings', { siteTitle: 'Changed' })
        return jsonAnswer({ produced })
      }),
    )
  const site = await openSite(t, { config: { plugins: [slowRoute] } })
  const answers = []
  for (let n = 0; n < 3; n++) answers.push((await site.visit('/slow')).json().produced)
  t.strictSame(answers, [1, 2, 2])
})

t.test('the cache is bounded in bytes', async (t) => {
  const site = await openSite(t, { files, config: { cache: { responsesMb: 0.02 } } })
  for (let n = 0; n < 50; n++) await content(site, `posts/owls?fields=html,x${n}`)
  const { bytes } = site.app.responseCache
  t.ok(bytes > 10_000 && bytes <= 0.02 * 2 ** 20, `${bytes} bytes`)
})

t.test("one caller's Host header never reaches another", async (t) => {
  const site = await openSite(t, {
    files: filesIn('posts', { a: { featuredImage: '/images/a.png' } }),
  })
  for (const host of ['one.example', 'two.example']) {
    const response = await site.visit('/api/content/posts/a', { headers: { host } })
    t.equal(response.json().data.featuredImage.src, `http://${host}/content/uploads/images/a.png`)
  }
})

t.test('a full cache takes in only what is asked for twice', async (t) => {
  const site = await openSite(t, { files, config: { cache: { responsesMb: 0.1 } } })
  for (let n = 0; n < 100; n++) await content(site, `posts/owls?fields=html,x${n}`)
  const rendered = t.capture(site.app.markdown, 'render', site.app.markdown.render)
  await content(site, 'posts/owls?fields=html,x0')
  t.equal(rendered().length, 0, 'the crawl pushed nothing out')
  for (let n = 0; n < 5; n++) await content(site, 'posts/owls')
  t.equal(rendered().length, 2)
})
