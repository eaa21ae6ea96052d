import t from 'tap'
import { filesIn, pick } from '../support/documents.js'
import { openThemedSite, PRINT_VARIABLES, variablesAt } from '../support/theme.js'

const files = {
  ...filesIn('posts', {
    a: {
      date: '25 April 2024',
      category: 'birds, night',
      tags: 'C++, c',
      featuredImage: '/content/uploads/images/a.png',
      relatedPosts: ['draft', 'c', 'gone'],
      seoDescription: 'About "owls"',
      body: `# Head {#h}\n\n**Bold** ${'word '.repeat(100)}`,
    },
    b: { publishDate: '2024-01-01T09:00', category: 'Birds', relatedPosts: ['draft'] },
    c: { createdAt: '2024-01-01T09:00:00.000Z', category: 'walks', tags: ['C'], excerpt: 'Short' },
    d: {},
    draft: { status: 'draft', publishDate: '2024-02-01' },
  }),
  ...filesIn('pages', { about: {} }),
  ...filesIn('custom', {
    docs: { title: 'Docs', seoDescription: 'The manual' },
    only: { title: 'Only', parentPage: 'docs' },
    ...Object.fromEntries(
      'blog archive articles news search categories tags topics'
        .split(' ')
        .map((slug) => [slug, {}]),
    ),
    old: { parentPage: 'archive' },
    homepage: { title: 'Welcome', body: '*Hello*' },
    category: { title: 'Lent', mood: 'calm', body: 'Any category' },
    'category-walks': { title: 'On foot', body: 'Just walks' },
  }),
}
const settings = {
  postsPerPage: '3',
  siteUrl: 'https://example.com/',
  smtp: { password: 'x', port: 25 },
  apiKey: 'x',
}

const open = (t, ...names) => {
  const templates = ['templates/layout.html', ...names].map((name) => [name, PRINT_VARIABLES])
  return openThemedSite(t, Object.fromEntries(templates), { files, settings })
}

const COMMON =
  'site theme year menuItems html_menu html_seo editable currentUser aetherBar aerieEntries aerieHasFeed aeriePath'
const CONTENT = 'contentRoute fileType metadata content contentId aerieFeaturedSrcset'
const CUSTOM = `${CONTENT} isCustomPage isCustomTemplate customPath parentPage siblingNavigation aerieChildren aerieTree`
const COUNTS = `${CUSTOM} recentPosts hasTaxonomyData taxonomiesType taxonomyType taxonomies`
const TERM = 'taxonomyRoute fileType taxonomyType taxonomyTerm posts pagination metadata'
const names = {
  '/': 'homeRoute posts',
  '/post/a': `${CONTENT} aerieTerms prevPost nextPost relatedPostsData`,
  '/post/b': `${CONTENT} aerieTerms prevPost nextPost`,
  '/page/about': `${CONTENT} isCustomPage`,
  '/category/birds': `${TERM} categoryName`,
  '/tag/c': `${TERM} tagName`,
  '/docs': `${CUSTOM} recentPosts`,
  '/docs/only': `${CUSTOM} recentPosts breadcrumbs`,
  '/archive/old': `${CUSTOM} posts pagination breadcrumbs`,
  ...Object.fromEntries(
    ['blog', 'articles', 'news', 'search'].map((slug) => [
      `/${slug}`,
      `${CUSTOM} posts pagination`,
    ]),
  ),
  ...Object.fromEntries(
    ['categories', 'tags', 'topics'].map((slug) => [`/${slug}`, `${COUNTS} ${slug}`]),
  ),
  '/nothing': 'notFoundRoute metadata',
}

