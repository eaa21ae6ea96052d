import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import fc from 'fast-check'
import t from 'tap'
import { content, markdown } from '../support/documents.js'
import { openSite } from '../support/site.js'

async function byFile(site, key, collection = 'posts') {
  const { data } = (await site.get(`/api/${collection}?limit=0`)).json()
  const entries = data.map(({ filePath, frontmatter }) => [filePath.slice(13), frontmatter[key]])
  return Object.fromEntries(entries)
}

const collisions = [
  {
    name: 'derived slugs give way to the whole path',
    files: {
      'posts/2023/notes.md': {},
      'posts/2024/notes/index.md': {},
      'posts/2025/other.md': {},
    },
    slugs: ['2023-notes', '2024-notes', 'other'],
  },
  {
    name: 'dated names keep their dates',
    files: { 'posts/2023-01-01-notes.md': {}, 'posts/2024-01-01-notes.md': {} },
    slugs: ['2023-01-01-notes', '2024-01-01-notes'],
  },
  {
    name: 'the file named after a stated slug keeps it',
    files: { 'posts/a.md': { slug: 'owls' }, 'posts/owls.md': { slug: 'owls' } },
    slugs: [undefined, 'owls'],
  },
  {
    name: 'a derived slug beats one that is only stated',
    files: { 'posts/a.md': { slug: 'owls' }, 'posts/owls.md': {} },
    slugs: [undefined, 'owls'],
  },
  {
    name: 'otherwise the first path keeps it',
    files: { 'posts/a.md': { slug: 'owls' }, 'posts/b.md': { slug: 'owls' } },
    slugs: ['owls', undefined],
  },
]

for (const { name, files, slugs } of collisions) {
  t.test(name, async (t) => {
    const paths = Object.keys(files)
    const texts = paths.map((path) => [path, markdown({ title: 'T', ...files[path] })])
    const site = await openSite(t, { files: Object.fromEntries(texts) })
    const found = await byFile(site, 'slug')
    t.strictSame(
      paths.map((path) => found[path]),
      slugs,
    )

    const losers = paths.filter((path) => !found[path]).map((path) => `content/data/${path}`)
    const { problems } = (await site.get('/api/problems')).json()
    t.strictSame(
      problems.map(({ file }) => file),
      losers,
    )
    for (const problem of problems) t.match(problem, { line: 3, level: 'error', message: '"owls"' })
  })
}

t.test('a copied file gets an id of its own, and never inherits the original', async (t) => {
  const copy = (slug) => [`posts/${slug}.md`, markdown({ title: slug, id: 'same', slug })]
  const site = await openSite(t, { files: Object.fromEntries(['a', 'b', 'c'].map(copy)) })
  const ids = await byFile(site, 'id')
  t.equal(ids['posts/a.md'], 'same')
  t.equal(new Set(Object.values(ids)).size, 3)

  await site.put('/api/posts/same', { metadata: { slug: 'z' } })
  t.equal((await content(site, 'posts/z')).id, 'same')
  await site.delete('/api/posts/same')
  t.strictSame(await byFile(site, 'id'), {
    'posts/b.md': ids['posts/b.md'],
    'posts/c.md': ids['posts/c.md'],
  })
})

t.test('a new file at the old path of a moved one gets another id', async (t) => {
  const site = await openSite(t, { files: { 'posts/a.md': '# First' } })
  const { id } = await content(site, 'posts/a')
  await site.put(`/api/posts/${id}`, { metadata: { slug: 'b' } })
  await site.restart(() => site.write('posts/a.md', '# Second'))
  t.equal((await content(site, 'posts/b')).id, id)
  t.not((await content(site, 'posts/a')).id, id)
})

t.test('an index that followed any changes equals one built from nothing', async (t) => {
  const name = fc.constantFrom('a', 'b', 'c', 'd', 'x-a')
  const folder = fc.constantFrom('posts', 'posts/x', 'pages', 'custom', 'custom', 'custom/x')
  const fields = fc.record(
    {
      slug: name,
      id: fc.constantFrom('1', '2'),
      parentPage: name,
      status: fc.constantFrom('draft', 'published', 'published'),
      tags: fc.subarray(['C', 'c', 'C++', 'Sea Birds', 'sea-birds']),
      publishDate: fc.constantFrom('2020-01-01', '2021-01-01', '2999-01-01', '01/02/2020'),
    },
    { requiredKeys: [] },
  )
  const change = fc.tuple(folder, name, fc.option(fields, { freq: 4 }))
  const batches = fc.array(fc.array(change, { maxLength: 4 }), { minLength: 4, maxLength: 12 })

  const site = await openSite(t)
  const paths = ['posts?limit=0', 'pages', 'problems', 'content/posts', 'content/pages?limit=100']
  paths.push('content/tree', 'content/terms/tags', 'content/posts?filter[tags]=c')
  paths.push('content/search?q=text&limit=100')
  async function everything() {
    const answers = await Promise.all(
      paths.map(async (path) => (await site.get(`/api/${path}`)).json()),
    )
    // Ranks can differ with the history of the full-text index; what is found cannot.
    answers.at(-1).data.sort((a, b) => a.id.localeCompare(b.id))
    return answers
  }

  for (const run of fc.sample(batches, { seed: 4, numRuns: 25 })) {
    for (const batch of run) {
      await site.app.source.exclusively(async (writer) => {
        for (const [folder, name, fields] of batch) {
          const path = `${folder}/${name}.md`
          if (fields) await site.write(path, markdown({ title: name, ...fields }))
          else await rm(site.pathOf(path), { force: true })
        }
        await writer.refresh(batch.map(([folder, name]) => `${folder}/${name}.md`))
      })
    }
    const followed = await everything()
    await site.restart(() => rm(join(site.dir, '.aerie/cache'), { recursive: true }))
    t.strictSame(followed, await everything())
  }
})
