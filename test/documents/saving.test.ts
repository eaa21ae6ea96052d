import { chmod, lstat, readFile, stat, symlink } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { content, filesIn, markdown, pick } from '../support/documents.js'
import { FIXTURES, openSite, writeDeep } from '../support/site.js'

const OWLS = filesIn('posts', { owls: { slug: 'owls' }, hawks: { slug: 'hawks' } })
const valid = { title: 'New', slug: 'new' }

const refusals = [
  { name: 'no metadata', body: {}, error: 'Title is required' },
  { name: 'a blank title', metadata: { ...valid, title: ' ' }, error: 'Title is required' },
  { name: 'a slug with a slash', metadata: { ...valid, slug: 'a/b' }, error: 'Invalid slug' },
  { name: 'a long slug', metadata: { ...valid, slug: 'é'.repeat(101) }, error: 'Invalid slug' },
  {
    name: 'a slug under another case',
    metadata: { ...valid, SLUG: '../x' },
    error: 'Invalid slug',
  },
  { name: 'an unknown status', metadata: { ...valid, status: 'live' }, error: 'Invalid status' },
  { name: 'a number for a title', metadata: { ...valid, title: 5 }, field: 'title' },
  { name: 'tags that are no text', metadata: { ...valid, tags: [{}] }, field: /^tags/ },
  { name: 'an either-way date', metadata: { ...valid, publishDate: '03/04/2024' }, field: String },
  { name: 'a body that is no text', body: { metadata: valid, content: 5 }, field: 'content' },
  {
    name: 'endless nesting',
    body: { metadata: valid, content: '>'.repeat(500) },
    field: 'content',
  },
]

t.test('a create is refused, and nothing is stored, for', async (t) => {
  const site = await openSite(t, { files: OWLS })
  for (const { name, metadata, body = { metadata }, error = 'Invalid data', field } of refusals) {
    const response = await site.post('/api/posts', body)
    t.has({ status: response.statusCode, ...response.json() }, { status: 400, error }, name)
    if (field) t.match(response.json().details, [{ field }], `${name}: the field is named`)
  }
  t.strictSame(await site.filesIn('posts'), ['hawks.md', 'owls.md'])
})

t.test('one field of a hand-written file changes, and no other line', async (t) => {
  const original = await readFile(join(FIXTURES, 'inputs/posts/hand-kept.md'), 'utf8')
  const site = await openSite(t, { files: { 'posts/hand-kept.md': original } })
  const { id } = await content(site, 'posts/hand-kept')
  const { data } = (await site.put(`/api/posts/${id}`, { metadata: { weight: 40 } })).json()
  const saved = await site.read('posts/hand-kept.md')
  t.equal(saved.replace(/updatedAt: .*\n/, ''), original.replace('weight: 30', 'weight: 40'))
  t.has(data, { id, weight: 40, slug: 'hand-kept' })
})

t.test('a save with no change leaves the bytes alone', async (t) => {
  const text = '---\r\ntitle: A\r\nid: a\r\ntags: x, y\r\n---\r\n\r\nOne\r\n\r\nTwo\r\n'
  const site = await openSite(t, { files: { 'posts/a.md': text } })
  const metadata = { title: 'A', tags: 'x,y', gone: null, id: 'b', updatedAt: '2001-01-01' }
  const response = await site.put('/api/posts/a', { metadata, content: '\nOne\n\nTwo\n' })
  t.equal(response.statusCode, 200)
  t.equal(await site.read('posts/a.md'), text)
})

t.test('a body that looks like front matter stays a body', async (t) => {
  const site = await openSite(t, { files: { 'posts/plain.md': 'Plain' } })
  const body = '---\ntitle: Taken\nstatus: published\n---\n\nText'
  const { id } = (await site.post('/api/posts', { metadata: valid, content: body })).json()
  t.has((await site.get(`/api/posts/${id}`)).json().data, {
    title: 'New',
    status: 'draft',
    content: body,
  })

  const plain = await content(site, 'posts/plain')
  const { data } = (await site.put(`/api/posts/${plain.id}`, { content: body })).json()
  t.has(data, { title: 'plain', content: body })
})

