import { cp, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { content, markdown, pick } from '../support/documents.js'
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
