import { writeFileSync } from 'node:fs'
import t from 'tap'
import { slugsOf } from '../support/documents.js'
import { EDITOR, openSite } from '../support/site.js'

const post = (slug, more) => ({
  metadata: { title: slug, slug, status: 'published', ...more },
  content: `Of ${slug}.`,
})

/** Holds the write lock until all the requests wait for it. Counts the commits that follow. */
async function together(site, requests) {
  await Promise.all(['admin', 'editor'].map(site.headersFor))
  const { write } = site.app.documents
  const create = write.create.bind(write)
  let [waiting, commits, answers] = [0, 0]
  site.app.documents.onChange(() => commits++)
  await site.app.source.exclusively(
    () =>
      new Promise((resolve) => {
        write.create = (...args) => {
          if (++waiting === requests.length) resolve()
          return create(...args)
        }
        answers = Promise.all(requests.map((request) => site.post(...request)))
      }),
  )
  return {
    statuses: (await answers).map(({ statusCode }) => statusCode),
    answers: await answers,
    commits,
  }
}

t.test(
  'posts that wait together share a commit, and each keeps its own author and history',
  async (t) => {
    const site = await openSite(t)
    const { statuses, answers, commits } = await together(site, [
      ['/api/posts', post('a')],
      ['/api/posts', post('bad', { status: 'lost' })],
      ['/api/posts', post('b'), EDITOR],
    ])
    t.strictSame(statuses, [201, 400, 201])
    t.equal(commits, 1)
    t.strictSame(await site.filesIn('posts'), ['a.md', 'b.md'])
    for (const [n, slug, name] of [
      [0, 'a', 'test-admin'],
      [2, 'b', 'test-editor'],
    ]) {
      const path = `/api/posts/${answers[n].json().id}`
      t.has((await site.get(path)).json().data, { slug, author: name, content: `Of ${slug}.` })
      t.match((await site.get(`${path}/revisions`)).json().data, {
        length: 1,
        0: { reason: 'created', savedBy: { name } },
      })
    }
  },
)

t.test('of those that want one slug, one gets it', async (t) => {
  const site = await openSite(t)
  const { statuses } = await together(
    site,
    ['a', 'b', 'a', 'c', 'a'].map((slug) => ['/api/posts', post(slug)]),
  )
  t.strictSame(statuses, [201, 201, 409, 201, 409])
  t.strictSame(await site.filesIn('posts'), ['a.md', 'b.md', 'c.md'])
})

t.test('two that would get one file name get a file each', async (t) => {
  const site = await openSite(t, { files: { 'posts/a.md': '---\nslug: other\n---\nText' } })
  const { statuses } = await together(
    site,
    ['a', 'a-2'].map((slug) => ['/api/posts', post(slug)]),
  )
  t.strictSame(statuses, [201, 201])
  t.strictSame((await slugsOf(site, 'posts')).sort(), ['a', 'a-2', 'other'])
})

t.test('a page finds the parent that was sent just before it', async (t) => {
  const site = await openSite(t)
  const { statuses } = await together(site, [
    ['/api/posts', post('a')],
    ['/api/pages', post('docs', { pageType: 'custom' })],
    ['/api/pages', post('start', { parentPage: 'docs' })],
  ])
  t.strictSame(statuses, [201, 201, 201])
  t.equal((await site.visit('/docs/start')).statusCode, 200)
})

t.test('a disk that fails refuses them all, and the next are served', async (t) => {
  const site = await openSite(t)
  writeFileSync(site.pathOf('posts'), 'A file where the folder belongs')
  const { statuses } = await together(
    site,
    ['a', 'b'].map((slug) => ['/api/posts', post(slug)]),
  )
  t.strictSame(statuses, [500, 500])
  t.equal((await site.post('/api/pages', post('c'))).statusCode, 201)
})
