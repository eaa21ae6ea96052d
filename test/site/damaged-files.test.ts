// A damaged settings.json and menu.json, with a real process.
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { markdown } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { startServer } from '../support/process.js'
import { makeSiteFolder, openSite } from '../support/site.js'

const print = (value) => JSON.stringify(value, null, 2)
const GOOD = {
  'menu.json': print({ menu: [{ id: 'owls', title: 'Owls', url: '/' }] }),
  'settings.json': print({
    siteTitle: 'Owls',
    defaultStatus: 'draft',
    timezone: 'Etc/GMT+12',
    activeTheme: 'owl',
  }),
}
/** Past in UTC, and six hours ahead in the site's zone. */
const inSixHours = new Date(Date.now() - 6 * 3_600_000).toISOString().slice(0, 16)
const POSTS = {
  'posts/unstated.md': '# Unstated',
  'posts/scheduled.md': markdown({ status: 'published', publishDate: inSixHours }),
  'posts/public.md': markdown({ status: 'published' }),
}

const DAMAGE = [
  ['ends too early', (text) => text.slice(0, text.lastIndexOf(',') + 1)],
  ['NUL bytes', (text) => '\0'.repeat(text.length)],
  ['merge conflict', (text) => `<<<<<<< HEAD\n${text}\n=======\n{}\n>>>>>>> other\n`],
  ['must hold', (text) => `[${text}]`],
  ['become empty', () => ''],
]

const pathIn = (dir, name) => join(dir, 'content/data', name)
const filesIn = (dir) => Object.keys(GOOD).map((name) => readFileSync(pathIn(dir, name), 'utf8'))

function damage(dir, change) {
  for (const [name, text] of Object.entries(GOOD)) writeFileSync(pathIn(dir, name), change(text))
}

/** What a visitor gets. `client` is a real server, or a site in this process. */
async function shownBy(client) {
  const data = async (path) => {
    const response = await client.visit(`/api/content/${path}`)
    return response.data ?? response.json().data
  }
  const { settings, menu } = await data('site')
  return [settings.siteTitle, menu[0].id, ...(await data('posts')).map(({ slug }) => slug)]
}
const AS_BEFORE = ['Owls', 'owls', 'public']

async function isHeld(t, server, cause, change) {
  async function reported() {
    const { problems } = await server.get('/api/problems')
    return problems.filter(({ message }) => message.includes(cause)).map(({ file }) => file)
  }
  await becomes(
    t,
    reported,
    Object.keys(GOOD).map((name) => `content/data/${name}`),
    cause,
  )
  const saves = [
    await server.put('/api/settings', { siteTitle: 'Hawks' }),
    await server.post('/api/themes/switch/default', {}),
    await server.put('/api/menu', []),
    await server.post('/api/menu', { id: 'a', title: 'A', url: '/' }),
    await server.delete('/api/menu/owls'),
  ]
  t.strictSame(
    saves.map(({ code }) => code),
    saves.map(() => 'AERIE_DAMAGED_FILE'),
  )
  t.strictSame(filesIn(server.dir), Object.values(GOOD).map(change))
  t.strictSame(await shownBy(server), AS_BEFORE)
}

t.test('damage is reported, the last good version holds, and no save goes over it', async (t) => {
  const dir = await makeSiteFolder(t, { files: { ...GOOD, ...POSTS } })
  const session = {}
  const running = await startServer(t, dir, { session })
  for (const [cause, change] of DAMAGE) {
    damage(dir, change)
    await isHeld(t, running, cause, change)
  }
  await running.crash()

  const restarted = await startServer(t, dir, { session })
  await isHeld(t, restarted, ...DAMAGE.at(-1))
  damage(dir, (text) => text)
  t.equal((await restarted.put('/api/settings', { a: 1 })).status, 200, 'until it is mended')
})

t.test('a start with any damage shows what it showed before, and at worst no draft', async (t) => {
  const site = await openSite(t, { files: { ...GOOD, ...POSTS } })
  for (const [cause, change] of DAMAGE.slice(0, -1)) {
    await site.restart(() => damage(site.dir, change))
    t.strictSame(await shownBy(site), AS_BEFORE, cause)
    t.ok(
      site.log.some(({ msg }) => msg.includes(cause)),
      'it is in the log',
    )
  }
  await site.restart(() => rmSync(join(site.dir, '.aerie/cache'), { recursive: true }))
  t.equal((await site.visit('/post/unstated')).statusCode, 404, 'with no good version to go by')
})

t.test('the import from Aether waits for damaged settings to be mended', async (t) => {
  const files = { 'posts/unstated.md': '# Unstated', 'settings.json': '{"siteTitle": "Ow' }
  const dir = await makeSiteFolder(t, { copy: 'aether-site', files })
  await t.rejects(openSite(t, { dir }), /mend content\/data\/settings.json/)
  t.equal(readFileSync(pathIn(dir, 'settings.json'), 'utf8'), files['settings.json'])

  writeFileSync(pathIn(dir, 'settings.json'), '{"siteTitle": "Owls"}')
  const site = await openSite(t, { dir })
  t.equal((await site.visit('/post/unstated')).statusCode, 404)
})
