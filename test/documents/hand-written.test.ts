import { cp, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { build } from '../export/support.js'
import { content, markdown, pick, slugsOf } from '../support/documents.js'
import { FIXTURES, makeSiteFolder, openSite } from '../support/site.js'

const cases = JSON.parse(await readFile(join(FIXTURES, 'inputs/expected.json'), 'utf8'))

for (const zone of ['UTC', 'Pacific/Kiritimati', 'America/Los_Angeles']) {
  t.test(`files as people save them, with the server in ${zone}`, async (t) => {
    process.env.TZ = zone
    const dir = await makeSiteFolder(t)
    await cp(join(FIXTURES, 'inputs/posts'), join(dir, 'content/data/posts'), { recursive: true })
    const site = await openSite(t, { dir })
    const entries = (await site.get('/api/posts?limit=0')).json().data
    const { problems } = (await site.get('/api/problems')).json()

    for (const { file, trait, expect, problem } of cases) {
      const path = `content/data/posts/${file}`
      const entry = entries.find(({ filePath }) => filePath === path)
      if (problem) {
        t.equal(entry, undefined, `${trait}: not listed`)
        const reported = problems.find(({ file }) => file === path)
        t.match(reported, { level: 'error', line: Number, message: problem }, trait)
        t.ok(site.log.some((line) => line.file === path && line.msg.includes(problem)))
        continue
      }
      const { contentIncludes = '', publishDate, ...fields } = expect
      t.strictSame(pick(entry.frontmatter, Object.keys(fields)), fields, trait)
      t.ok(entry.content.includes(contentIncludes), `${trait}: body`)

      const item = await content(site, `posts/${encodeURIComponent(entry.frontmatter.slug)}`)
      if (fields.status === 'draft') t.equal(item, undefined, `${trait}: hidden`)
      else t.strictSame(pick(item, Object.keys(fields)), fields, `${trait}: public`)
      if (publishDate) t.equal(item.publishDate, publishDate, `${trait}: date`)
    }
    t.equal(problems.length, cases.filter(({ problem }) => problem).length)
  })
}

t.test("a date without a zone is read in the site's zone", async (t) => {
  const files = { 'posts/a.md': markdown({ title: 'A', publishDate: '2024-07-09T06:45' }) }
  const site = await openSite(t, { files })
  await site.put('/api/settings', { timezone: 'Asia/Tokyo' })
  t.equal((await content(site, 'posts/a')).publishDate, '2024-07-08T21:45:00.000Z')
})

t.test('the day shown is the day written, wherever the server and the site are', async (t) => {
  const files = {
    'posts/early.md': markdown({ date: '2024-07-09T00:15' }),
    'posts/late.md': markdown({ publishDate: '2024-07-09T23:45' }),
    'posts/2024-07-09-named.md': 'Text.',
  }
  const site = await openSite(t, { files })
  const zones = ['Pacific/Kiritimati', 'America/Los_Angeles']
  for (const [server, timezone] of [zones, zones.toReversed()]) {
    process.env.TZ = server
    await site.put('/api/settings', { timezone })
    for (const slug of ['early', 'late', 'named']) {
      t.match((await site.visit(`/post/${slug}`)).body, 'July 9, 2024', `${slug} in ${timezone}`)
    }
  }
})

t.test(
  'a file with no certain reading is hidden and reported for as long as it is so',
  async (t) => {
    const files = {
      'posts/date.md': '---\ndate: 03/04/2024\n---',
      'posts/fence.md': '---\ntitle: Open',
      'posts/merge.md': '<<<<<<< HEAD\na\n=======\nb\n>>>>>>> other',
      'posts/twice.md': '---\ntitle: A\ntitle: B\n---',
    }
    const site = await openSite(t, { files: { ...files, 'posts/fine.md': '# Fine' } })
    for (const when of ['at first', 'after a restart that parses nothing']) {
      t.match(
        (await site.get('/api/problems')).json().problems,
        ['03/04/2024', 'never closed', 'conflict', '"title"'].map((message) => ({ message })),
        when,
      )
      t.strictSame(await slugsOf(site, 'posts'), ['fine'])
      t.equal((await site.visit('/post/twice')).statusCode, 404)
      await site.restart()
    }
    for (const [path, text] of Object.entries(files)) t.equal(await site.read(path), text)
  },
)

t.test('odd titles and tags get addresses of their own, served and exported', async (t) => {
  const [titles, tags] = [
    ['東京の朝', 'Утро', '🦉', '!!!'],
    ['C', 'C++', 'C#', 'CI/CD'],
  ]
  const files = titles.map((title, n) => [`posts/${title}.md`, markdown({ tags: [tags[n]] })])
  const site = await openSite(t, { files: Object.fromEntries(files) })
  const { outputDir } = await build(site.dir)
  const [posts, terms] = [await content(site, 'posts'), await content(site, 'terms/tags')]
  t.strictSame(terms.map(({ name }) => name).sort(), tags.toSorted())
  t.equal(new Set([...posts, ...terms].map(({ url }) => url)).size, 8)
  for (const { url, name, title = titles[tags.indexOf(name)] } of [...posts, ...terms]) {
    const exported = await readFile(join(outputDir, decodeURI(url), 'index.html'), 'utf8')
    t.ok(exported.includes(title) && (await site.visit(url)).body.includes(title), url)
  }
})

t.test('a file over the size limit is named, and the rest is served', async (t) => {
  const files = { 'posts/big.md': 'word '.repeat(3000), 'posts/small.md': '# Small' }
  const site = await openSite(t, { files, config: { limits: { bodyMb: 0.01 } } })
  t.has(await content(site, 'posts'), { length: 1, 0: { title: 'Small' } })
  t.match((await site.get('/api/problems')).json().problems, [
    { file: 'content/data/posts/big.md', level: 'error', message: /0\.01 MiB/ },
  ])
})

t.test('what the sanitiser removes is reported with its line in the file', async (t) => {
  const body = 'Fine.\n\n<script>alert(1)</script>'
  const site = await openSite(t, { files: { 'posts/a.md': markdown({ title: 'A' }, body) } })
  const report = async () => (await site.get('/api/problems')).json().problems
  t.match(await report(), [{ line: 7, level: 'warning', message: /script/ }])
  t.notMatch((await content(site, 'posts/a')).html, 'script')

  await site.put(`/api/posts/${(await content(site, 'posts/a')).id}`, { content: 'Fine.' })
  t.strictSame(await report(), [])
})

t.test('a slug between slashes has an address that works', async (t) => {
  const site = await openSite(t, { files: { 'posts/a.md': markdown({ id: 'a', slug: '/owls/' }) } })
  await site.put('/api/posts/a', { content: 'Changed' })
  t.has(await content(site, 'route?path=/post/owls'), { item: { slug: 'owls', url: '/post/owls' } })
  t.strictSame(await site.filesIn('posts'), ['a.md'])
})
