import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import FakeTimers from '@sinonjs/fake-timers'
import t from 'tap'
import { content, filesIn } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { EDITOR } from '../support/site.js'
import { openThemedSite } from '../support/theme.js'

const files = {
  ...filesIn('posts', {
    owls: { category: 'Sea Birds', tags: ['CI/CD', '日本'], aliases: ['/old/owls/'] },
    secret: { status: 'draft', tags: ['hidden'] },
    later: { publishDate: '2999-01-01' },
  }),
  ...filesIn('pages', { about: {} }),
  ...filesIn('custom', {
    docs: {},
    'getting-started': { parentPage: 'docs' },
    install: { parentPage: 'getting-started' },
    'docs-extra': {},
    blog: {},
    homepage: {},
    category: {},
    'tag-cicd': {},
  }),
}

const FALLBACKS = ['templates/content.html', 'templates/layout.html']
const lookups = {
  '/': ['custom/homepage.html', 'templates/home.html'],
  '/post/owls': ['templates/post.html'],
  '/page/about': ['templates/page.html'],
  '/category/sea-birds': [
    'custom/category-sea-birds.html',
    'custom/category.html',
    'templates/taxonomy.html',
    'templates/category.html',
  ],
  '/tag/cicd': [
    'custom/tag-cicd.html',
    'custom/tag.html',
    'templates/taxonomy.html',
    'templates/tag.html',
  ],
  '/docs/getting-started/install': [
    'custom/docs-getting-started-install.html',
    'custom/docs-getting-started.html',
    'custom/docs.html',
    'templates/custom.html',
  ],
  // A hyphen inside a slug is no step to a parent.
  '/docs-extra': ['custom/docs-extra.html', 'templates/custom.html'],
}

t.test('each route takes the first of its templates, as they come and go on disk', async (t) => {
  const decoys = ['templates/index.html', 'templates/404.html', 'custom/docs-getting.html']
  const all = [...Object.values(lookups).flat(), ...FALLBACKS, ...decoys]
  const site = await openThemedSite(t, Object.fromEntries(all.map((path) => [path, path])), {
    files,
  })

  for (const [path, own] of Object.entries(lookups)) {
    const candidates = [...own, ...FALLBACKS]
    for (const template of candidates) {
      await becomes(t, async () => (await site.visit(path)).body, template, `${path}: ${template}`)
      t.equal((await content(site, `route?path=${path}`)).template, template)
      if (template !== candidates.at(-1)) await rm(join(site.dir, 'content/themes/test', template))
    }
    for (const template of candidates) await site.writeTemplate(template, template)
  }
  t.has(await site.visit('/nothing'), { statusCode: 404, body: 'templates/layout.html' })
})

const answers = [
  ['/category/Sea%20Birds', 200],
  ['/category/SEA-BIRDS', 200],
  ['/tag/CI%2FCD', 200],
  [`/tag/${encodeURIComponent('日本')}`, 200],
  ['/blog?page=abc', 200],
  ['/blog?page=-1&pageSize=0', 200],
  ['/post/owls?page=9', 200],
  ['/post/owls/?a=b', 301, '/post/owls?a=b'],
  ['/old/owls', 301, '/post/owls'],
  ['/old/owls?from=a%20b&c', 301, '/post/owls?from=a%20b&c'],
  ['/old/owls?', 301, '/post/owls'],
  ['/blog/page/2?pageSize=1', 301, '/blog?page=2&pageSize=1'],
  ['/page/install', 301, '/docs/getting-started/install'],
  ['/homepage', 301, '/'],
  ['/blog/page/2', 301, '/blog?page=2'],
  ['/tag/cicd/page/1', 301, '/tag/cicd?page=1'],
  ['/tag/100%', 404],
  ['/content/uploads/images/lost.png', 404],
  ['/content/themes/test/assets/json/search-index.json', 404],
  ['/rss', 302, '/rss.xml'],
  ['/sitemap', 302, '/sitemap.html'],
  ...['/post/secret', '/post/later', '/tag/hidden', '/blog?page=2', '/docs/page/2'].map((p) => [
    p,
    404,
  ]),
  ...['/install', '/docs/install', '/docs/x/y', '/about', '/category', '/tag-cicd'].map((p) => [
    p,
    404,
  ]),
  ...['/content/data/settings.json', '/content/themes/test/templates/layout.html'].map((p) => [
    p,
    404,
  ]),
  ...['/.aerie/state.db', '/sitemap-1.xml', '/post/%00'].map((p) => [p, 404]),
]

t.test('paths answer', async (t) => {
  const site = await openThemedSite(t, { 'custom/tag-cicd.html': '' }, { files })
  for (const [path, status, location] of answers) {
    const { statusCode, headers } = await site.visit(path)
    t.strictSame([statusCode, headers.location], [status, location], path)
    if (!location) t.equal(headers['content-type'], 'text/html; charset=utf-8')
  }
  t.equal((await site.visit('/api/nothing')).json().error, 'Endpoint not found')
})

