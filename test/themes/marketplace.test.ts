import { join } from 'node:path'
import FakeTimers from '@sinonjs/fake-timers'
import t from 'tap'
import { Registry } from '../../lib/themes/marketplace/registry.js'
import { makeSiteFolder, openSite, VISITOR } from '../support/site.js'
import { listing, redirectTo, startRegistry } from './registry.js'
import { footprintOf, inFolder, manifest, themeFiles, writeFiles, zipOf } from './support.js'

const CHANGELOG = { '1.10.0': ['Third'], '1.0.0': ['First'], '1.9.0': ['Second'] }
const LISTINGS = [
  listing('heron', { tags: ['Blog', 'dark'], version: '1.9.0', lastUpdated: '2025-01-01' }),
  listing('night-owl', {
    title: 'OWL',
    version: '1.10.0',
    lastUpdated: '2025-03-01',
    sourceRepo: 'birds/themes',
    changelog: CHANGELOG,
    releases: { '1.9.0': { date: '2025-02-01' } },
  }),
  listing('avocet', { author: 'Waders', version: '0.1.0', lastUpdated: '2025-02-01' }),
]
const BAD_LISTINGS = ['invalid', 'lost', 'current', 'unnumbered', 'own', 'huge'].map((name) =>
  listing(name, { version: '2.0.0' }),
)
const files = {
  '/cdn/themes.json': [...LISTINGS, null, { title: 'No key' }],
  '/cdn/heron.zip': redirectTo('/files/heron.zip'),
  '/files/heron.zip': zipOf(themeFiles({ title: 'Heron' })),
  '/cdn/night-owl.zip': zipOf(themeFiles({ title: 'Night owl', version: '1.10.0' })),
  '/cdn/invalid.zip': zipOf(themeFiles({ license: 'MIT' })),
  '/cdn/avocet.zip': zipOf(themeFiles({}, { '../x': '' })),
  '/cdn/huge.zip': Buffer.alloc(2 ** 20 + 1),
}
const registry = await startRegistry(t, files)
const dir = await makeSiteFolder(t)
const onDisk = (name, fields = {}, folder = 'content/themes') =>
  inFolder(`${folder}/${name}/`, themeFiles({ title: name, ...fields }, { 'old.txt': '' }))
await writeFiles(dir, {
  ...Object.assign(
    {},
    ...['owl', 'invalid', 'lost', 'huge', 'unlisted'].map((name) => onDisk(name)),
  ),
  ...onDisk('current', { version: '2.0' }),
  ...onDisk('unnumbered', { version: undefined }),
  ...onDisk('own', {}, 'themes'),
})
const config = { themeMarketplaceCdn: `${registry.url}/cdn/`, maxUploadMb: 1 }
const site = await openSite(t, { dir, config })
const BASE = '/api/themes/marketplace'
const get = async (path) => (await site.get(BASE + path)).json()

async function refuses(t, site, rows) {
  const before = await footprintOf(site)
  for (const [path, themeName, status, error, fields = {}] of rows) {
    const isPost = /^\/(install|update)$/.test(path)
    const response = await (isPost ? site.post(BASE + path, { themeName }) : site.get(BASE + path))
    const body = response.json()
    t.strictSame([response.statusCode, body.error], [status, error], `${path} ${themeName}`)
    t.match(body, { success: false, ...fields })
  }
  t.strictSame(await footprintOf(site), before)
}

t.test('with no marketplace named, the index is out of reach', async (t) => {
  const site = await openSite(t)
  await writeFiles(site.dir, onDisk('owl'))
  await site.app.themes.refresh()
  const why = { details: /THEME_MARKETPLACE_CDN/ }
  await refuses(t, site, [
    ['', '', 500, 'Failed to fetch marketplace themes', why],
    ['/owl', '', 500, 'Failed to fetch theme details', why],
    ['/changelog/owl', '', 503, 'Unable to connect to marketplace', why],
    ['/changelog/owl/1.0.0', '', 503, 'Unable to connect to marketplace', why],
    ['/install', 'heron', 500, 'Failed to install theme from marketplace', why],
    ['/update', 'owl', 503, 'Unable to connect to marketplace. Please try again later.', why],
  ])
  t.strictSame((await site.get(`${BASE}/check-updates`)).json(), {
    success: true,
    data: [],
    hasUpdates: false,
    error: 'Unable to check marketplace for updates. Please try again later.',
  })
  t.strictSame((await site.get(`${BASE}/categories`)).json().data, [])
  t.equal((await site.get(BASE, VISITOR)).statusCode, 401)
})

