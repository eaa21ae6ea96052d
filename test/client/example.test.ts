import { spawn } from 'node:child_process'
import { once } from 'node:events'
import t from 'tap'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { PLAIN_NODE } from '../support/plain-node.js'
import { document, FILES, openClientSite } from './support.js'

const MARKUP = '"><script>alert(1)</script>'

async function startFrontend(t, cmsUrl) {
  const [node, ...args] = [...PLAIN_NODE, '--import', 'tsx', 'examples/frontend/server.ts']
  const env = { PATH: process.env.PATH, AERIE_URL: cmsUrl, PORT: '0' }
  const child = spawn(node, args, { cwd: PACKAGE_ROOT, env })
  let errors = ''
  child.stderr.on('data', (text) => (errors += text))
  const ended = once(child, 'close')
  t.teardown(() => (child.kill(), ended))
  const [printed] = await Promise.race([once(child.stdout, 'data'), ended])
  const [, url] = / at (\S+)/.exec(String(printed)) ?? []
  if (!url) throw new Error(`The frontend did not start: ${errors}`)
  return url
}

t.test('the example frontend', async (t) => {
  const older = [1, 2, 3].map((n) => [
    `posts/old-${n}.md`,
    document({ publishDate: `2020-01-0${n}` }),
  ])
  const files = {
    ...FILES,
    ...Object.fromEntries(older),
    'custom/search.md': document({ title: 'Search' }),
    'posts/markup.md': document({
      ...{ title: MARKUP, subtitle: MARKUP, excerpt: MARKUP, tags: [MARKUP] },
      ...{ publishDate: '2024-04-01', featuredImage: { url: '/images/owl.png', alt: MARKUP } },
    }),
    'settings.json': JSON.stringify({ siteTitle: MARKUP }),
    'menu.json': JSON.stringify({ menu: [{ id: 'a', title: 'Trap', url: 'javascript:alert(1)' }] }),
  }
  const site = await openClientSite(t, { files })
  const frontend = await startFrontend(t, site.url)
  async function visit(path) {
    const response = await fetch(new URL(path, frontend), { redirect: 'manual' })
    const headers = Object.fromEntries(response.headers)
    return { status: response.status, headers, body: await response.text() }
  }

  const rows = [
    ['/', 200, /href="\/post\/owls">Owls<.*March 1, 2024.*At night.*href="\?page=2"/s],
    ['/?page=2', 200, /\/post\/old-1.*href="\?page=1"/s],
    ['/?page=99999999999', 400, /must be a whole number/],
    ['/post/owls', 200, /<img src="http:[^"]+owl.png" srcset="http.*<h2 id="barn-owls">/s],
    ['/post/markup', 200, /<h1>&#34;&#62;&#60;script/],
    ['/guide', 200, /Start here.*href="\/guide\/coast".*href="\/guide\/hills"/s],
    ['/guide/coast', 200, /"Breadcrumbs"><a href="\/guide">Guide<.*Sand.*Hills →/s],
    ['/tag/night', 200, /^(?!.*Hawks).*<h1>night<.*Owls/s],
    ['/search?q=silence', 200, /Owls.*<mark>silence<\/mark>/s],
    [`/search?q=${encodeURIComponent(MARKUP)}`, 200, /value="&#34;&#62;.*\/post\/markup/s],
    ['/post/plan', 404, /Not found/],
    ['/100%', 404, /Not found/],
    ['/post/plan?preview=old', 404, /has expired/],
  ]
  for (const [path, status, body] of rows) {
    const page = await visit(path)
    t.match(page, { status, body }, path)
    t.notMatch(page.body, /<script|javascript:/, 'with all text escaped')
  }
  t.match(await visit('/shore?a=b'), { status: 301, headers: { location: '/guide/coast?a=b' } })
  const image = await fetch(`${frontend}/content/uploads/images/owl.png`)
  t.equal((await image.blob()).type, 'image/png')

  await site.put('/api/settings', { previewUrl: frontend })
  const { url } = (await site.post('/api/posts/plan/preview')).json().data
  t.ok(url.startsWith(`${frontend}/post/plan?`))
  t.match(await visit(url), {
    status: 200,
    headers: { 'cache-control': /no-store/, 'x-robots-tag': 'noindex' },
    body: /This is a preview.*Draft words/s,
  })

  await site.app.close()
  t.match(await visit('/'), { status: 502, body: /Out of reach/ })
})