t.test('a failed render is a 500 that tells only the log where', async (t) => {
  const templates = {
    'templates/post.html': 'One\n{{ metadata | nonsense }}',
    'templates/layout.html': '{{#if serverErrorRoute}}{{metadata.title}}{{/if}}',
  }
  const site = await openThemedSite(t, templates, { files })
  t.has(await site.visit('/post/owls'), { statusCode: 500, body: '500 - Server error' })
  t.match(site.log.at(-1), {
    file: 'content/themes/test/templates/post.html',
    line: 2,
    msg: /nonsense/,
  })

  await site.writeTemplate('templates/layout.html', '{{#if')
  await becomes(t, async () => /<h1>Server error/.test((await site.visit('/post/owls')).body), true)
})

t.test('a signed-in answer never enters the cache, nor comes from it', async (t) => {
  const templates = {
    'templates/layout.html': '{{editable}} {{currentUser.username}}|{{aetherBar}}',
  }
  const site = await openThemedSite(t, templates, { files })
  for (let round = 0; round < 2; round++) {
    const { body, headers } = await site.get('/post/owls', EDITOR)
    t.match(body, /^true test-editor\|[^]*href="\/admin\/posts\/owls"[^]*Sign out/)
    t.equal(headers['cache-control'], 'private, no-store')
    t.equal((await site.visit('/post/owls')).body, 'false |')
  }
  t.equal((await site.get('/post/secret')).statusCode, 404, 'drafts stay hidden from editors too')
})

t.test('a cached page follows the content, the menu and the clock', async (t) => {
  const clock = FakeTimers.install({ now: Date.parse('2030-12-31T23:59:00Z'), toFake: ['Date'] })
  t.teardown(() => clock.uninstall())
  const templates = {
    'templates/layout.html': '{{year}} {{metadata.title}} {{menuItems | length}}',
    'templates/page.html': '{{ "2030-12-31T23:58:00Z" | timeAgo }}',
  }
  const site = await openThemedSite(t, templates, { files })
  const both = async () => [
    (await site.visit('/post/owls')).body,
    (await site.visit('/page/about')).body,
  ]
  t.strictSame(await both(), ['2030 owls 2', '1 minute ago'])
  clock.tick(60_000)
  t.strictSame(await both(), ['2031 owls 2', '2 minutes ago'])
  await site.put('/api/posts/owls', { metadata: { title: 'Owls', slug: 'owls' } })
  t.equal((await both())[0], '2031 Owls 2')
  await site.put('/api/menu', [])
  t.equal((await both())[0], '2031 Owls 0')
})

t.test('the template_data filter can add and change variables', async (t) => {
  let count = 0
  const plugin = async (app) =>
    void app.hooks.addFilter('template_data', (data, template) => {
      data.menuItems.pop()
      return Object.assign(data, { note: `${template} ${++count}` })
    })
  const templates = { 'templates/layout.html': '{{note}} {{menuItems | length}}' }
  const site = await openThemedSite(t, templates, { config: { plugins: [plugin] } })
  for (const n of [1, 2]) t.equal((await site.visit('/')).body, `templates/layout.html ${n} 1`)
})

t.test('under a sub-path, every URL into the site carries the prefix', async (t) => {
  const page = (
    base,
  ) => `<a href="${base}/post/a" title="/not">href="/text"</a><a href='//other.example/'></a>
<img src=${base}/a.png srcset="${base}/a.png 1x, ${base}/b.png 2x" style="background: url('${base}/c.png')">
<!-- <a href="/comment"> --><style>a { background: url(${base}/d.png) }</style>
<script src="${base}/e.js">fetch("${base}/content/x"); "a".split("/"); ["/content/uploads explained", host + "/content/y"]</script>
<meta property="og:image" content="${base}/f.png"><meta name="description" content="/not">`
  const templates = {
    'templates/layout.html': page(''),
    'custom/search.html': '',
    'assets/a.css': 'a { background: url(/g.png) }',
  }
  const config = { publicUrl: 'https://example.com/site' }
  const site = await openThemedSite(t, templates, { files, config })

  for (const path of ['/site', '/site/', '/site/post/owls'])
    t.equal((await site.visit(path)).body, page('/site'))
  t.match((await site.visit('/site/content/themes/test/assets/a.css')).body, 'url(/site/g.png) }')
  t.equal((await site.visit('/site/old/owls')).headers.location, '/site/post/owls')
  t.equal((await site.visit('/site/post/owls/')).headers.location, '/site/post/owls')
  t.match(
    (await site.visit('/site/rss.xml')).body,
    '<link>https://example.com/site/post/owls</link>',
  )
  const { index } = (
    await site.visit('/site/content/themes/test/assets/json/search-index.json')
  ).json()
  t.equal(index[0].path, '/site/post/owls')
})
