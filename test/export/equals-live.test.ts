import { cp, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import fastifyStatic from '@fastify/static'
import Fastify from 'fastify'
import { fromHtml } from 'hast-util-from-html'
import t from 'tap'
import { walk } from '../../lib/markdown/walk.js'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { makeSiteFolder, openSite } from '../support/site.js'
import { build, treeOf } from './support.js'

const ORIGIN = 'https://example.com'

const sites = {
  async 'the starter site'(t) {
    const dir = await makeSiteFolder(t)
    await cp(join(PACKAGE_ROOT, 'content'), join(dir, 'content'), { recursive: true })
    return dir
  },
  'a site from Aether': (t) => makeSiteFolder(t, { copy: 'aether-site' }),
}

function linksIn(text, type) {
  if (type.includes('css')) return [...text.matchAll(/url\(["']?([^"')]+)/g)].map(([, url]) => url)
  if (type.includes('json')) return JSON.parse(text).index.map(({ path }) => path)
  if (type.includes('xml'))
    return [...text.matchAll(/<(?:loc|link)>([^<]+)/g)].map(([, url]) => url)
  const links = []
  if (!type.includes('html')) return links
  walk(fromHtml(text), ({ properties: { href, src, action, srcSet = '' } = {} }) => {
    const candidates = String(srcSet)
      .split(',')
      .map((each) => each.trim().split(' ')[0])
    links.push(...[href, src, action, ...candidates].filter(Boolean))
  })
  return links
}

/** Follows every link from the home page, as a browser would at a plain file server. */
async function crawl(t, root, basePath, cleanUrls) {
  const host = Fastify()
  t.teardown(() => host.close())
  const prefix = `${basePath}/`
  await host.register(fastifyStatic, {
    root,
    prefix,
    redirect: true,
    extensions: cleanUrls ? [] : ['html'],
  })
  const found = new Set([prefix, `${prefix}sitemap.xml`, `${prefix}404.html`])
  const dead = []
  for (const path of found) {
    let answer = await host.inject(path)
    if (answer.statusCode !== 200)
      answer = await host.inject(cleanUrls ? `${path}/` : `${path}.html`)
    if (answer.statusCode !== 200) dead.push(path)
    for (const link of answer.statusCode === 200
      ? linksIn(answer.body, answer.headers['content-type'])
      : []) {
      const url = new URL(link, ORIGIN + path)
      if (url.origin === ORIGIN) found.add(url.pathname === basePath ? prefix : url.pathname)
    }
  }
  return { dead, visited: found.size }
}

/** The documented difference: a list's pages are at `?page=2` live, and at `/page/2` in an export. */
function withExportedPageUrls(live, listPath) {
  return live
    .replaceAll('"?page=1"', `"${listPath}"`)
    .replaceAll('"?page=', `"${listPath}?page=`)
    .replaceAll('?page=', '/page/')
}

for (const [name, make] of Object.entries(sites)) {
  for (const basePath of ['', '/sub/path']) {
    t.test(`${name} at ${basePath || 'the root'}`, async (t) => {
      const dir = await make(t)
      const site = await openSite(t, { dir, config: { publicUrl: ORIGIN + basePath } })
      const api = async (method, path, body?) => {
        const login = { username: 'builder', password: 'a-long-password' }
        if (!(await site.app.users.findByName('builder')))
          await site.app.users.create({ ...login, role: 'admin' })
        const { data } = (
          await site.app.inject({ method: 'POST', url: `${basePath}/api/auth/login`, body: login })
        ).json()
        const headers = { authorization: `Bearer ${data.token}` }
        return (
          await site.app.inject({ method, url: `${basePath}/api/${path}`, body, headers })
        ).json()
      }
      await api('PUT', 'settings', { siteUrl: ORIGIN + basePath, postsPerPage: 3 })
      const metadata = {
        title: 'Embargoed',
        slug: 'embargoed',
        status: 'published',
        publishDate: '2999-01-01',
      }
      await api('POST', 'posts', { metadata: { ...metadata, tags: ['embargoed'] } })

      const { outputDir, warnings } = await build(dir)
      t.strictSame(warnings, [])
      const files = await treeOf(outputDir, (file) => readFile(file))
      const differing = []
      for (const [file, bytes] of Object.entries(files).filter(
        ([file]) => file !== '.aerie-export',
      )) {
        const path = `/${file}`
          .replace(/^\/sitemap\/index/, '/sitemap')
          .replace(/\/index\.html$/, '')
          .replace(/\/page\/(\d+)$/, '?page=$1')
        const live = await site.visit(basePath + (encodeURI(path) || '/'))
        const isRedirect = String(bytes).includes('http-equiv="refresh"')
        const isPage = file.endsWith('.html')
        const isSame = isPage
          ? withExportedPageUrls(live.body, basePath + path.split('?')[0]) === String(bytes)
          : live.rawPayload.equals(bytes)
        if (isRedirect ? live.statusCode >= 400 : !isSame) differing.push(file)
      }
      t.strictSame(
        differing,
        [],
        `each of ${Object.keys(files).length} files equals the live answer`,
      )

      const all = Object.entries(files).join('\n')
      for (const hidden of [/embargoed/i, /zugunruhe/i, /moorland\/index/, /metadata\.json/])
        t.notMatch(all, hidden)

      const { dead, visited } = await crawl(t, outputDir, basePath, true)
      t.strictSame(dead, [])
      t.ok(visited > 30, `${visited} addresses were visited`)

      await build(dir, { cleanUrls: false })
      t.strictSame((await crawl(t, outputDir, basePath, false)).dead, [], 'also with .html files')
    })
  }
}
