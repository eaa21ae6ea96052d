import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createReadStream } from 'node:fs'
import { mkdir, rename, rm, symlink } from 'node:fs/promises'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { brotliDecompressSync, gunzipSync } from 'node:zlib'
import t from 'tap'
import { createFileBlobs } from '../../lib/blobs/file-blobs.js'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { shelvesOf } from '../../lib/themes/shelves.js'
import { becomes } from '../support/eventually.js'
import { EDITOR, makeSiteFolder, openSite, VISITOR } from '../support/site.js'
import { footprintOf, inFolder, manifest, themeFiles, treeOf, writeFiles } from './support.js'

const dir = await makeSiteFolder(t)
const installed = (path) => join(dir, 'content/themes', path)
await writeFiles(dir, {
  ...inFolder(
    'content/themes/owl/',
    themeFiles(
      { title: 'Owl', license: 'MIT', screenshot: 'shot.png' },
      {
        'partials/head.html': Buffer.from('\ufeffHéad', 'utf16le'),
        'node_modules/a/index.html': '',
        '.git/index.html': '',
        'shot.png': 'PNG',
        'other.png': 'PNG',
        'assets/app.js': '0123456789',
        'assets/a b%é.woff2': 'Font',
        'assets/empty.bin': '',
        'assets/logo.svg': '<svg/>',
        'assets/.env': 'Secret',
      },
    ),
  ),
  ...inFolder('themes/owl/', themeFiles({ title: 'Hidden owl' })),
  ...inFolder('themes/own/', themeFiles({ screenshot: 'theme.json' })),
  ...inFolder('content/themes/_temp_1/', themeFiles()),
  ...inFolder('elsewhere/', themeFiles()),
  'content/themes/bare/theme.json': '{}',
  'content/themes/default/theme.json': '{}',
  'content/themes/broken/theme.json': '{\n  "title": "Broken"\n  "version": 1\n}',
  'content/themes/notes.txt': '',
  'secret/secret.html': 'Secret',
})
for (const [link, target] of Object.entries({
  linked: join(dir, 'elsewhere'),
  'owl/partials/out.html': join(dir, 'secret/secret.html'),
  'owl/partials/in.html': 'head.html',
  'owl/assets/out': join(dir, 'secret'),
  'owl/assets/loop': '.',
  'owl/assets/env.txt': '.env',
  'owl/assets/layout.txt': '../templates/layout.html',
  'owl/assets/alias.js': 'app.js',
})) {
  await symlink(target, installed(link))
}
const site = await openSite(t, { dir })
const names = async () => (await site.get('/api/themes')).json().data.map(({ name }) => name)
const activeName = async () => (await site.get('/api/themes/active')).json().data.name
const NAMES = ['bare', 'default', 'linked', 'owl', 'own']

t.test('themes are found in three places, and the first usable one wins', async (t) => {
  t.strictSame(await names(), NAMES)
  t.strictSame((await site.get('/api/themes/owl', EDITOR)).json().data, {
    name: 'owl',
    path: 'content/themes/owl',
    info: manifest({ title: 'Owl', license: 'MIT', screenshot: 'shot.png' }),
  })
  t.equal(site.app.themes.active().location, join(PACKAGE_ROOT, 'themes/default'))
  t.hasStrict((await site.get('/api/themes/refresh')).json(), {
    message: 'Themes refreshed successfully',
    count: NAMES.length,
  })
  t.strictSame(
    shelvesOf(PACKAGE_ROOT, site.app.blobs).map(({ origin, location }) => `${origin} ${location}`),
    ['installed content/themes', 'bundled themes'],
  )
})