t.test('listings are searched and sorted, from one fetch', async (t) => {
  t.strictSame(registry.asked, [], 'nothing is fetched at the start')
  t.strictSame(await get(''), { success: true, data: LISTINGS, total: 3, source: 'cdn' })
  for (const [query, names] of Object.entries({
    'search=owl': 'night-owl',
    'search=WADE': 'avocet',
    'search=dar': 'heron',
    'category=blog': 'heron',
    'category=blo': '',
    'sort=date': 'night-owl,avocet,heron',
    'sort=name': 'avocet,heron,night-owl',
    'sort=version': 'night-owl,heron,avocet',
    'sort=constructor': 'heron,night-owl,avocet',
  })) {
    const { data } = await get(`?${query}`)
    t.equal(data.map(({ marketplaceName }) => marketplaceName).join(), names, query)
  }
  t.strictSame((await get('/heron')).data, LISTINGS[0])
  t.strictSame(registry.asked, ['/cdn/themes.json'])
})

t.test('categories and metadata are passed on, or stood in for', async (t) => {
  t.strictSame((await get('/categories')).data, ['Blog', 'dark', 'plain'])
  t.match((await get('/metadata')).data, { totalThemes: 0, error: 'Failed to load metadata' })
  Object.assign(files, { '/cdn/categories.json': ['shop'], '/cdn/metadata.json': { a: [1] } })
  t.strictSame((await get('/categories')).data, ['shop'])
  t.strictSame((await get('/metadata')).data, { a: [1] })
})

t.test('updates and changelogs compare versions by number', async (t) => {
  const { data, hasUpdates, totalInstalled } = await get('/check-updates')
  t.strictSame([hasUpdates, totalInstalled], [true, site.app.themes.list().length])
  t.strictSame(data, [
    {
      name: 'owl',
      title: 'owl',
      description: manifest().description,
      currentVersion: '1.0.0',
      latestVersion: '1.10.0',
      marketplaceName: 'night-owl',
      changelog: CHANGELOG,
      updateUrl: 'birds/themes',
    },
  ])
  const second = { version: '1.9.0', changes: ['Second'], releaseDate: '2025-02-01' }
  t.strictSame((await get('/changelog/night-owl')).data, {
    latestVersion: '1.10.0',
    installedVersion: '1.0.0',
    latestChanges: ['Third'],
    fullChangelog: [second, { version: '1.10.0', changes: ['Third'], releaseDate: null }],
    hasChanges: true,
  })
  t.strictSame((await get('/changelog/night-owl/1.9.0')).data, second)
  const none = { version: '1.9.0', changes: [], message: 'No changelog available for this version' }
  t.strictSame((await get('/changelog/heron')).data, none)
  t.strictSame((await get('/changelog/heron/1.9.0')).data, none)
})

t.test('an install or update that is refused changes nothing', async (t) => {
  const odd = [
    listing('../local', { downloadUrl: 'file:///theme.zip' }),
    listing('../repository', { downloadUrl: undefined, sourceRepo: 'birds/..' }),
  ]
  files['/cdn/themes.json'] = [...LISTINGS, ...BAD_LISTINGS, ...odd]
  await site.restart()
  const NOT_LISTED = 'Theme not found in marketplace'
  const FAILED = 'Failed to install theme from marketplace'
  await refuses(t, site, [
    ['/nothing', '', 404, NOT_LISTED],
    ['/changelog/nothing', '', 404, NOT_LISTED],
    ['/changelog/night-owl/3.0.0', '', 404, 'No changelog found for version 3.0.0'],
    ['/install', undefined, 400, 'Theme name required'],
    ['/install', 'nothing', 404, NOT_LISTED],
    ['/install', 'night-owl', 409, 'Theme is already installed'],
    ['/install', 'avocet', 500, FAILED, { details: /leads out of the package/ }],
    ['/install', '../local', 500, FAILED, { details: /not an HTTP/ }],
    ['/install', '../repository', 500, FAILED, { details: /owner\/repo/ }],
    ['/update', 7, 400, 'Theme name required'],
    ['/update', '../data', 404, 'Theme "../data" not found'],
    [
      '/update',
      'default',
      400,
      'Cannot update the active theme. Please switch to another theme first.',
    ],
    ['/update', 'own', 400, "Cannot update a theme in the site's own themes folder."],
    ['/update', 'unlisted', 404, NOT_LISTED],
    ['/update', 'unnumbered', 400, 'Version information missing'],
    [
      '/update',
      'current',
      400,
      'No update available. Current version is already up to date.',
      { currentVersion: '2.0', latestVersion: '2.0.0' },
    ],
    ['/update', 'lost', 503, 'Failed to download theme update', { details: /404/ }],
    ['/update', 'huge', 503, 'Failed to download theme update', { details: /limit of 1 MiB/ }],
    ['/update', 'invalid', 500, 'Failed to update theme', { details: /license must be/ }],
  ])
})

