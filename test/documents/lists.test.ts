import t from 'tap'
import { filesIn } from '../support/documents.js'
import { openSite } from '../support/site.js'

const files = {
  ...filesIn('posts', {
    old: { createdAt: '2020-01-01T00:00:00.000Z', tags: ['Sea Birds'], body: 'A puffin' },
    draft: {
      createdAt: '2021-01-01T00:00:00.000Z',
      tags: ['Café'],
      status: 'draft',
      body: 'A puffin',
    },
    new: { createdAt: '2022-01-01T00:00:00.000Z', publishDate: '2999-01-01' },
    undated: {},
  }),
  ...filesIn('pages', { zoo: {}, bee: { pageType: 'custom' } }),
  ...filesIn('custom', { ant: {} }),
}

const lists = [
  ['posts', ['new', 'draft', 'old', 'undated']],
  ['posts?status=all&limit=none&unknown=1', ['new', 'draft', 'old', 'undated']],
  ['posts?limit=2&offset=1', ['draft', 'old'], 4],
  ['posts?status=published&limit=1', ['new'], 3],
  ['posts?status=archived', []],
  ['posts?search=puff', ['draft', 'old']],
  ['posts?search=puff&status=draft', ['draft']],
  ['posts?sort=title', ['draft', 'new', 'old', 'undated']],
  ['posts?filter[tags]=sea-birds', ['old']],
  ['posts?filter[tags]=caf', ['draft']],
  ['pages?limit=1', ['bee', 'zoo', 'ant']],
  ['pages?filter[pageType]=custom&sort=title', ['ant', 'bee']],
]

t.test('management lists', async (t) => {
  const site = await openSite(t, { files })
  for (const [path, slugs, total = slugs.length] of lists) {
    const { data, meta } = (await site.get(`/api/${path}`)).json()
    t.strictSame(
      [data.map(({ frontmatter }) => frontmatter.slug), meta.total],
      [slugs, total],
      path,
    )
  }
  t.equal((await site.get('/api/posts?filter[a][near]=1')).statusCode, 400)
})

t.test('a bulk action reports a refusal and goes on', async (t) => {
  const site = await openSite(t, { files })
  const response = await site.post('/api/bulk/posts', { action: 'draft', ids: [{}, 'old', 'zoo'] })
  t.has(response.json(), { success: false, successCount: 1, errorCount: 2 })
  t.equal((await site.get('/api/posts/old')).json().data.status, 'draft')
})