t.test('a request that is refused changes nothing', async (t) => {
  const before = await treeOf(join(dir, 'content'))
  const NOT_FOUND = 'Theme not found'
  for (const [request, status, error, body, options] of [
    ['GET /api/themes', 401, 'Unauthorized', undefined, VISITOR],
    ['DELETE /api/themes/owl', 401, 'Unauthorized', undefined, VISITOR],
    ['GET /api/themes/broken', 404, NOT_FOUND],
    ['GET /api/themes/constructor', 404, NOT_FOUND],
    ['POST /api/themes/switch/nothing', 404, NOT_FOUND],
    ['POST /api/themes/switch/bare', 404, NOT_FOUND],
    ['PUT /api/settings', 400, NOT_FOUND, { activeTheme: 'nothing', siteTitle: 'New' }],
    ['PUT /api/settings', 400, NOT_FOUND, { activeTheme: 'bare' }],
    ['PUT /api/settings', 400, NOT_FOUND, { activeTheme: ['owl'] }],
    ['DELETE /api/themes/..%2Fdata', 404, NOT_FOUND],
    ['DELETE /api/themes/owl%2Fassets', 404, NOT_FOUND],
    ['DELETE /api/themes/own', 400, "Cannot delete a theme in the site's own themes folder."],
    [
      'DELETE /api/themes/default',
      400,
      'Cannot delete the active theme. Please switch to another theme first.',
    ],
  ]) {
    const response = await site.request(...request.split(' '), body, options)
    t.strictSame([response.statusCode, response.json().error], [status, error], request)
  }
  t.strictSame(await treeOf(join(dir, 'content')), before)
})

t.test('a switch is saved, and loads the templates that lie inside the theme', async (t) => {
  const seen = []
  site.app.themes.onChange(() => seen.push(site.app.themes.active().name))
  t.equal((await site.post('/api/themes/switch/owl')).json().data.name, 'owl')
  t.strictSame(seen, ['owl'])
  t.equal(JSON.parse(await site.read('settings.json')).activeTheme, 'owl')
  const { templates, location } = site.app.themes.active()
  t.equal(location, 'content/themes/owl')
  t.strictSame(Object.fromEntries(templates), {
    'partials/head.html': 'Héad',
    'partials/in.html': 'Héad',
    'templates/layout.html': '<p>Layout</p>',
  })
  t.equal((await site.delete('/api/themes/default')).json().error, 'Cannot delete a bundled theme.')
})

t.test('an edit on disk is in effect for the next request', async (t) => {
  const before = site.app.themes.active()
  await writeFiles(installed('new'), themeFiles())
  t.ok((await names()).includes('new'))
  await site.put('/api/settings', { siteTitle: 'Another' })
  t.equal(site.app.themes.active(), before, 'other changes keep the object')

  await writeFiles(installed('owl'), { 'templates/layout.html': 'Edited' })
  await site.visit('/api/health')
  t.equal(site.app.themes.active().templates.get('templates/layout.html'), 'Edited')

  await site.write('settings.json', '{ "activeTheme": "new" }')
  await becomes(t, activeName, 'new')
  await writeFiles(installed('new'), { 'theme.json': '{ "title": "Renamed" }' })
  t.equal((await site.get('/api/themes/active')).json().data.info.title, 'Renamed')
  await rm(installed('new'), { recursive: true })
  t.equal(await activeName(), 'default')

  await writeFiles(installed('new'), themeFiles())
  await becomes(t, () => site.app.themes.active().name, 'new', 'with no request too')
  await site.put('/api/settings', { activeTheme: 'owl' })
  t.equal(site.app.themes.active().name, 'owl')
})

t.test('of a switch and a deletion at once, only one succeeds', async (t) => {
  const responses = await Promise.all([
    site.post('/api/themes/switch/new'),
    site.delete('/api/themes/new'),
  ])
  const outcome = [...responses.map(({ statusCode }) => statusCode), await activeName()].join()
  t.match(outcome, /^(200,400,new|404,200,owl)$/)
})

t.test('problems name the file and line, and are errors for the chosen theme', async (t) => {
  async function problems(pattern) {
    await site.app.themes.refresh()
    return (await site.app.problems.find())
      .filter(({ file }) => pattern.test(file))
      .map(({ file, line, level }) => [file, line, level].join(' '))
  }
  await writeFiles(installed('owl'), { 'custom/a.html': 'One\n{{#if a}}\nThree' })
  await site.post('/api/themes/switch/owl')
  t.strictSame(await problems(/^content\/themes|^themes/), [
    'content/themes/bare/templates/layout.html  warning',
    'content/themes/broken/theme.json 3 warning',
    'content/themes/default/templates/layout.html  warning',
    'content/themes/owl/custom/a.html 2 error',
  ])
  await site.write('settings.json', '{ "activeTheme": "broken" }')
  await becomes(t, activeName, 'default')
  t.strictSame(await problems(/broken|owl|settings/), [
    'content/themes/broken/theme.json 3 error',
    'content/themes/owl/custom/a.html 2 warning',
  ])
  await site.write('settings.json', '{ "activeTheme": "gone" }')
  await becomes(t, () => problems(/settings/), ['content/data/settings.json  error'])
})

