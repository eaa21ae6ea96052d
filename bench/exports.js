// `aerie build` against Hugo: the same posts and the same markup, on all cores.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import * as fs from 'node:fs'
import { join } from 'node:path'
import { CLI } from '../scripts/start-server.js'
import { benchFile, readPost, spread } from './corpus.js'
import { median } from './report.js'

const ROUNDS = 3

function copyForAerie({ dir, site }) {
  const copy = join(dir, 'plain')
  fs.cpSync(join(site, 'content'), join(copy, 'content'), { recursive: true })
  fs.cpSync(benchFile('plain-theme'), join(copy, 'content/themes/plain'), { recursive: true })
  const file = join(copy, 'content/data/settings.json')
  const settings = { ...JSON.parse(fs.readFileSync(file, 'utf8')), activeTheme: 'plain' }
  fs.writeFileSync(file, JSON.stringify(settings))
  return copy
}

function copyForHugo({ dir, site }) {
  const copy = join(dir, 'hugo')
  fs.cpSync(benchFile('hugo'), copy, { recursive: true })
  for (const [from, to] of Object.entries({ posts: 'posts', custom: 'docs' })) {
    fs.mkdirSync(join(copy, 'content', to), { recursive: true })
    for (const name of fs.readdirSync(join(site, 'content/data', from))) {
      const text = fs
        .readFileSync(join(site, 'content/data', from, name), 'utf8')
        .replace('\nstatus: "draft"', '\ndraft: true')
        .replace(/^(publishDate: ".{16})"/m, '$1:00Z"')
      fs.writeFileSync(join(copy, 'content', to, name), text)
    }
  }
  return copy
}

/** GNU time knows the peak memory. Whatever earlier steps left to write is written first. */
function timed(cwd, ...command) {
  const report = join(cwd, 'time.txt')
  execFileSync('sync')
  const began = performance.now()
  execFileSync('time', ['-f', '%M', '-o', report, ...command], { cwd })
  const seconds = (performance.now() - began) / 1000
  return { seconds, megabytes: fs.readFileSync(report, 'utf8') / 1024 }
}

const pageOf = (output, path) => fs.readFileSync(join(output, path, 'index.html'), 'utf8')

function checkOutput(output, { published }) {
  assert.equal(fs.readdirSync(join(output, 'post')).length, published.length)
  for (const { slug, title, body } of spread(published, 100)) {
    const [page, [, heading]] = [pageOf(output, `post/${slug}`), /^## (.*)/m.exec(body)]
    assert.ok(page.includes(`<h1>${title}</h1>`) && page.includes(`>${heading}</h2>`))
  }
  const inFirst = published.filter(({ category }) => category === 'category-1')
  assert.ok(pageOf(output, 'category/category-1/page/2').includes(inFirst[10].title))
}

export function* measureExports(corpus, { hasHugo }) {
  const [site, hugoSite] = [copyForAerie(corpus), hasHugo && copyForHugo(corpus)]
  const build = (output) => timed(site, process.execPath, CLI, 'build', '-o', output)
  const runs = { whole: [], edited: [], hugo: [] }

  // Each round has a folder of its own: on ext4, making files is slow just after deleting many.
  for (let round = 0; round < (hasHugo ? ROUNDS : 1); round++) {
    const output = `out-${round}`
    fs.rmSync(join(site, '.aerie'), { recursive: true, force: true })
    runs.whole.push(build(output))
    checkOutput(join(site, output), corpus)

    const { slug, category } = corpus.published[0]
    const file = join(site, 'content/data/posts', `${slug}.md`)
    const [before, title] = [fs.readFileSync(file, 'utf8'), `Edited in round ${round}`]
    fs.writeFileSync(file, before.replace(readPost(file).title, title))
    runs.edited.push(build(output))
    for (const path of [`post/${slug}`, `category/${category}`, 'blog']) {
      assert.ok(pageOf(join(site, output), path).includes(title), `The edit is not in ${path}`)
    }
    fs.writeFileSync(file, before)

    if (!hasHugo) continue
    runs.hugo.push(timed(hugoSite, 'hugo', '--quiet', '--destination', output))
    checkOutput(join(hugoSite, output), corpus)
  }

  const middle = (name, key) => median(runs[name].map((run) => run[key]))
  const figure = (name, run, key, unit) => {
    return { name, value: middle(run, key), baseline: middle('hugo', key), unit }
  }
  yield figure('Export from nothing', 'whole', 'seconds', 's')
  yield figure('Export from nothing, peak memory', 'whole', 'megabytes', 'MB')
  yield figure('Export after one edit', 'edited', 'seconds', 's')
}
