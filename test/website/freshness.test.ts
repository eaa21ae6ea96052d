import FakeTimers from '@sinonjs/fake-timers'
import t from 'tap'
import { build, treeOf } from '../export/support.js'
import { filesIn } from '../support/documents.js'
import { openThemedSite } from '../support/theme.js'

const THEME = {
  'templates/layout.html':
    '{{metadata.slug}} {{nextPost.slug}} {{pagination.totalItems}}' +
    '{{#each posts}} {{metadata.slug}} {{metadata.title}}{{/each}}' +
    '{{#each taxonomies}} {{count}}{{#each posts}} {{slug}} {{title}}{{/each}}{{/each}}',
  'custom/search.html': '',
}
/** Every view that shows both the slug and the title of a post. */
const LISTS = [
  ...['/', '/blog', '/tags', '/tag/night', '/category/birds', '/rss.xml', '/sitemap.html'],
  ...['/api/content/posts', '/api/content/search?q=hoot'],
  '/content/themes/test/assets/json/search-index.json',
]

function open(t, publishDate) {
  const shared = { tags: ['night'], category: 'birds', body: 'Hoot' }
  const posts = { old: { ...shared, publishDate: '2020-01-01' }, owls: { ...shared, publishDate } }
  const files = { ...filesIn('posts', posts), ...filesIn('custom', { blog: {}, tags: {} }) }
  return openThemedSite(t, THEME, { files })
}

async function pathsShowing(site, word, paths = LISTS) {
  const answers = await Promise.all(paths.map((path) => site.visit(path)))
  return paths.filter((_, n) => answers[n].statusCode === 200 && answers[n].body.includes(word))
}

t.test('a scheduled post is in no page, feed, sitemap or export until its time', async (t) => {
  const due = '2030-06-01T09:00:00Z'
  const clock = FakeTimers.install({ now: Date.parse(due) - 1, toFake: ['Date'] })
  t.teardown(() => clock.uninstall())
  const site = await open(t, due)
  const paths = [...LISTS, '/sitemap.xml', '/post/owls', '/post/old']
  const shown = async () => ({
    paths: await pathsShowing(site, 'owls', paths),
    count: (await site.visit('/tags')).body.match(/\d/)[0],
  })
  async function filesShowing() {
    const tree = await treeOf((await build(site.dir)).outputDir)
    return Object.keys(tree).filter((file) => tree[file].includes('owls'))
  }
  const [hidden, everywhere] = [
    { paths: [], count: '1' },
    { paths, count: '2' },
  ]

  t.strictSame(await shown(), hidden)
  t.equal((await site.visit('/post/owls')).statusCode, 404)
  t.strictSame(await filesShowing(), [])
  clock.tick(1)
  t.strictSame(await shown(), everywhere, 'at once, though all had been cached')
  t.ok((await filesShowing()).includes('post/owls/index.html'))
  clock.setSystemTime(Date.parse(due) - 1)
  t.strictSame(await shown(), hidden)
  await site.restart(() => clock.setSystemTime(Date.parse(due) + 1000))
  t.strictSame(await shown(), everywhere, 'and though the server was down then')
})

t.test('every list, feed and search follows each change at once, with a new ETag', async (t) => {
  const site = await open(t, '2021-01-01')
  const save = (metadata) => () => site.put('/api/posts/owls', { metadata })
  const steps = [
    ['an edit', save({ title: 'Edited', slug: 'owls' }), 'Edited', LISTS],
    ['a rename', save({ slug: 'barn-owls' }), 'barn-owls', LISTS],
    ['unpublishing', save({ status: 'draft' }), 'owls', []],
    ['publishing', save({ status: 'published' }), 'owls', LISTS],
    ['a deletion', () => site.delete('/api/posts/owls'), 'owls', []],
  ]
  for (const [name, change, word, wanted] of steps) {
    const before = await Promise.all(LISTS.map((path) => site.visit(path)))
    await change()
    for (const [n, path] of LISTS.entries()) {
      const headers = { 'if-none-match': before[n].headers.etag }
      t.equal((await site.visit(path, { headers })).statusCode, 200, `${path} after ${name}`)
    }
    t.strictSame(await pathsShowing(site, word), wanted, name)
  }
})
