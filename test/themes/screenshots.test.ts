import t from 'tap'
import { png, svg } from '../media/pictures.js'
import { makeSiteFolder, openSite, VISITOR } from '../support/site.js'
import { listing, redirectTo, startRegistry } from './registry.js'
import { inFolder, themeFiles, writeFiles } from './support.js'

const picture = await png()

t.test("a listing's screenshot is an image from the marketplace itself, or none", async (t) => {
  const other = await startRegistry(t, { '/a.png': picture })
  const files = {
    '/cdn/a.png': picture,
    '/cdn/moved.png': redirectTo('/cdn/a.png'),
    '/cdn/drawn.png': Buffer.from(svg('width="4" height="3"', '<script>alert(1)</script>')),
    '/cdn/leaves.png': redirectTo(`${other.url.replace('http', 'https')}/a.png`),
    '/cdn/page.png': Buffer.from('<!doctype html><script>alert(1)</script>'),
    '/cdn/empty.png': Buffer.alloc(0),
    '/cdn/huge.png': Buffer.concat([picture, Buffer.alloc(5 * 2 ** 20)]),
  }
  const { url } = await startRegistry(t, files)
  const rows = [
    ['a.png', 'image/png'],
    [`${url}/cdn/a.png`, 'image/png'],
    ['moved.png', 'image/png'],
    ['drawn.png', 'image/svg+xml'],
    ...['leaves.png', 'page.png', 'empty.png', 'huge.png', 'gone.png'].map((name) => [name]),
    [`${other.url}/a.png`],
    ['javascript:alert(1)'],
    [undefined],
  ]
  files['/cdn/themes.json'] = rows.map(([screenshotUrl], at) =>
    listing(`n${at}`, { screenshotUrl }),
  )
  const site = await openSite(t, { config: { themeMarketplaceCdn: `${url}/cdn` } })
  const get = (name, options?) => site.get(`/api/themes/marketplace/screenshot/${name}`, options)

  for (const [at, [stated, type]] of rows.entries()) {
    const { statusCode, headers } = await get(`n${at}`)
    t.strictSame([statusCode, headers['content-type']], [type ? 200 : 204, type], String(stated))
  }
  t.strictSame(other.asked, [])
  t.ok((await get('n0')).rawPayload.equals(picture))
  t.match((await get('n3')).headers['content-security-policy'], 'sandbox')
  t.equal((await get('unlisted')).statusCode, 404)
  t.equal((await get('n0', VISITOR)).statusCode, 401)
  t.same((await site.get('/api/themes?includeDetails=true')).json().meta, { hasMarketplace: true })
})

t.test('the list says on request what can be done with each theme', async (t) => {
  const dir = await makeSiteFolder(t)
  await writeFiles(dir, {
    ...inFolder('content/themes/owl/', themeFiles({ screenshot: './a.png' }, { 'a.png': picture })),
    ...inFolder('content/themes/rook/', themeFiles({ screenshot: '../owl/a.png' })),
    ...inFolder('themes/wren/', themeFiles({ screenshot: 'gone.png' })),
  })
  const site = await openSite(t, { dir })
  await site.post('/api/themes/switch/owl')
  const { data, meta } = (await site.get('/api/themes?includeDetails=true')).json()
  t.strictSame(
    data.map((theme) => [theme.name, theme.isActive, theme.isInstalled, theme.screenshot]),
    [
      ['default', false, false, 'screenshot.webp'],
      ['owl', true, true, 'a.png'],
      ['rook', false, true, undefined],
      ['wren', false, false, undefined],
    ],
  )
  t.strictSame(meta, { hasMarketplace: false })
  t.strictSame(Object.keys((await site.get('/api/themes')).json().data[0]), [
    'name',
    'path',
    'info',
  ])
})
