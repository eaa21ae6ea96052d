import { execFileSync } from 'node:child_process'
import { cp, rename, rm, stat, symlink, utimes, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { content, filesIn, markdown, slugsOf } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { openSite, writeDeep } from '../support/site.js'

const posts = (site) => () => slugsOf(site, 'posts?sort=slug&limit=100')
const titleOf = (site, slug) => async () => (await content(site, `posts/${slug}`))?.title

t.test('files that are added, edited and deleted show without a restart', async (t) => {
  const site = await openSite(t)
  await site.write('posts/deep/down/a.md', '# One')
  await becomes(t, titleOf(site, 'a'), 'One')
  await site.write('posts/deep/down/a.md', '# Two')
  await becomes(t, titleOf(site, 'a'), 'Two')
  await site.write('posts/deep/down/a.md', '---\ntitle: Three')
  await becomes(t, posts(site), [], 'a file that breaks leaves the site')
  await becomes(t, () => site.log.some(({ msg }) => /front matter/.test(msg)), true)
  await site.write('posts/deep/down/a.md', '# Four')
  await becomes(t, titleOf(site, 'a'), 'Four')
  await rm(site.pathOf('posts/deep'), { recursive: true })
  await becomes(t, posts(site), [])
})

t.test('each save by renaming is one update of the same document', async (t) => {
  const site = await openSite(t, { files: { 'posts/a.md': '# Start' } })
  const { id } = await content(site, 'posts/a')
  const seen = []
  const { documents } = site.app
  documents.onChange(() => seen.push(documents.index.byAddress('/post/a')?.fields.title))
  for (const title of ['One', 'Two', 'Three']) {
    await site.write('posts/a.md.tmp', `# ${title}`)
    await rename(site.pathOf('posts/a.md.tmp'), site.pathOf('posts/a.md'))
    await becomes(t, titleOf(site, 'a'), title)
  }
  t.strictSame(seen, ['One', 'Two', 'Three'])
  t.equal((await content(site, 'posts/a')).id, id)
})

t.test('clutter is ignored', async (t) => {
  const site = await openSite(t)
  const clutter = ['.a.md.swp', 'a.md~', '.DS_Store', '._a.md', '#a.md#', '_index.md', '.git/a.md']
  for (const name of clutter) await site.write(`posts/${name}`, '# Clutter')
  await site.write('posts/real.MD', '# Real')
  await becomes(t, posts(site), ['real'])
  t.strictSame((await site.get('/api/problems')).json().problems, [])
})

t.test('a checkout ends with the site matching the disk', async (t) => {
  const many = (from, to, body) =>
    filesIn(
      'posts',
      Object.fromEntries(Array.from({ length: to - from }, (_, n) => [`p${from + n}`, { body }])),
    )
  const site = await openSite(t, { files: many(0, 300, 'Before') })
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@test.example']
  const git = (...args) =>
    execFileSync('git', [...identity, ...args], { cwd: site.dir, stdio: 'pipe' })
  const commit = () => git('add', '-A') && git('commit', '--no-gpg-sign', '-m', 'Change')
  const totals = () =>
    Promise.all(
      ['before', 'after'].map(
        async (q) => (await site.visit(`/api/content/search?q=${q}`)).json().meta.total,
      ),
    )

  git('init')
  commit()
  for (let n = 0; n < 100; n++) await rm(site.pathOf(`posts/p${n}.md`))
  for (const [path, text] of Object.entries(many(100, 500, 'After'))) await site.write(path, text)
  commit()
  await becomes(t, totals, [0, 400])

  git('checkout', 'HEAD~1')
  await becomes(t, totals, [300, 0])
  t.notMatch(String(git('ls-files')), '.aerie')
})

for (const folder of ['content/data/posts', 'content/data', 'content']) {
  t.test(`${folder} is still watched after it is replaced`, async (t) => {
    const site = await openSite(t, { files: { 'posts/old/a.md': '# A' } })
    const [path, spare] = [join(site.dir, folder), join(site.dir, 'spare')]

    await rename(path, spare)
    await becomes(t, posts(site), [], 'moved away')
    await rename(spare, path)
    await becomes(t, posts(site), ['a'], 'moved back')
    await site.write('posts/old/b.md', '# B')
    await becomes(t, posts(site), ['a', 'b'])

    await cp(path, spare, { recursive: true })
    await rm(path, { recursive: true })
    await cp(spare, path, { recursive: true })
    await site.write('posts/old/c.md', '# C')
    await becomes(t, posts(site), ['a', 'b', 'c'], 'deleted and made again')
    await site.write('posts/old/d.md', '# D')
    await becomes(t, posts(site), ['a', 'b', 'c', 'd'])
  })
}

t.test('a linked folder is followed, and a circular one only once', async (t) => {
  const site = await openSite(t, { files: { 'posts/a.md': '# A' } })
  await writeDeep(join(site.dir, 'vault/b.md'), '# B')
  await symlink(join(site.dir, 'vault'), site.pathOf('posts/vault'))
  await becomes(t, posts(site), ['a', 'b'])
  await site.restart(() => symlink(site.pathOf('posts'), join(site.dir, 'vault/loop')))
  await writeDeep(join(site.dir, 'vault/c.md'), '# C')
  await becomes(t, posts(site), ['a', 'b', 'c'])
})

t.test('a start parses only what changed', async (t) => {
  const site = await openSite(t, { files: filesIn('posts', { a: {}, b: {}, c: {} }) })
  t.equal(site.app.documents.parsed, 3)
  await site.put('/api/posts/c', { content: 'Saved' })
  await site.restart()
  t.equal(site.app.documents.parsed, 0)

  await site.restart(async () => {
    const { atime, mtime } = await stat(site.pathOf('posts/a.md'))
    await site.write('posts/a.md', markdown({ title: 'z', id: 'a' }))
    await utimes(site.pathOf('posts/a.md'), atime, mtime)
    await rm(site.pathOf('posts/b.md'))
  })
  t.equal(site.app.documents.parsed, 1)
  t.equal(await titleOf(site, 'a')(), 'z', 'an edit that keeps the size and the time is seen')
  t.strictSame(await posts(site)(), ['a', 'c'])
})

t.test('an edit of a linked file shows', async (t) => {
  const site = await openSite(t, { files: { 'posts/a.md': '# A' } })
  const target = join(site.dir, 'vault/b.md')
  await writeDeep(target, '# One')
  await symlink(target, site.pathOf('posts/b.md'))
  await becomes(t, titleOf(site, 'b'), 'One')
  await writeFile(target, '# Two')
  await becomes(t, titleOf(site, 'b'), 'Two')
  await writeFile(`${target}.tmp`, '# Three')
  await rename(`${target}.tmp`, target)
  await becomes(t, titleOf(site, 'b'), 'Three')
})

const skip = process.platform !== 'linux' && 'only Linux allows such a name'
t.test('a file whose name is not UTF-8 is reported until it is gone', { skip }, async (t) => {
  const site = await openSite(t, { files: { 'posts/a.md': '# A' } })
  const file = Buffer.concat([Buffer.from(site.pathOf('posts/caf')), Buffer.from('é.md', 'latin1')])
  const messages = async () =>
    (await site.get('/api/problems')).json().problems.map((p) => p.message)
  await writeFile(file, '# Café')
  await becomes(t, messages, ['The file needs a name in UTF-8.'])
  await rm(file)
  await becomes(t, messages, [])
})
