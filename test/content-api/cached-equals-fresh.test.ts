import { cp, rm } from 'node:fs/promises'
import { join } from 'node:path'
import FakeTimers from '@sinonjs/fake-timers'
import fc from 'fast-check'
import t from 'tap'
import { filesIn, markdown } from '../support/documents.js'
import { overHttp } from '../support/http.js'
import { makeSiteFolder, openSite } from '../support/site.js'

const SEED = Number(process.env.SEED ?? 1)
const STEPS = Number(process.env.STEPS ?? 60)
const HOUR = 3_600_000
const SLUGS = ['a', 'b', 'c', 'd', 'e', 'f']

const PATHS = [
  ...SLUGS.flatMap((slug) => [`/post/${slug}`, `/api/content/posts/${slug}?include=relatedPosts`]),
  ...['/', '/tag/c', '/tag/c?page=2', '/tag/c-c52ec1', '/category/birds', '/a', '/a/b', '/page/c'],
  ...['/rss.xml', '/sitemap.xml', '/api/content/route?path=/a/b', '/api/content/pages/a'],
  ...['/api/content/posts', '/api/content/posts?filter[tags]=c', '/api/content/terms/tags'],
]

const slug = fc.constantFrom(...SLUGS)
const fields = fc.record(
  {
    title: fc.constantFrom('Owl', 'Hawk', 'Wren'),
    status: fc.constantFrom('draft', ...Array(7).fill('published')),
    publishDate: fc.constantFrom(
      'soon',
      ...Array.from({ length: 7 }, (_, n) => `${2016 + n}-01-01`),
    ),
    tags: fc.subarray(['C', 'c', 'C++', 'sea']),
    category: fc.constantFrom('Birds', 'birds', 'Fish'),
    relatedPosts: fc.subarray(SLUGS, { maxLength: 2 }),
  },
  { requiredKeys: ['title'] },
)

const idOf = (site, slug) => site.app.documents.index.bySlug({ name: 'posts' }, slug)?.id ?? 'none'

async function onDisk(site, path, text) {
  await site.app.source.exclusively(async (writer) => {
    await (text ? site.write(path, text) : rm(site.pathOf(path), { force: true }))
    await writer.refresh([path])
  })
}

/** Each takes the site, and a slug, another one, some front matter and a new body. */
const WRITES = {
  create: (site, { slug, metadata, content }) =>
    site.post('/api/posts', { metadata: { status: 'published', ...metadata, slug }, content }),
  edit: (site, { slug, metadata }) =>
    site.put(`/api/posts/${idOf(site, slug)}`, { metadata: { ...metadata, slug } }),
  rewrite: (site, { slug, content }) => site.put(`/api/posts/${idOf(site, slug)}`, { content }),
  rename: (site, { slug, other }) =>
    site.put(`/api/posts/${idOf(site, slug)}`, { metadata: { slug: other } }),
  delete: (site, { slug }) => site.delete(`/api/posts/${idOf(site, slug)}`),
  write: (site, { slug, metadata, content }) =>
    onDisk(site, `posts/${slug}.md`, markdown({ id: slug, ...metadata }, content)),
  rival: (site, { slug, other, metadata, content }) =>
    onDisk(site, 'posts/old/rival.md', markdown({ ...metadata, slug, id: other }, content)),
  remove: (site, { slug }) => onDisk(site, `posts/${slug}.md`),
  parent: (site, { metadata, content }) => onDisk(site, 'custom/a.md', markdown(metadata, content)),
  child: (site, { metadata, content }) =>
    onDisk(site, 'custom/b.md', markdown({ ...metadata, parentPage: 'a' }, content)),
  wait: (_, { clock }) => clock.tick(HOUR),
}

async function open(t) {
  const posts = SLUGS.map((name, n) => [
    name,
    { publishDate: `${2017 + n}-01-01`, tags: ['c'], category: 'Birds' },
  ])
  const files = {
    ...filesIn('posts', Object.fromEntries(posts)),
    ...filesIn('custom', { a: { id: 'A' }, b: { id: 'B', parentPage: 'a' } }),
    ...filesIn('pages', { c: { id: 'C' } }),
    'settings.json': JSON.stringify({ siteUrl: 'https://example.com', postsPerPage: 2 }),
  }
  return listening(await openSite(t, { files }))
}

const listening = async (site) => Object.assign(site, { ask: await overHttp(site) })

/** The host is part of the cache's key and of no answer, so a new one gets an uncached answer. */
async function answersOf(site, host = 'same.example') {
  const ask = async (path) => {
    const { statusCode, body, headers } = await site.ask(path, { host })
    return [path, { statusCode, body, etag: headers.etag, location: headers.location }]
  }
  return Object.fromEntries(await Promise.all(PATHS.map(ask)))
}

t.test(
  'cached answers equal uncached ones, whatever is written between and during reads',
  async (t) => {
    const clock = FakeTimers.install({ now: Date.now(), toFake: ['Date'] })
    t.teardown(() => clock.uninstall())
    const site = await open(t)
    const step = fc.record({
      name: fc.constantFrom(...Object.keys(WRITES), 'write', 'write', 'edit'),
      slug,
      other: slug,
      metadata: fields,
    })
    const steps = fc.sample(fc.noBias(step), { seed: SEED, numRuns: STEPS })
    const versions = new Set()

    for (const [number, { name, metadata, ...names }] of steps.entries()) {
      if (metadata.publishDate === 'soon')
        metadata.publishDate = new Date(Date.now() + HOUR / 2).toISOString()
      const given = { ...names, metadata: { ...metadata }, content: `Words ${number}.`, clock }
      const [written] = await Promise.all([WRITES[name](site, given), answersOf(site)])
      t.notOk(written?.statusCode >= 500, `${name} ${names.slug} ${written?.statusCode ?? ''}`)
      const cached = await answersOf(site)
      t.strictSame(cached, await answersOf(site, `new-${number}.example`))
      versions.add(JSON.stringify(cached))
    }
    t.ok(versions.size > STEPS / 2, `the writes made ${versions.size} versions of the site`)

    const dir = await makeSiteFolder(t)
    await cp(join(site.dir, 'content'), join(dir, 'content'), { recursive: true })
    t.strictSame(
      await answersOf(site),
      await answersOf(await listening(await openSite(t, { dir }))),
      'and a new server agrees',
    )
  },
)

t.test('a save costs only the pages that show it', async (t) => {
  const site = await open(t)
  const visitAll = () => Promise.all(SLUGS.map((name) => site.visit(`/post/${name}`)))
  await visitAll()
  const rendered = t.capture(site.app.website, 'answer', site.app.website.answer)
  await site.put('/api/posts/a', { content: 'Changed' })
  t.match((await visitAll())[0].body, 'Changed')
  t.strictSame(
    rendered.args().map(([{ visit }]) => visit.address),
    ['/post/a', '/post/b'],
    'the post, and its neighbour',
  )
})

t.test('another time zone reaches answers whose files have not changed', async (t) => {
  const site = await open(t)
  await answersOf(site)
  await Promise.all([site.put('/api/settings', { timezone: 'Asia/Tokyo' }), answersOf(site)])
  const { data } = (await site.visit(PATHS[1], { headers: { host: 'same.example' } })).json()
  t.equal(data.publishDate, '2016-12-31T15:00:00.000Z')
})