t.test('a theme is installed once, however often it is asked for', async (t) => {
  const themeCount = site.app.themes.list().length + 1
  const install = () => site.post(`${BASE}/install`, { themeName: 'heron' })
  const responses = await Promise.all([install(), install()])
  const [first, second] = responses.sort((a, b) => a.statusCode - b.statusCode)
  t.strictSame([first.statusCode, second.statusCode], [201, 409])
  t.strictSame(first.json(), {
    success: true,
    data: { name: 'heron', path: 'content/themes/heron', info: manifest({ title: 'Heron' }) },
    message: 'Theme "Heron" installed successfully from marketplace',
    themeCount,
    isAvailable: true,
  })
})

t.test('an update keeps the name and replaces every file', async (t) => {
  t.hasStrict((await site.post(`${BASE}/update`, { themeName: 'owl' })).json(), {
    data: { name: 'owl', info: { version: '1.10.0' } },
    message: 'Theme "Night owl" updated successfully from v1.0.0 to v1.10.0',
    changelog: CHANGELOG,
  })
  t.equal(site.app.themes.find('owl').info.title, 'Night owl')
  const { themes, incoming } = await footprintOf(site)
  t.strictSame([...incoming, ...themes.filter((path) => /^\.|^owl\/old/.test(path))], [])
})

t.test("without a downloadUrl, the package is a folder of the repository's archive", async (t) => {
  const repository = {
    ...inFolder('themes-main/wren/', themeFiles({ title: 'Wren' })),
    ...inFolder('themes-main/rook/', themeFiles({ license: 'MIT' })),
  }
  const github = await startRegistry(t, {
    '/birds/themes/archive/refs/heads/main.zip': zipOf(repository, [
      { name: 'themes-main/link', mode: 0o120777 },
    ]),
  })
  const source = new Registry({ url: registry.url, maxPackageBytes: 9999, githubUrl: github.url })
  async function open(marketplaceName) {
    const wanted = { marketplaceName, sourceRepo: 'birds/themes' }
    const zip = await source.fetchPackage(wanted, join(dir, 'download'))
    return site.app.themeValidator.withPackage(zip, async ({ info, files }) => [
      info.title,
      files.length,
    ])
  }
  await t.rejects(open('../themes-main/wren'), /Failed to upload theme/)
  t.strictSame(await open('wren'), ['Wren', 3])
})

t.test('a registry that misbehaves is given up on', async (t) => {
  const other = await startRegistry(t, { '/themes.json': [] })
  for (const [answer, cause] of [
    [(response) => response.write('['), /took more than/],
    [redirectTo('/themes.json'), /redirects too often/],
    [redirectTo(`${other.url}/themes.json`), /another host without HTTPS/],
    [(response) => response.destroy(), /connection failed/],
    [Buffer.from('<html>'), /not valid JSON/],
    [{ themes: [] }, /does not hold a list/],
  ]) {
    const { url } = await startRegistry(t, { '/themes.json': answer })
    const indexTimeoutMs = cause.test('took more than') ? 50 : undefined
    await t.rejects(new Registry({ url, maxPackageBytes: 1, indexTimeoutMs }).listings(), cause)
  }
  t.strictSame(other.asked, [])
})

t.test('the index is kept for five minutes, and for longer if fetching fails', async (t) => {
  const clock = FakeTimers.install({ toFake: ['Date'], now: Date.now() })
  t.teardown(() => clock.uninstall())
  const files = { '/themes.json': [LISTINGS[0]] }
  const source = new Registry({ url: (await startRegistry(t, files)).url, maxPackageBytes: 1 })
  for (const [minutes, served, count] of [
    [0, [LISTINGS[0]], 1],
    [4, LISTINGS, 1],
    [2, LISTINGS, 3],
    [6, undefined, 3],
  ]) {
    files['/themes.json'] = served
    clock.tick(minutes * 60_000)
    t.equal((await source.listings()).length, count)
  }
})
