import { cp } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { build, treeOf } from '../export/support.js'
import { png } from '../media/pictures.js'
import { filesIn } from '../support/documents.js'
import { forwarding, startProxy } from '../support/proxy.js'
import { makeSiteFolder, openSite, PASSWORD, writeDeep } from '../support/site.js'

const ORIGIN = 'https://birds.example'
const OWNER = { username: 'owner', password: PASSWORD }
const PICTURE = '/content/uploads/images/owl.png'
/** A media field's `url` is its name in the library, `/images/…`, and its `src` is the link. */
const LINK =
  /\b(?:href|src|srcset|action|content|url)=["']?((?:\/|https?:)[^"'>]*)|<(?:loc|link|guid[^>]*)>([^<]+)|Sitemap: (\S+)|"(?:url|src|srcset)":"(?!\/images\/)([^"]+)/g

/** As nginx does unless it is told otherwise: the Host header names the server behind it. */
const hidingHost = (request) => ({ ...forwarding(request), host: 'localhost:8080' })

/** The starter site, with a post that has a picture, a link and a former address. */
async function makeSite(t) {
  const body = `![An owl](${PICTURE}), and [a search](/search).`
  const owls = { body, featuredImage: '/images/owl.png', tags: ['night'], aliases: ['/post/owl'] }
  const dir = await makeSiteFolder(t, { files: filesIn('posts', { owls }) })
  await cp(join(PACKAGE_ROOT, 'content'), join(dir, 'content'), { recursive: true })
  await writeDeep(join(dir, PICTURE), await png())
  return dir
}

/** The URLs in a page, a feed or JSON that lead to the site's host, by whatever scheme. */
function linksIn(text, base) {
  const written = [...text.replaceAll('\\"', '"').matchAll(LINK)]
    .flatMap((match) => match.slice(1).find(Boolean).split(', '))
    .map((link) => new URL(link.split(' ')[0].replaceAll('&amp;', '&').replace(/#.*/, ''), base))
  return written.filter(({ hostname }) => /birds|localhost|^127/.test(hostname)).map(String)
}

/** Follows every link and redirect. Returns the status of each URL, and 0 if it leaves `home`. */
async function crawl(proxy, home, starts) {
  const statuses = new Map(starts.map((path) => [home + path, 0]))
  for (const url of statuses.keys()) {
    if (!`${url}/`.startsWith(`${home}/`)) continue
    const { status, headers, body } = await proxy.send(url)
    statuses.set(url, status)
    const links = /html|xml|json|plain/.test(headers['content-type']) ? linksIn(body, url) : []
    if (headers.location) links.push(new URL(headers.location, url).href)
    for (const link of links) if (!statuses.has(link)) statuses.set(link, 0)
  }
  return statuses
}

const REDIRECTS = ['/aether', '/rss', '/sitemap', '/post/owl', '/post/owls/']
const STARTS = ['', '/robots.txt', '/api/docs', '/api/content/posts?body=html', ...REDIRECTS]

t.test('under a sub-path, everything carries the prefix', async (t) => {
  const home = `${ORIGIN}/notes`
  const config = { publicUrl: home, admin: OWNER }
  const site = await openSite(t, { dir: await makeSite(t), config })
  const proxy = await startProxy(t, site, { endsTls: true, headersFor: hidingHost })

  const statuses = await crawl(proxy, home, STARTS)
  t.strictSame(
    [...statuses].filter(([, status]) => status !== 200).map(([url, status]) => [url, status > 0]),
    REDIRECTS.map((path) => [home + path, true]),
  )
  const reached = [...statuses.keys()].join(' ')
  const paths = ['/admin/assets/', '/api/openapi.json', '/rss.xml', '/sitemap.xml', '/tag/night']
  for (const path of [...paths, PICTURE, '/content/uploads/resized/', '/content/themes/']) {
    t.match(reached, home + path, `the crawl reaches ${path}`)
  }
  const signedIn = await proxy.send(`${home}/api/auth/login`, { json: { ...OWNER, cookie: true } })
  t.match(signedIn.headers['set-cookie'], [/; Path=\/notes;/])

  await build(site.dir, {}, config)
  const files = await treeOf(join(site.dir, '_site'))
  const links = Object.entries(files)
    .filter(([path]) => /\.(html|xml|txt|json)$/.test(path))
    .flatMap(([, text]) => linksIn(text, home))
  const isExported = (url) =>
    ['', '/index.html'].some((end) => join('.', url.slice(home.length) + end) in files)
  t.ok(links.includes(home + PICTURE))
  t.strictSame(
    links.filter((url) => !url.startsWith(home) || !isExported(url)),
    [],
  )
  t.match(files._redirects, '/notes/post/owl /notes/post/owls')
})

t.test('behind a proxy that ends TLS, links come from the public URL', async (t) => {
  const files = filesIn('posts', { owls: { aliases: ['/post/owl'] } })
  const site = await openSite(t, { files, config: { publicUrl: ORIGIN, admin: OWNER } })
  // The server is told nothing: it sees plain HTTP for another host.
  const headersFor = () => ({ host: 'localhost:8080' })
  const proxy = await startProxy(t, site, { endsTls: true, headersFor })

  const statuses = await crawl(proxy, ORIGIN, STARTS)
  t.strictSame(
    [...statuses].filter(([, status]) => status === 0),
    [],
  )
  for (const path of REDIRECTS) t.equal((await proxy.follow(ORIGIN + path)).status, 200, path)
  t.match((await proxy.send(`${ORIGIN}/rss.xml`)).body, `<link>${ORIGIN}/post/owls</link>`)

  const json = { ...OWNER, cookie: true }
  const { headers } = await proxy.send(`${ORIGIN}/api/auth/login`, {
    json,
    headers: { origin: ORIGIN },
  })
  t.match(headers['set-cookie'], [/; Secure$/])
  const preview = await proxy.send(`${ORIGIN}/api/posts/owls/preview`, {
    json: {},
    headers: { origin: ORIGIN, cookie: headers['set-cookie'][0].split(';')[0] },
  })
  t.match(JSON.parse(preview.body).data.url, `${ORIGIN}/post/owls?preview=`)
})

t.test('a separate admin origin never redirects in a loop', async (t) => {
  const adminOrigin = `${ORIGIN}:8443`
  const site = await openSite(t, { config: { publicUrl: ORIGIN, adminOrigin } })
  let host
  const headersFor = ({ headers }) => ({ host: host ?? headers.host })
  const { follow } = await startProxy(t, site, { endsTls: true, headersFor })

  t.has(await follow(`${ORIGIN}/admin/posts?page=2`), {
    status: 200,
    url: `${adminOrigin}/admin/posts?page=2`,
  })
  t.has(await follow(`${adminOrigin}/robots.txt`), { status: 200, url: `${ORIGIN}/robots.txt` })
  const mistakes = [
    ['localhost:8080', `${adminOrigin}/admin`],
    ['birds.example', `${adminOrigin}/admin`],
    ['birds.example:8443', `${ORIGIN}/robots.txt`],
  ]
  for (const [sent, url] of mistakes) {
    host = sent
    t.match(await follow(url), { status: 421, body: 'The proxy must pass it on' }, `Host: ${sent}`)
  }
})

const proxies = [
  { name: 'a configured proxy', trustedProxies: ['127.0.0.1'], isBelieved: true },
  { name: 'a proxy other than the configured one', trustedProxies: ['192.0.2.0/24'] },
  { name: 'a proxy, with none configured', trustedProxies: [] },
]

for (const { name, trustedProxies, isBelieved = false } of proxies) {
  t.test(`forwarded headers from ${name}`, async (t) => {
    const config = { trustedProxies, admin: OWNER, lockout: { addressFailures: 1 } }
    const site = await openSite(t, { config })
    await site.headersFor('admin')
    const proxy = await startProxy(t, site, { endsTls: true, headersFor: hidingHost })
    const signIn = async (password, headers) =>
      (await proxy.send(`${ORIGIN}/api/auth/login`, { json: { ...OWNER, password }, headers }))
        .status

    const [guesser, other] = [{ visitor: '203.0.113.1' }, { visitor: '203.0.113.2' }]
    t.equal(await signIn('wrong', guesser), 401)
    t.equal(await signIn(PASSWORD, other), isBelieved ? 200 : 429, 'another visitor')
    const disguised = { ...guesser, 'x-forwarded-for': other.visitor }
    t.equal(await signIn(PASSWORD, disguised), 429, "a visitor's own header changes nothing")

    const [failure] = (await site.get('/api/audit?type=auth.sign_in_failed')).json().data
    t.equal(failure.subject.address, isBelieved ? guesser.visitor : '127.0.0.1')
    const { body } = await proxy.send(`${ORIGIN}/robots.txt`)
    t.match(body, `Sitemap: ${isBelieved ? ORIGIN : 'http://localhost:8080'}/sitemap.xml`)
  })
}
