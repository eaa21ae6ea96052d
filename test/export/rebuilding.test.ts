import { mkdir, readFile, rm, symlink, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import FakeTimers from '@sinonjs/fake-timers'
import fc from 'fast-check'
import t from 'tap'
import { filesIn, markdown } from '../support/documents.js'
import { makeSiteFolder, writeDeep } from '../support/site.js'
import { openThemedSite, PRINT_VARIABLES } from '../support/theme.js'
import { build, timesOf, treeOf } from './support.js'

const THEME = {
  'templates/layout.html': '{{metadata.title}}{{#each posts}} {{metadata.title}}{{/each}}',
  'templates/post.html': '{{metadata.title}} {{content}} {{prevPost.title}} {{nextPost.title}}',
  'assets/css/style.css': 'a { background: url(/content/a.png) }',
}
const posts = Array.from({ length: 12 }, (_, n) => [
  `p${n}`,
  { publishDate: `${2000 + n}-01-01`, tags: [`t${n % 2}`] },
])
const files = { ...filesIn('posts', Object.fromEntries(posts)), ...filesIn('custom', { blog: {} }) }
const open = (t, theme = {}) =>
  openThemedSite(t, { ...THEME, ...theme }, { files, settings: { postsPerPage: 3 } })

t.test(
  'a second build redoes only what a change can affect, and leaves other times alone',
  async (t) => {
    const site = await open(t)
    const { outputDir } = await build(site.dir)
    const before = await timesOf(outputDir)
    t.has(await build(site.dir), { rendered: 0, written: 0, removed: 0 })

    await site.write('posts/p1.md', markdown({ title: 'p1', id: 'p1', ...posts[1][1] }, 'Changed'))
    // The post, its two neighbours, its page of the blog and of its tag, and the feed.
    t.has(await build(site.dir), { rendered: 6, written: 2, removed: 0 })
    const after = await timesOf(outputDir)
    t.strictSame(
      Object.keys(after).filter((path) => after[path] !== before[path]),
      ['post/p1/index.html', 'rss.xml'],
    )

    await rm(join(site.dir, '.aerie/cache/export'), { recursive: true })
    t.has(await build(site.dir), { written: 0 }, 'without its cache it still rewrites nothing')
    await writeFile(join(outputDir, 'index.html'), 'Tampered')
    await rm(join(outputDir, 'post/p2'), { recursive: true })
    t.has(await build(site.dir), { rendered: 2, written: 2 }, 'its own files are restored')
  },
)

t.test('what is gone is removed, and files of others never are', async (t) => {
  const site = await open(t)
  const outputDir = await makeSiteFolder(t)
  const others = { CNAME: 'example.com', 'post/p1/notes.txt': 'Mine' }
  for (const [path, text] of Object.entries(others)) await writeDeep(join(outputDir, path), text)
  await build(site.dir, { outputDir })
  await site.post('/api/bulk/posts', { action: 'delete', ids: ['p1', 'p2'] })
  t.has(await build(site.dir, { outputDir }), { removed: 2 })
  const tree = await treeOf(outputDir)
  t.has(tree, others)
  t.strictSame(
    Object.keys(tree).filter((path) => /^post\/p[12]\b/.test(path)),
    ['post/p1/notes.txt'],
  )

  await writeDeep(join(outputDir, 'post/new/index.html'), 'Mine')
  await site.write('posts/new.md', '# New')
  await t.rejects(build(site.dir, { outputDir }), /post\/new\/index.html is in the way/)
  await rm(join(outputDir, 'post/new/index.html'))
  await mkdir(join(outputDir, 'post/new/index.html'))
  await t.rejects(build(site.dir, { outputDir }), /index.html is in the way/, 'an empty folder')
  const outside = await makeSiteFolder(t)
  await rm(join(outputDir, 'post/new'), { recursive: true })
  await symlink(outside, join(outputDir, 'post/new'))
  await t.rejects(build(site.dir, { outputDir }), /post\/new is in the way/)
  t.strictSame(await treeOf(outside), { 'content/data': null })
})

t.test('the folders of a page go though its file has gone already', async (t) => {
  const site = await open(t)
  const { outputDir } = await build(site.dir)
  await rm(join(outputDir, 'post/p1/index.html'))
  await rm(site.pathOf('posts/p1.md'))
  await build(site.dir)
  t.notOk('post/p1' in (await treeOf(outputDir)))
})

t.test('a failed build names the page, the file and the line, and changes nothing', async (t) => {
  const site = await open(t)
  const { outputDir } = await build(site.dir)
  const before = await treeOf(outputDir)
  await site.writeTemplate(
    'templates/post.html',
    'New\n{{#if metadata.slug == "p3"}}{{ 1 | nonsense }}{{/if}}',
  )
  await t.rejects(
    build(site.dir),
    /^\/post\/p3 cannot be exported: content\/themes\/test\/templates\/post.html:2: .*nonsense/,
  )
  await site.write('settings.json', '{')
  await t.rejects(build(site.dir), /mend content\/data\/settings.json/)
  t.strictSame(await treeOf(outputDir), before)
})

t.test('the clock and a filter make pages stale too', async (t) => {
  const clock = FakeTimers.install({ now: Date.parse('2010-12-31T00:00:00Z'), toFake: ['Date'] })
  t.teardown(() => clock.uninstall())
  const { dir } = await open(t, {
    'templates/home.html': '{{year}} {{posts[0].metadata.slug}} {{note}} {{isGenerateStatic}}',
  })
  const home = async (config?) =>
    readFile(join((await build(dir, {}, config)).outputDir, 'index.html'), 'utf8')
  t.equal(await home(), '2010 p10  true')
  clock.tick('24:00:00')
  t.equal(await home(), '2011 p11  true')
  const plugin = async (app) =>
    void app.hooks.addFilter('template_data', (data) => ({ ...data, note: 'Filtered' }))
  t.equal(await home({ plugins: [plugin] }), '2011 p11 Filtered true')
  t.equal(await home(), '2011 p11  true')
})

t.test('former addresses and names of terms redirect, and unsafe names are left out', async (t) => {
  const site = await open(t)
  await site.put('/api/posts/p1', {
    metadata: {
      slug: 'owls',
      tags: ['Sea Birds', 'CI/CD', '..'],
      aliases: ['/old.html', '/../out', '/post/p2'],
    },
  })
  await site.write('posts/evil.md', markdown({ slug: '../../../evil' }))
  const { outputDir, warnings } = await build(site.dir, { baseUrl: '/sub/' })
  const tree = await treeOf(outputDir)
  const targets = Object.entries(tree).flatMap(
    ([file, text]) => text.match(/(?<=url=)[^"]+/)?.map((url) => [file, url]) ?? [],
  )
  t.strictSame(Object.fromEntries(targets), {
    'old.html': '/sub/post/owls',
    'post/p1/index.html': '/sub/post/owls',
    'tag/Sea Birds/index.html': '/sub/tag/sea-birds',
  })
  t.match(tree._redirects, '/sub/post/p1 /sub/post/owls 301\n')
  t.match(tree['content/themes/test/assets/css/style.css'], 'url(/sub/content/a.png)')
  t.match(warnings, [/evil was left out/])
})

t.test('after any changes a rebuilt folder equals a clean build', async (t) => {
  const slug = fc.constantFrom('a', 'b', 'c', 'd', 'blog', 'tags', 'category')
  const metadata = fc.record(
    {
      slug,
      title: fc.constantFrom('One', 'Two'),
      status: fc.constantFrom('published', 'published', 'draft'),
      publishDate: fc.constantFrom('2001-01-01', '2005-01-01', '2999-01-01'),
      tags: fc.subarray(['C', 'C++', 'Sea Birds', 't0']),
      category: fc.constantFrom('x', 'X', null),
      relatedPosts: fc.subarray(['p0', 'p1']),
    },
    { requiredKeys: ['slug'] },
  )
  const placing = fc.record({
    parentPage: fc.option(slug, { freq: 2 }),
    pageType: fc.constantFrom('custom', 'custom', 'normal'),
  })
  const kind = fc.constantFrom('posts', 'pages')
  const template = fc.constantFrom(
    'templates/post.html',
    'custom/search.html',
    'custom/a.html',
    'custom/category.html',
    'assets/a.js',
  )
  const svg = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"/>`
  const body = fc.constantFrom('Text', '![](/content/uploads/images/a.svg)')

  const site = await openThemedSite(
    t,
    { 'templates/layout.html': PRINT_VARIABLES },
    { files: filesIn('posts', Object.fromEntries(posts.slice(0, 3))) },
  )
  const idOf = async (kind, n) => {
    const { data } = (await site.get(`/api/${kind}`)).json()
    return data[n % data.length]?.frontmatter.id
  }
  const fields = (kind, given, place) => ({ ...given, ...(kind === 'pages' && place) })
  let request = {}
  const change = fc.oneof(
    {
      weight: 4,
      arbitrary: fc.tuple(kind, metadata, placing, body).map(
        ([kind, given, place, content]) =>
          () =>
            site.post(`/api/${kind}`, {
              metadata: { title: 'New', status: 'published', ...fields(kind, given, place) },
              content,
            }),
      ),
    },
    {
      weight: 6,
      arbitrary: fc.tuple(kind, fc.nat(), metadata, placing, body).map(
        ([kind, n, given, place, content]) =>
          async () =>
            site.put(`/api/${kind}/${await idOf(kind, n)}`, {
              metadata: fields(kind, given, place),
              content,
            }),
      ),
    },
    fc.tuple(kind, fc.nat()).map(
      ([kind, n]) =>
        async () =>
          site.delete(`/api/${kind}/${await idOf(kind, n)}`),
    ),
    fc.tuple(template, fc.constantFrom(PRINT_VARIABLES, '{{content}}', null)).map(
      ([path, text]) =>
        () =>
          text
            ? site.writeTemplate(path, text)
            : rm(join(site.dir, 'content/themes/test', path), { force: true }),
    ),
    fc
      .nat(3)
      .map(
        (width) => () => writeDeep(join(site.dir, 'content/uploads/images/a.svg'), svg(width + 1)),
      ),
    fc.constantFrom(
      () => site.put('/api/settings', { postsPerPage: 1 }),
      () => site.put('/api/settings', { postsPerPage: 2, timezone: 'Asia/Tokyo' }),
      () => site.put('/api/menu', []),
      () => (request = { cleanUrls: !(request.cleanUrls ?? true), baseUrl: '/sub' }),
    ),
  )

  const spare = await makeSiteFolder(t)
  let partial = 0
  for (const [round, changes] of fc
    .sample(fc.array(change, { minLength: 1, maxLength: 2 }), { seed: 7, numRuns: 30 })
    .entries()) {
    for (const apply of changes) await apply()
    const rebuilt = await build(site.dir, request)
    const clean = await build(
      site.dir,
      { ...request, outputDir: join(spare, `out-${round}`) },
      { stateDir: join(spare, `state-${round}`) },
    )
    t.strictSame(await treeOf(rebuilt.outputDir), await treeOf(clean.outputDir), `round ${round}`)
    if (rebuilt.rendered > 0 && rebuilt.rendered < clean.rendered) partial++
  }
  t.ok(partial >= 10, `${partial} of the rebuilds kept some pages and made others anew`)
})