t.test('only assets and the screenshot are public', async (t) => {
  for (const path of [
    'owl/theme.json',
    'owl/templates/layout.html',
    'owl/other.png',
    'owl/assets',
    'owl/assets/css',
    'owl/assets/.env',
    'owl/assets/env.txt',
    'owl/assets/layout.txt',
    'owl/assets/out/secret.html',
    'owl/assets/..%2Ftheme.json',
    'owl/assets/..%5Ctheme.json',
    'owl/assets/a%00',
    `owl/assets/${'a'.repeat(300)}`,
    'own/theme.json',
    '_temp_1/assets/css/style.css',
    '..%2F..%2Felsewhere/assets/css/style.css',
  ]) {
    t.equal((await site.visit(`/content/themes/${path}`)).statusCode, 404, path.slice(0, 50))
  }
  for (const [path, type] of Object.entries({
    'owl/shot.png': 'image/png',
    'owl/assets/app.js?v=2': 'text/javascript; charset=utf-8',
    'owl/assets/a%20b%25%C3%A9.woff2': 'font/woff2',
    'owl/assets/empty.bin': 'application/octet-stream',
    'own/assets/css/style.css': 'text/css; charset=utf-8',
    'linked/assets/css/style.css': 'text/css; charset=utf-8',
    'default/assets/css/style.css': 'text/css; charset=utf-8',
  })) {
    const { statusCode, headers } = await site.visit(`/content/themes/${path}`)
    t.strictSame([statusCode, headers['content-type']], [200, type], path)
  }
  const { headers } = await site.visit('/content/themes/owl/assets/logo.svg')
  t.match(headers, { 'content-type': 'image/svg+xml', 'content-security-policy': /^sandbox;/ })

  const paths = []
  for await (const { path } of site.app.themes.publicFiles('owl')) paths.push(path)
  const assets = ['a b%é.woff2', 'alias.js', 'app.js', 'css/style.css', 'empty.bin', 'logo.svg']
  t.strictSame(paths.sort(), [...assets.map((name) => `assets/${name}`), 'shot.png'])
  t.equal(await text(await site.app.themes.readPublicFile('owl', 'shot.png')), 'PNG')
  t.equal(await site.app.themes.readPublicFile('owl', 'theme.json'), undefined)
})

t.test('a file is revalidated, and served in ranges', async (t) => {
  const url = '/content/themes/owl/assets/app.js'
  const head = await site.request('HEAD', url, undefined, VISITOR)
  t.match(head.headers, { 'content-length': '10', 'cache-control': 'no-cache' })
  const { etag, 'last-modified': modified } = head.headers
  for (const [headers, ...wanted] of [
    [{ range: 'bytes=10-' }, 416, '', 'bytes */10'],
    [{ 'if-none-match': `"other", W/${etag}` }, 304, '', undefined],
    [{ 'if-modified-since': modified }, 304, '', undefined],
    [{ 'if-none-match': '"other"', 'if-modified-since': modified }, 200, '0123456789', undefined],
    [{ range: 'bytes=2-4', 'if-range': etag }, 206, '234', 'bytes 2-4/10'],
    [{ range: 'bytes=8-99' }, 206, '89', 'bytes 8-9/10'],
    [{ range: 'bytes=-3' }, 206, '789', 'bytes 7-9/10'],
    [{ range: 'bytes=2-4', 'if-range': '"other"' }, 200, '0123456789', undefined],
    [{ range: 'bytes=4-2' }, 200, '0123456789', undefined],
  ]) {
    const response = await site.visit(url, { headers })
    const found = [response.statusCode, response.body, response.headers['content-range']]
    t.strictSame(found, wanted, JSON.stringify(headers))
  }
  await writeFiles(installed('owl'), { 'assets/app.js': 'Edited' })
  t.equal((await site.visit(url, { headers: { 'if-none-match': etag } })).body, 'Edited')
})

