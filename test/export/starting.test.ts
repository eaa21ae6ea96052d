import { existsSync } from 'node:fs'
import { readFile, symlink } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { runAerie } from '../support/command.js'
import { filesIn } from '../support/documents.js'
import { EDITOR, makeSiteFolder, writeDeep } from '../support/site.js'
import { openThemedSite } from '../support/theme.js'
import { build, treeOf } from './support.js'

const files = filesIn('posts', { owls: {} })

async function generate(site, body = {}) {
  const started = (await site.post('/api/static/generate', body)).json()
  const seen = [(await site.get('/api/static/status')).json()]
  while (seen.at(-1).status === 'generating') {
    await sleep(50)
    seen.push((await site.get('/api/static/status')).json())
  }
  return { started, first: seen[0], last: seen.at(-1) }
}

t.test("the API refuses a folder that is not a build's to fill", async (t) => {
  const site = await openThemedSite(t, {}, { files })
  await writeDeep(join(site.dir, 'src/notes.txt'), 'Mine')
  await symlink(await makeSiteFolder(t), join(site.dir, 'link'))
  const folders = [
    '.',
    '..',
    '../out',
    join(site.dir, 'out'),
    'content/out',
    'Content',
    'themes',
    '.git/out',
  ]
  for (const outputDir of [
    ...folders,
    'a/../content',
    'src',
    'src/notes.txt/out',
    'link/out',
    'a\0',
    'x'.repeat(300),
  ]) {
    const response = await site.post('/api/static/generate', { outputDir })
    t.has(
      { status: response.statusCode, ...response.json() },
      { status: 400, error: 'Invalid output directory' },
      outputDir,
    )
  }
  t.match((await site.post('/api/static/generate', { baseUrl: 'javascript:1' })).json().details, [
    { field: 'baseUrl' },
  ])
  t.match(
    (await site.post('/api/static/generate', {}, EDITOR)).json().error,
    /^Only administrators/,
  )

  await t.rejects(build(site.dir, { outputDir: '.git' }), /Invalid output directory/)
  await site.put('/api/settings', { staticOutputDir: '../out' }, EDITOR)
  await t.rejects(
    build(site.dir),
    /Invalid output directory/,
    'the command does not trust the setting either',
  )
  t.has((await site.get('/api/static/status')).json(), { status: 'ready', lastGenerated: null })
})

t.test('a build runs in the background, and its status follows it', async (t) => {
  const site = await openThemedSite(
    t,
    {},
    { files, settings: { siteUrl: 'https://example.com', staticCleanUrls: 'off' } },
  )
  const { started, first, last } = await generate(site, { baseUrl: '/' })
  t.strictSame(started.options, { baseUrl: 'https://example.com' })
  t.match(first, { status: 'generating', progress: { step: String, done: Number, total: Number } })
  t.match(last, { status: 'ready', lastGenerated: /^\d{4}-.*Z$/ })
  t.ok(existsSync(join(site.dir, '_site/post/owls.html')))

  await site.writeTemplate('templates/post.html', '{{#if')
  t.match((await generate(site)).last, {
    status: 'failed',
    message: /^\/post\/owls .*templates\/post.html:1/,
    lastGenerated: last.lastGenerated,
  })
})

t.test('the status sums up the last export, unless the command has built since', async (t) => {
  const unsafe = filesIn('posts', { stray: { slug: '../../../stray' } })
  const site = await openThemedSite(t, {}, { files: { ...files, ...unsafe } })
  const { summary } = (await generate(site, { outputDir: 'out/site' })).last
  t.match(summary, { outputDir: 'out/site', durationMs: Number, removed: 0, warningCount: 1 })
  t.match(summary.warnings, [/stray was left out/])
  t.ok(summary.files > 0)
  t.equal(summary.written, summary.files)

  await build(site.dir)
  t.equal((await site.get('/api/static/status')).json().summary, undefined)
})

t.test("the server's own filters shape its builds", async (t) => {
  const site = await openThemedSite(t, { 'templates/layout.html': '{{note}}' }, { files })
  site.app.hooks.addFilter('template_data', (data) => Object.assign(data, { note: 'Filtered' }))
  await generate(site)
  t.equal(await readFile(join(site.dir, '_site/index.html'), 'utf8'), 'Filtered')
})

t.test("a Markdown plugin keeps options that are not JSON in the server's builds", async (t) => {
  const baseDir = t.testdir({
    'shout.mjs': `export default ({ change }) => (tree) => {
      const [text] = tree.children[0]?.children ?? [{ value: '' }]
      text.value = change(text.value)
    }`,
  })
  const plugins = [[join(baseDir, 'shout.mjs'), { change: (text) => text.toUpperCase() }]]
  const theme = { 'templates/layout.html': '{{content}}' }
  const site = await openThemedSite(t, theme, { files, config: { markdown: { plugins } } })
  await generate(site)
  t.equal(await readFile(join(site.dir, '_site/post/owls/index.html'), 'utf8'), '<p>TEXT.</p>\n')
})

t.test('a command hides what Aether hid, though no server has imported the site yet', async (t) => {
  const dir = await makeSiteFolder(t, { copy: 'aether-site', files: { 'posts/note.md': '# Note' } })
  const { outputDir } = await build(dir)
  t.strictSame(
    ['note', 'odd-types'].map((slug) => existsSync(join(outputDir, 'post', slug))),
    [false, true],
  )
})

t.test('aerie build makes on several threads what one thread makes', async (t) => {
  // A second thread starts only for 1,500 pages, and each tag is one.
  const tagsOf = (n) => [...'abcdefg'].map((letter) => letter + n)
  const many = Array.from({ length: 200 }, (_, n) => [
    `p${n}`,
    { body: `Post *${n}*`, tags: tagsOf(n) },
  ])
  const theme = { 'templates/layout.html': '{{content}}{{nextPost.slug}}' }
  const site = await openThemedSite(t, theme, { files: filesIn('posts', Object.fromEntries(many)) })
  const aerieBuild = (...flags) => runAerie(['build', '--dir', site.dir, ...flags])

  const { stdout } = await aerieBuild('-o', 'out', '-b', 'https://example.com/a', '--no-clean-urls')
  t.match(stdout, /^Wrote 1,607 files to \S+out in [\d.]+ s \(0 unchanged, 0 removed\)\.\n$/)
  const alone = async (app) => void app.hooks.addFilter('template_data', (data) => data)
  const request = { outputDir: 'alone', baseUrl: 'https://example.com/a', cleanUrls: false }
  await build(site.dir, request, { plugins: [alone] })
  t.strictSame(await treeOf(join(site.dir, 'out')), await treeOf(join(site.dir, 'alone')))

  await site.writeTemplate(
    'templates/post.html',
    '{{#if metadata.slug == "p150"}}{{ 1 | nonsense }}{{/if}}',
  )
  const failed = await aerieBuild('-o', 'out')
  t.match(failed, {
    code: 1,
    stderr: /^\/post\/p150 cannot be exported: \S+post.html:1: [^\n]+\n$/,
  })
})
