import { writeFileSync } from 'node:fs'
import t from 'tap'
import { content } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { openSite } from '../support/site.js'

const data = async (site, path) => (await site.get(`/api/${path}`)).json().data

t.test('missing and empty files give the defaults, and reading writes nothing', async (t) => {
  const site = await openSite(t, { files: { 'menu.json': '\n' } })
  t.has(await data(site, 'settings'), { postsPerPage: 10, activeTheme: 'default' })
  t.strictSame(
    (await data(site, 'menu')).map(({ id }) => id),
    ['home', 'blog'],
  )
  t.strictSame(await site.filesIn(''), ['menu.json'])
})

t.test('a save merges into the file as it is now, and keeps unknown keys', async (t) => {
  const site = await openSite(t, { files: { 'menu.json': '{"menu": [], "note": "kept"}' } })
  writeFileSync(site.pathOf('settings.json'), '\uFEFF{\r\n"byHand": 1\r\n}')
  await site.put('/api/settings', { siteTitle: 'New' })
  t.equal(await site.read('settings.json'), '{\r\n  "byHand": 1,\r\n  "siteTitle": "New"\r\n}\r\n')

  await site.post('/api/menu', { id: 7, title: 'A', url: '/', icon: 'owl' })
  await site.put('/api/menu/7', { id: 'other', title: 'B' })
  t.has(JSON.parse(await site.read('menu.json')), {
    note: 'kept',
    menu: [{ id: 7, title: 'B', icon: 'owl', order: 1 }],
  })
})

t.test('wrong settings are refused', async (t) => {
  const site = await openSite(t)
  for (const body of [
    [],
    '"text"',
    'null',
    { timezone: 'Mars/Olympus' },
    { defaultStatus: 'live' },
  ]) {
    const headers = { 'content-type': 'application/json' }
    const response = await site.put('/api/settings', body, { headers })
    t.has(response.json(), { success: false, error: 'Invalid data' }, JSON.stringify(body))
  }
  t.strictSame(await site.filesIn(''), [])
})

t.test('an edit on disk shows', async (t) => {
  const site = await openSite(t)
  const title = async () => (await content(site, 'site')).settings.siteTitle
  await title()
  await site.write('settings.json', '{"siteTitle": "By hand"}')
  await becomes(t, title, 'By hand')
})

t.test('a damaged file is reported, never replaced, and publishes nothing', async (t) => {
  const files = { 'settings.json': '{"defaultStatus": "draft"}', 'posts/note.md': '# Note' }
  const site = await openSite(t, { files })
  const damaged = '{\n  "defaultStatus": "draft"\n  "siteTitle": "x"\n}'
  await site.restart(() =>
    Promise.all(['settings', 'menu'].map((name) => site.write(`${name}.json`, damaged))),
  )

  t.match((await site.get('/api/problems')).json().problems, [
    { file: 'content/data/menu.json', line: 3, level: 'error', message: 'comma expected' },
    { file: 'content/data/settings.json', line: 3, level: 'error' },
  ])
  t.match((await site.put('/api/settings', { a: 1 })).json().error, 'content/data/settings.json')
  t.equal((await site.put('/api/menu', [])).statusCode, 409)
  t.strictSame([await site.read('settings.json'), await site.read('menu.json')], [damaged, damaged])
  t.strictSame(await content(site, 'posts'), [])
})

t.test('settings in an unknown code page are reported, and never saved garbled', async (t) => {
  const cyrillic = Buffer.from('{"siteTitle": "\xcf\xf0\xe8\xe2\xe5\xf2 \xec\xe8\xf0"}', 'latin1')
  const site = await openSite(t, { files: { 'settings.json': cyrillic } })
  t.match((await site.put('/api/settings', { a: 1 })).json().error, /settings.json.*UTF-8/)
})