t.test('a new title', async (t) => {
  const site = await openSite(t, { files: OWLS })
  const retitle = async (metadata) => (await site.put('/api/posts/owls', { metadata })).json()
  t.has(await retitle({ title: 'Hawks' }), { code: 'DUPLICATE_SLUG', slug: 'hawks' })
  t.has(
    await retitle({ title: '梟 🦉' }),
    { data: { slug: 'owls' } },
    'with no Latin keeps the slug',
  )
  t.has(await retitle({ title: 'Other', slug: 'owls' }), { data: { slug: 'owls' } })
  t.has(await retitle({ title: 'Crème & Co' }), { data: { slug: 'creme-and-co' } })
  t.strictSame(await site.filesIn('posts'), ['creme-and-co.md', 'hawks.md'])
})

t.test('a stored value that breaks a rule is no error until it changes', async (t) => {
  const files = filesIn('custom', { odd: { slug: 'an odd one', parentPage: 'gone' } })
  const site = await openSite(t, { files })
  const metadata = { slug: 'an odd one', parentPage: 'gone', subtitle: 'Now' }
  t.has((await site.put('/api/pages/odd', { metadata })).json(), { data: metadata })
})

t.test("a write never replaces another document's file", async (t) => {
  const files = {
    'posts/new.md': markdown({ title: 'Old', slug: 'old' }),
    'posts/broken.md': '---\ntitle: Never closed',
  }
  const site = await openSite(t, { files })
  const create = (slug) => site.post('/api/posts', { metadata: { title: 'T', slug } })
  t.equal((await create('new')).statusCode, 201)
  t.equal((await create('broken')).statusCode, 409)
  t.equal((await create('_index')).statusCode, 201, 'a name that would be skipped gets a number')
  t.strictSame(await site.filesIn('posts'), ['_index-2.md', 'broken.md', 'new-2.md', 'new.md'])
  for (const [path, text] of Object.entries(files)) t.equal(await site.read(path), text)
})

t.test('simultaneous writes act as if they came one after another', async (t) => {
  const site = await openSite(t, { files: OWLS })
  const twenty = (write) => Promise.all(Array.from({ length: 20 }, (_, n) => write(n)))

  const rivals = await twenty(() => site.post('/api/posts', { metadata: valid }))
  t.strictSame(rivals.map(({ statusCode }) => statusCode).sort(), [201, ...Array(19).fill(409)])

  const made = await twenty((n) =>
    site.post('/api/posts', { metadata: { title: 'T', slug: `p${n}` } }),
  )
  t.equal(new Set(made.map((response) => response.json().id)).size, 20)

  await twenty((n) => site.put('/api/posts/owls', { metadata: { [`key${n}`]: n } }))
  t.equal((await site.read('posts/owls.md')).match(/^key\d+/gm).length, 20)
})

t.test('a move keeps what the old file name stood for', async (t) => {
  const site = await openSite(t, {
    files: { 'posts/2023/2023-11-05-First Frost.markdown': 'Cold.' },
  })
  const keys = ['id', 'title', 'publishDate', 'createdAt']
  const before = await content(site, 'posts/first-frost')
  await site.put(`/api/posts/${before.id}`, { metadata: { slug: 'ice' } })
  t.strictSame(await site.filesIn('posts/2023'), ['ice.markdown'])
  t.strictSame(pick(await content(site, 'posts/ice'), keys), pick(before, keys))
})

t.test('an index.md stays in its folder when its slug changes', async (t) => {
  const site = await openSite(t, { files: { 'posts/walk/index.md': '# Walk' } })
  const { id } = await content(site, 'posts/walk')
  await site.put(`/api/posts/${id}`, { metadata: { slug: 'stroll' } })
  t.strictSame(await site.filesIn('posts/walk'), ['index.md'])
  t.equal((await content(site, 'posts/stroll')).id, id)
})

t.test("a save keeps a file's permissions, and a link stays a link", async (t) => {
  const site = await openSite(t, { files: OWLS })
  await chmod(site.pathOf('posts/owls.md'), 0o600)
  await site.put('/api/posts/owls', { content: 'Changed' })
  t.equal((await stat(site.pathOf('posts/owls.md'))).mode & 0o777, 0o600)

  const target = join(site.dir, 'notes/kept.md')
  await writeDeep(target, markdown({ title: 'Kept', id: 'kept' }))
  await site.restart(() => symlink(target, site.pathOf('posts/kept.md')))
  await site.put('/api/posts/kept', { content: 'Changed' })
  t.ok((await lstat(site.pathOf('posts/kept.md'))).isSymbolicLink())
  t.match(await readFile(target, 'utf8'), 'Changed')
})
