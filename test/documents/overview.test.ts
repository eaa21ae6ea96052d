import t from 'tap'
import { filesIn } from '../support/documents.js'
import { openSite, VISITOR } from '../support/site.js'

const files = {
  '../collections/recipes.yml': 'label: Recipes\n',
  ...filesIn('posts', {
    live: { title: 'Puffins', updatedAt: '2021-01-01', tags: ['Sea'], size: 1 },
    note: { status: 'draft', updatedAt: '2024-01-01', tags: ['Sea'], body: 'A puffin', size: 3 },
    odd: { status: 'private', updatedAt: '2020-01-01' },
    later: { publishDate: '2999-01-01' },
  }),
  ...filesIn('custom', {
    top: { status: 'draft', updatedAt: '2019-01-01' },
    below: { parentPage: 'top', updatedAt: '2018-01-01' },
    orphan: { parentPage: 'gone', updatedAt: '2017-01-01' },
    waiting: { parentPage: 'top', publishDate: '2998-01-01', updatedAt: '2016-01-01' },
  }),
  ...filesIn('recipes', { stew: { updatedAt: '2023-01-01', body: 'No puffin', title: 'Stew' } }),
}

const site = await openSite(t, { files })
const answerTo = async (path) => (await site.get(`/api/${path}`)).json()
const idsIn = async (path) => (await answerTo(path)).data.map(({ id }) => id)

const lists = [
  ['documents', ['note', 'stew', 'live', 'odd', 'top', 'below', 'orphan', 'waiting', 'later']],
  ['documents?limit=2&offset=1', ['stew', 'live']],
  ['documents?state=draft', ['note', 'odd', 'top']],
  ['documents?state=scheduled', ['waiting', 'later']],
  ['documents?state=hidden', ['below', 'orphan']],
  ['documents?state=published', ['stew', 'live']],
  ['documents?search=puff', ['live', 'note', 'stew']],
  ['documents?search=puff&state=draft', ['note']],
  ['documents?search=%22*', []],
  ['documents?file=content/data/recipes/stew.md', ['stew']],
  ['documents?file=recipes/stew.md', []],
  ['posts?summary=true&search=puff&sort=-updatedAt', ['note', 'live']],
  ['posts?summary=true&search=puff&sort=-updatedAt&titlesFirst=true', ['live', 'note']],
  ['posts?summary=true&search=puff&sort=-size&titlesFirst=true', ['live', 'note']],
  ['posts?summary=true&state=published&filter[tags]=sea', ['live']],
  ['posts?summary=true&state=draft&filter[tags]=sea', ['note']],
  ['posts?summary=true&state=published&status=draft', []],
]

for (const [path, ids] of lists) {
  t.test(path, async (t) => t.strictSame(await idsIn(path), ids))
}

t.test('the filter for a state gives the documents whose summaries have it', async (t) => {
  for (const collection of ['posts', 'pages', 'recipes']) {
    const path = `collections/${collection}?summary=true&sort=title`
    const all = (await answerTo(path)).data
    for (const state of ['draft', 'scheduled', 'published', 'hidden']) {
      const { data, meta } = await answerTo(`${path}&state=${state}`)
      const expected = all.filter((each) => each.state === state)
      t.strictSame([data, meta.total], [expected, expected.length], `${state} ${collection}`)
    }
  }
})

t.test('the totals count every match, by collection', async (t) => {
  const { meta } = await answerTo('documents?state=draft&limit=1')
  t.strictSame(meta, { total: 3, totals: { pages: 1, posts: 2 } })
})

t.test('visitors and wrong parameters are refused', async (t) => {
  t.equal((await site.get('/api/documents', VISITOR)).statusCode, 401)
  for (const path of ['documents?state=gone', 'posts?state=gone', 'documents?limit=101']) {
    t.equal((await site.get(`/api/${path}`)).statusCode, 400, path)
  }
  t.match((await answerTo(`documents?search=${'a'.repeat(257)}`)).error, 'at most 256')
})

t.test('a bulk action names the documents that it changed', async (t) => {
  const own = await openSite(t, { files })
  const ids = ['live', 'note', 'missing']
  const changedBy = async (action) =>
    (await own.post('/api/bulk/posts', { action, ids })).json().changedIds
  t.strictSame(await changedBy('publish'), ['note'])
  t.strictSame(await changedBy('delete'), ['live', 'note'])
})
