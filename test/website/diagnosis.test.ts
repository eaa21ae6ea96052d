import { existsSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import {
  buildSiblingCustomPagesNavigation,
  getSiblingCustomPagesNavigation,
  resolveTemplatePath,
} from '../../app.js'
import explain from '../../plugins/explain.js'
import { runAerie } from '../support/command.js'
import { filesIn } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { writeDeep } from '../support/site.js'
import { openThemedSite } from '../support/theme.js'

const body = `[fine](/docs/setup/#top) [relative](draft) [out](https://other.example/x) \`[code](/no)\`

<p>
<a href="/gone?a&amp;b">x</a><img src="/content/uploads/images/a.png">
</p>

![](/content/uploads/images/lost.png)`

const files = {
  ...filesIn('posts', {
    links: { body },
    draft: { status: 'draft', body: '[x](/gone)' },
    later: { publishDate: '2999-01-01' },
  }),
  'posts/broken.md': '---\ntitle: Never closed',
  ...filesIn('custom', {
    docs: { title: 'Docs' },
    setup: { title: 'Setup', parentPage: 'docs', publishDate: '2025-05-27T09:05' },
    start: { title: 'Start', parentPage: 'docs', publishDate: '2025-05-27T09:00' },
    blog: { body: '[x](/blog?page=9) ![](/content/themes/test/assets/lost.png)' },
    hidden: { status: 'draft' },
    child: { parentPage: 'hidden' },
    orphan: { parentPage: 'nobody' },
  }),
  'menu.json': JSON.stringify({
    menu: [{ url: '/nowhere' }, { url: '#' }, { url: 'https://other.example' }],
  }),
}
const templates = { 'custom/docs.html': '{{metadata.title}}', 'templates/post.html': '\n{{#if x}}' }

const site = await openThemedSite(t, templates, { files, config: { plugins: [explain] } })
await writeDeep(join(site.dir, 'content/uploads/images/a.png'), 'image')
await becomes(t, () => site.app.mediaStore.findByUrl('/images/a.png') !== undefined, true)

t.test('the report has orphans, broken links and theme errors, with their lines', async (t) => {
  const { problems } = (await site.get('/api/problems')).json()
  t.match(
    problems.map(({ file, line, level, message }) => `${file}:${line} ${level} ${message}`),
    [
      /blog.md:6 warning Broken link.*page=9/,
      /blog.md:6 warning Broken link.*lost.png/,
      /^content\/data\/custom\/orphan.md:4 warning .*orphaned/,
      /^content\/data\/menu.json:.* Broken link.*\/nowhere/,
      /^content\/data\/posts\/broken.md:1 error/,
      /^content\/data\/posts\/links.md:6 warning Broken link.* draft/,
      /^content\/data\/posts\/links.md:9 warning Broken link.* \/gone\?a&b/,
      /^content\/data\/posts\/links.md:12 warning Missing media.*lost.png/,
      /^content\/themes\/test\/templates\/post.html:2 error/,
    ],
  )
  t.equal(problems.length, 9)

  for (const file of [...new Set(problems.map(({ file }) => file)), 'content/data/settings.json']) {
    const answer = await site.get(`/api/problems?file=${encodeURIComponent(file)}`)
    const own = problems.filter((problem) => problem.file === file)
    t.strictSame(answer.json().problems, own, `only those of ${file}`)
  }
})

const reasons = {
  '/post/draft': /is a draft/,
  '/post/later': /scheduled for 2999-01-01/,
  '/post/broken': /front matter/,
  '/hidden/child': /ancestor "hidden" is a draft/,
  '/nobody/orphan': /orphaned.*"nobody"/,
  '/setup': /address is \/docs\/setup/,
}

t.test('explain says why a document is hidden', async (t) => {
  for (const [path, reason] of Object.entries(reasons)) {
    t.match(await site.app.explain(path), { status: 404, hidden: [{ reason }] }, path)
  }
  t.match(await site.app.explain('/blog?page=9'), {
    status: 404,
    hidden: [{ reason: /beyond the end/ }],
  })
  t.has(await site.app.explain('/content/uploads/images/a.png'), {
    status: 200,
    servedBy: 'content/uploads/images/a.png',
  })
  t.has(await site.app.explain('/page/setup'), { status: 301, redirect: '/docs/setup' })
  t.match(await site.app.explain('/post/links'), { status: 500, error: /^templates\/post.html:2/ })
})

t.test('aerie explain prints the document, the templates tried and the variables', async (t) => {
  const { code, stdout } = await runAerie(['explain', '/docs/setup', '--dir', site.dir])
  t.equal(code, 0)
  t.match(stdout, '/docs/setup answers 200.\nDocument: content/data/custom/setup.md')
  t.match(stdout, /missing +custom\/docs-setup.html\n +used +custom\/docs.html\n/)
  t.match(stdout, '  customPath: "docs/setup"')
})

t.test("the functions with Aether's names", async (t) => {
  const { themeManager, contentManager } = site.app
  const pathOf = (query) => resolveTemplatePath({ themeManager, ...query })
  const path = await pathOf({ contentType: 'custom', slug: 'setup', isCustomPage: true })
  t.equal(path, join(site.dir, 'content/themes/test/custom/docs.html'))
  t.ok(existsSync(path))
  t.equal(await pathOf({ contentType: 'custom', slug: 'docs/not-yet' }), path)
  t.match(await pathOf({ contentType: 'post' }), /templates\/post.html$/)
  t.match(await pathOf({ contentType: 'tag', slug: 'x' }), /templates\/layout.html$/)

  const find = (slug) => contentManager.getContentByProperty('page', 'slug', slug)
  t.has(await find('hidden'), {
    frontmatter: { status: 'draft' },
    content: 'Text.',
    fileName: 'hidden.md',
  })
  t.equal(await find('nobody'), null)

  const pages = await Promise.all(['setup', 'docs', 'start', 'orphan'].map(find))
  const navigation = await getSiblingCustomPagesNavigation(pages[0], contentManager, {})
  t.has(navigation, { prev: { url: '/docs/start' }, next: null, parentTitle: 'Docs' })
  t.equal(await getSiblingCustomPagesNavigation(pages[1], contentManager), null)
  const built = buildSiblingCustomPagesNavigation(pages)
  t.strictSame([...built.keys()], ['start', 'setup'])
  t.strictSame(built.get('setup'), navigation)
})