t.test('with only a layout', async (t) => {
  const site = await open(t)
  const at = (path) => variablesAt(site, path)
  const slugs = (posts) => posts.map(({ metadata }) => metadata.slug).join('')

  t.test('each route sets its own variables and no others', async (t) => {
    for (const [path, own] of Object.entries(names)) {
      t.strictSame(Object.keys(await at(path)).sort(), `${COMMON} ${own}`.split(' ').sort(), path)
    }
  })

  t.test('every page', async (t) => {
    const { site, theme, html_seo } = await at('/post/a')
    t.strictSame(pick(site, ['postsPerPage', 'smtp', 'apiKey']), {
      postsPerPage: '3',
      smtp: { port: 25 },
      apiKey: undefined,
    })
    t.strictSame(theme, { name: 'test', path: 'content/themes/test', info: { title: 'Test' } })
    t.strictSame(html_seo.split('\n'), [
      '<meta name="description" content="About &quot;owls&quot;">',
      '<link rel="canonical" href="https://example.com/post/a">',
      '<meta property="og:title" content="a">',
      '<meta property="og:description" content="About &quot;owls&quot;">',
      '<meta property="og:type" content="article">',
      '<meta property="og:url" content="https://example.com/post/a">',
      '<meta property="og:image" content="https://example.com/content/uploads/images/a.png">',
    ])
  })

  t.test('the home page ignores ?page, and has previews', async (t) => {
    const { posts } = await at('/?page=2')
    t.equal(slugs(posts), 'abc')
    t.match(posts[0].content, /^Head\n\nBold word .*\.\.\.$/)
    t.equal(posts[0].content.length, 300)
    t.equal((await at('/tag/c')).posts[0].content.length, 200)
  })

  t.test('a post', async (t) => {
    const a = await at('/post/a')
    t.hasStrict(a.metadata, { publishDate: '2024-04-25', category: 'birds', tags: ['C++', 'c'] })
    t.equal(a.metadata.featuredImage.url, '/images/a.png')
    t.match(a.content, /^<h1 id="h">Head<\/h1>/)
    t.strictSame(a.relatedPostsData, [
      { id: 'c', title: 'c', subtitle: '', slug: 'c', excerpt: 'Short' },
    ])
    t.strictSame(a.metadata.relatedPostsData, a.relatedPostsData)
    t.match(a.aerieTerms, {
      category: { name: 'birds', slug: 'birds', url: '/category/birds' },
      tags: [{ name: 'C++', url: /^\/tag\/c-\w{6}$/ }, { url: '/tag/c' }],
    })
    const neighbours = []
    for (const slug of 'abcd') {
      const { prevPost, nextPost } = await at(`/post/${slug}`)
      neighbours.push([nextPost?.slug, prevPost?.slug].join('|'))
    }
    t.strictSame(neighbours, ['|b', 'a|c', 'b|d', 'c|'])
  })

  t.test('pagination', async (t) => {
    const { posts, pagination, metadata } = await at('/category/BIRDS?page=2&pageSize=1')
    t.equal(slugs(posts), 'b')
    const [first, last] = [1, 2].map((page) => `?page=${page}&pageSize=1`)
    t.strictSame(pagination, {
      ...{ currentPage: 2, totalItems: 2, pageSize: 1, totalPages: 2, prevPage: 1, nextPage: null },
      urls: { first, prev: first, current: last, next: null, last },
    })
    t.strictSame(metadata, {
      title: 'Category: birds - Page 2',
      subtitle: '2 posts in birds',
      description: 'Posts filed under birds',
    })
    t.has((await at('/blog?pageSize=101')).pagination, { pageSize: 3, urls: { next: '?page=2' } })
    t.equal(slugs((await at('/archive/old?page=2')).posts), 'd')
  })

  t.test('custom pages', async (t) => {
    const only = await at('/docs/only')
    t.hasStrict(only, { customPath: 'docs/only', parentPage: { title: 'Docs', slug: 'docs' } })
    t.hasStrict(only.siblingNavigation, {
      siblings: [{ active: true }],
      prev: null,
      next: null,
      parentTitle: 'Docs',
    })
    t.strictSame(
      only.breadcrumbs.map(({ slug }) => slug),
      ['/docs', '/docs/only'],
    )
    t.has(only.aerieTree, {
      url: '/docs',
      active: false,
      children: [{ url: '/docs/only', active: true }],
    })
    t.equal(slugs(only.recentPosts), 'abcd')
    t.strictSame(only.recentPosts[0].frontmatter, only.recentPosts[0].metadata)
    t.equal(only.metadata.pageType, 'normal', 'so that the layout prints its body')
    t.equal((await at('/blog')).metadata.pageType, 'custom')
    t.hasStrict(await at('/docs'), {
      parentPage: null,
      siblingNavigation: null,
      aerieChildren: [{ slug: 'only' }],
    })
  })

  t.test('count pages', async (t) => {
    t.strictSame((await at('/categories')).categories[0], {
      ...{ name: 'birds', slug: 'birds', count: 2 },
      posts: [
        { id: 'a', title: 'a', slug: 'a', category: 'birds' },
        { id: 'b', title: 'b', slug: 'b', category: 'Birds' },
      ],
    })
    const { topics, taxonomyType } = await at('/topics')
    t.equal(taxonomyType, 'topic')
    t.strictSame(
      topics.map((term) => `${term.taxonomyType} ${term.name}`),
      ['category birds', 'category night', 'category walks', 'tag C++', 'tag c'],
    )
  })

  t.test('the menu is escaped HTML with the classes that themes style', async (t) => {
    await site.put('/api/menu', [
      { id: 'a', title: '<A>', url: ' java\nscript:alert(1)', order: 2, class: 'x"' },
      { id: 'b', title: 'B', url: '/b?c&d', order: 1, parent: 'a', target: '_blank' },
    ])
    t.equal(
      (await at('/')).html_menu.replaceAll('\n', ''),
      '<nav class="site-navigation"><ul class="nav-menu">' +
        '<li id="menu-item-a" class="menu-item-has-children x&quot;"><a href="#">&lt;A&gt;</a><ul class="sub-menu">' +
        '<li id="menu-item-b" class="menu-item"><a href="/b?c&amp;d" target="_blank" rel="noopener">B</a></li>' +
        '</ul></li></ul></nav>',
    )
    await site.put('/api/menu', [])
    t.match((await at('/')).html_menu, /^<!--.*-->$/)
  })
})