t.test('text is compressed for those who accept that', async (t) => {
  const style = 'a { color: teal }\n'.repeat(200)
  await writeFiles(installed('owl'), { 'assets/large.css': style, 'assets/large.png': style })
  const ask = (name, headers, method = 'GET') =>
    site.visit(`/content/themes/owl/assets/${name}`, { headers, method })
  const tags = new Set()
  for (const [accepted, encoding, decode] of [
    ['gzip, br', 'br', brotliDecompressSync],
    ['gzip', 'gzip', gunzipSync],
    ['identity', undefined, String],
  ]) {
    const asked = { 'accept-encoding': accepted }
    const { headers, rawPayload } = await ask('large.css', asked)
    const { 'content-encoding': used, vary, etag } = headers
    t.strictSame([used, vary, String(decode(rawPayload))], [encoding, 'Accept-Encoding', style])
    t.equal(
      (await ask('large.css', asked, 'HEAD')).headers['content-length'],
      `${rawPayload.length}`,
    )
    t.equal((await ask('large.css', { ...asked, 'if-none-match': etag })).statusCode, 304)
    tags.add(etag)
  }
  t.equal(tags.size, 3)

  const gzip = { 'accept-encoding': 'gzip' }
  t.equal((await ask('large.css', { ...gzip, range: 'bytes=0-2' })).body, 'a {', 'not a range')
  t.equal((await ask('large.png', gzip)).body, style, 'nor an image')
  await writeFiles(installed('owl'), { 'assets/large.css': `${style}b {}` })
  t.equal(String(gunzipSync((await ask('large.css', gzip)).rawPayload)), `${style}b {}`)
})

t.test('deleting a linked theme removes only the link', async (t) => {
  t.equal((await site.delete('/api/themes/linked')).statusCode, 200)
  t.notOk((await names()).includes('linked'))
  t.ok((await treeOf(join(dir, 'elsewhere'))).includes('theme.json'))
})

t.test('a write that fails or is cut short leaves the themes as they were', async (t) => {
  const before = await footprintOf(site)
  const failing = { path: 'theme.json', read: () => createReadStream(join(dir, 'missing')) }
  const blobs = createFileBlobs(join(dir, 'content'))
  await t.rejects(blobs.replaceFolder('themes/owl', [failing]), /ENOENT/)
  t.strictSame(await footprintOf(site), before)

  const killedMidway = `
    import { createFileBlobs } from '${new URL('../../lib/blobs/file-blobs.js', import.meta.url)}'
    await createFileBlobs(process.argv[1]).replaceFolder('themes/half', [
      { path: 'theme.json', *read() { yield '{}'; process.kill(process.pid, 'SIGKILL') } },
    ])`
  const flags = ['--input-type=module', '-e']
  await once(spawn(process.execPath, [...flags, killedMidway, join(dir, 'content')]), 'close')
  t.match((await footprintOf(site)).themes.join(), /swap-[^,]*theme.json/)
  t.notOk((await names()).includes('half'))

  await site.restart(async () => {
    // An update that stopped between its two renames.
    await writeFiles(installed('.aerie-swap-1/new'), themeFiles({ title: 'Never arrived' }))
    await mkdir(installed('.aerie-swap-1/old'))
    await rename(installed('owl'), installed('.aerie-swap-1/old/owl'))
    await writeFiles(dir, { '.aerie/incoming/upload': 'Half' })
  })
  t.strictSame(await footprintOf(site), before)
  t.equal(site.app.themes.find('owl').info.title, 'Owl')
})

t.test('a refresh that fails says so, and keeps the themes last seen', async (t) => {
  const before = await names()
  await rename(installed(''), join(dir, 'content/moved'))
  await symlink('themes', join(dir, 'content/themes'))
  const response = await site.get('/api/themes/refresh')
  t.equal(response.statusCode, 500)
  t.match(response.json(), { error: 'Failed to refresh themes', details: /log/ })
  t.strictSame(await names(), before)
})
