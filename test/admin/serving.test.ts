import { gzipSync } from 'node:zlib'
import t from 'tap'
import { filesIn } from '../support/documents.js'
import { makeSiteFolder, openSite, PASSWORD } from '../support/site.js'

const filesNamedIn = (page) => [...page.matchAll(/(?:src|href)="(\/[^"]+)"/g)].map(([, url]) => url)

t.test('the admin is one page with a strict policy, under a sub-path too', async (t) => {
  const site = await openSite(t, { config: { publicUrl: 'https://example.com/blog' } })
  const [one, other] = [await site.visit('/blog/admin'), await site.visit('/blog/admin/posts/1')]
  const policy = one.headers['content-security-policy']
  t.match(policy, /^default-src 'none'; script-src 'nonce-[^' ]{24}'; style-src 'nonce-/)
  t.notMatch(policy, /unsafe|https?:|\*/)
  t.not(other.headers['content-security-policy'], policy, 'a nonce is used once')
  t.equal((await site.visit('/blog/aether/table')).headers.location, '/blog/admin')

  let scriptBytes = 0
  for (const url of filesNamedIn(one.body)) {
    const { headers, rawPayload } = await site.visit(url)
    t.match([url, headers['cache-control']], [/^\/blog\/admin\/assets\//, /immutable/])
    if (!url.endsWith('.js')) continue
    scriptBytes += gzipSync(rawPayload).length
    t.notOk(rawPayload.includes('cm-content'), 'the editor is loaded on demand')
  }
  t.ok(scriptBytes > 0 && scriptBytes < 200_000, `${scriptBytes} bytes of gzipped script`)
  for (const name of ['gone.js', '..%2Fmanifest.json', '..%2F..%2Fcli.js']) {
    t.equal((await site.visit(`/blog/admin/assets/${name}`)).statusCode, 404)
  }
})

t.test("a separate origin keeps the site's scripts and the admin's cookie apart", async (t) => {
  const config = { publicUrl: 'https://example.com', adminOrigin: 'https://example.com:8443' }
  const site = await openSite(t, { files: filesIn('posts', { owl: {} }), config })
  await site.headersFor('admin')
  const at = (host, more?) => ({ as: 'visitor', headers: { host, ...more } })
  const [SITE, ADMIN] = ['example.com', 'example.com:8443']

  const redirects = [
    [SITE, '/admin/posts?page=2', 'https://example.com:8443/admin/posts?page=2&aerie-redirected'],
    [
      ADMIN,
      '/admin/posts?page=2&aerie-redirected',
      /^https:..example.com:8443.admin.posts.page=2$/,
    ],
    [ADMIN, '/', '/admin'],
    [ADMIN, '/post/owl', 'https://example.com/post/owl?aerie-redirected'],
    [ADMIN, '/administrator', 'https://example.com/administrator?aerie-redirected'],
    [ADMIN, '/content/themes/default/assets/js/site.js', /^https:\/\/example.com\/content/],
    [ADMIN, '/content/uploads/images/a.svg', /^https:\/\/example.com\/content/],
  ]
  for (const [host, path, location] of redirects) {
    t.match(await site.get(path, at(host)), { statusCode: 302, headers: { location } }, path)
  }
  t.match(
    (await site.get('/admin', at(ADMIN))).headers['content-security-policy'],
    "frame-src 'self' https://example.com;",
  )

  const account = { username: 'test-admin', password: PASSWORD, cookie: true }
  t.equal((await site.post('/api/auth/login', account, at(SITE))).statusCode, 403)
  const [cookie] = (await site.post('/api/auth/login', account, at(ADMIN))).headers[
    'set-cookie'
  ].split(';')
  t.equal((await site.get('/api/users', at(ADMIN, { cookie }))).statusCode, 200)
  t.equal((await site.get('/api/users', at(SITE, { cookie }))).statusCode, 401)
  const fromSite = at(ADMIN, { cookie, origin: config.publicUrl })
  t.equal((await site.put('/api/settings', {}, fromSite)).json().code, 'AERIE_CROSS_SITE')

  const { token } = (await site.post('/api/posts/owl/preview')).json().data
  const preview = await site.get(`/post/owl?preview=${token}`, at(SITE))
  t.equal(preview.headers['content-security-policy'], `frame-ancestors ${config.adminOrigin}`)

  const dir = await makeSiteFolder(t)
  await t.rejects(
    openSite(t, { dir, config: { adminOrigin: config.adminOrigin } }),
    /needs a publicUrl/,
  )
})