t.test('support pages lend their text to the templates named after them', async (t) => {
  const site = await open(
    t,
    'custom/homepage.html',
    'custom/category.html',
    'custom/category-walks.html',
    'custom/tag.html',
  )
  t.has(await variablesAt(site, '/'), {
    metadata: { title: 'Welcome' },
    content: '<p><em>Hello</em></p>\n',
  })
  t.has(await variablesAt(site, '/category/birds'), {
    metadata: { title: 'Category: birds', mood: 'calm' },
    content: '<p>Any category</p>\n',
  })
  t.has(await variablesAt(site, '/category/walks'), {
    metadata: { title: 'On foot' },
    content: '<p>Just walks</p>\n',
  })
  t.has(await variablesAt(site, '/tag/c'), {
    metadata: { title: 'Tagged: c', subtitle: '2 posts tagged c' },
  })
})

for (const name of ['search', 'find', 'lookup']) {
  t.test(`custom/${name}.html turns search on`, async (t) => {
    const site = await open(t, `custom/${name}.html`)
    const { searchIndexUrl, searchStats, ...flags } = await variablesAt(site, '/search')
    t.has(flags, { hasSearchIndex: true, isSearchPage: name === 'search' })
    t.equal(searchIndexUrl, '/themes/test/assets/json/search-index.json')
    t.strictSame(searchStats, {
      generatedAt: '2024-04-25T00:00:00.000Z',
      ...{ totalItems: 16, totalPosts: 4, totalPages: 12, themeName: 'test', version: '1.0.0' },
    })

    const read = async () => (await site.visit(`/content${searchIndexUrl}`)).json()
    const { meta, index } = await read()
    t.strictSame(meta, searchStats)
    t.strictSame(
      index.slice(0, 6).map(({ path }) => path),
      ['/post/a', '/post/b', '/post/c', '/post/d', '/archive', '/archive/old'],
    )
    t.strictSame(index[0], {
      ...{
        id: 'a',
        title: 'a',
        path: '/post/a',
        content: 'About "owls"',
        excerpt: '',
        type: 'post',
      },
      ...{ publishDate: '2024-04-25', author: '', category: 'birds', tags: ['C++', 'c'] },
    })
    t.has(index[2], { content: 'Short', publishDate: '2024-01-01T09:00:00.000Z' })
    t.has(index[5], { type: 'page', parentPage: 'archive' })

    await site.delete('/api/posts/a')
    t.equal((await read()).meta.totalPosts, 3, 'the index is always current')
  })
}

t.test('the third level, five recent posts, and the other names of the search page', async (t) => {
  const post = {
    author: 'Editor',
    excerpt: 'Excerpt',
    seoDescription: 'Description',
    featuredImage: '/content/uploads/images/a.png',
    relatedPosts: ['b'],
  }
  const files = {
    ...filesIn('posts', Object.fromEntries([...'abcdef'].map((slug) => [slug, post]))),
    ...filesIn('custom', {
      find: {},
      lookup: {},
      two: { parentPage: 'find' },
      three: { parentPage: 'two' },
    }),
  }
  const names = ['templates/layout.html', 'custom/find.html', 'custom/lookup.html']
  const settings = { secretary: 'Shown', designTokens: [], mail_password: 'x', githubToken: 'x' }
  const site = await openThemedSite(
    t,
    Object.fromEntries(names.map((name) => [name, PRINT_VARIABLES])),
    { files, settings },
  )

  const three = await variablesAt(site, '/find/two/three')
  t.strictSame(three.parentPage, { title: 'two', slug: 'two' })
  t.strictSame(three.breadcrumbs, [
    { title: 'find', slug: '/find', order: 0, active: false },
    { title: 'two', slug: '/find/two', order: 1, active: false },
    { title: 'three', slug: '/find/two/three', order: 2, active: true },
  ])
  t.equal(three.recentPosts.length, 5)
  t.strictSame(Object.keys(three.site), [
    'postsPerPage',
    'siteTitle',
    'activeTheme',
    'secretary',
    'designTokens',
  ])
  for (const path of ['/find', '/lookup'])
    t.equal((await variablesAt(site, path)).isSearchPage, true)
  t.equal(
    (await variablesAt(site, '/post/a')).relatedPostsData[0].featuredImage.url,
    '/images/a.png',
  )
  const { index } = (await site.visit(`/content${three.searchIndexUrl}`)).json()
  t.has(index[0], { content: 'Excerpt', author: 'Editor' })
})
