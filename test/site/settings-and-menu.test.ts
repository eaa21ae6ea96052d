import { renameSync, writeFileSync } from 'node:fs'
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
  writeFileSync(site.pathOf('settings.json'), '\uFEFF{\r\n  "byHand": 1\r\n}\r\n')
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

t.test(
  'comments, trailing commas and any letter case are read, and a save keeps the rest',
  async (t) => {
    const settings = `// Ours
{
\t"SiteTitle": "Owls",
\t"defaultstatus": "Draft",
\t"pixel": 1234567890123456789, // the id
\t"postsPerPage": 5, /* a few */
}
`
    const menu = '{"Menu": [{"ID": "a", "Title": "A", "URL": "/a",},]}'
    const files = { 'settings.json': settings, 'menu.json': menu, 'posts/note.md': '# Note' }
    const site = await openSite(t, { files })
    t.hasStrict(await content(site, 'site'), {
      settings: { siteTitle: 'Owls' },
      menu: [{ id: 'a', title: 'A', url: '/a' }],
    })
    t.strictSame(await content(site, 'posts'), [])

    await site.put('/api/settings', { postsPerPage: 6, links: { a: 1 } })
    t.equal(
      await site.read('settings.json'),
      `// Ours
{
\t"pixel": 1234567890123456789, // the id
\t"postsPerPage": 6, /* a few */
\t"siteTitle": "Owls",
\t"defaultStatus": "Draft",
\t"links": {
\t\t"a": 1
\t},
}
`,
    )
  },
)

t.test('a new file and a filled menu are indented by two spaces', async (t) => {
  const site = await openSite(t, { files: { 'menu.json': '{\n  "menu": []\n}\n' } })
  await site.put('/api/settings', { links: [{ a: 1 }] })
  for (const id of ['a', 'b']) await site.post('/api/menu', { id, title: id, url: '/' })
  for (const text of [await site.read('settings.json'), await site.read('menu.json')]) {
    t.equal(text, `${JSON.stringify(JSON.parse(text), null, 2)}\n`)
  }
})

t.test('a file under the name that Windows gave it is not taken for a missing one', async (t) => {
  const files = { 'settings.json.txt': '{"defaultStatus": "draft"}', 'posts/note.md': '# Note' }
  const site = await openSite(t, { files })
  const problems = async () => (await site.get('/api/problems')).json().problems
  t.match(await problems(), [{ message: 'is named settings.json.txt: rename it' }])
  t.strictSame(await content(site, 'posts'), [])
  renameSync(site.pathOf('settings.json.txt'), site.pathOf('settings.json'))
  await becomes(t, problems, [])
})

t.test('a save that would leave the file unreadable is refused', async (t) => {
  const site = await openSite(t, { config: { limits: { bodyMb: 0.1 } } })
  const headers = { 'content-type': 'application/json' }
  await site.put('/api/settings', { a: 'x'.repeat(60_000) })
  const before = await site.read('settings.json')
  for (const [body, message] of [
    [{ b: 'x'.repeat(60_000) }, 'limit of 0.1 MiB'],
    [`{"b": ${'['.repeat(30_000)}${']'.repeat(30_000)}}`, 'limit of 32 levels'],
  ]) {
    const response = await site.put('/api/settings', body, { headers })
    t.match([response.statusCode, response.json().details], [400, [{ message }]])
  }
  t.equal(await site.read('settings.json'), before)
})

t.test('of two saves from one version, the second is refused', async (t) => {
  const site = await openSite(t)
  for (const [name, bodyWith] of [
    ['settings', (siteTitle) => ({ siteTitle })],
    ['menu', (title) => [{ id: 'a', title, url: '/' }]],
  ]) {
    const url = `/api/${name}`
    const save = (text, etag) => site.put(url, bodyWith(text), { headers: { 'if-match': etag } })
    const { etag } = (await site.get(url)).headers
    const first = await save('First', etag)
    const second = await save('Second', etag)
    t.strictSame([first.statusCode, second.statusCode], [200, 412])
    t.equal(second.json().code, 'AERIE_CONFLICT')
    t.match(await site.read(`${name}.json`), 'First')
    t.equal((await save('Third', first.headers.etag)).statusCode, 200)
  }
})
