import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { sql } from 'kysely'
import t from 'tap'
import { digestOf } from '../../lib/digest.js'
import { scratch } from '../backup/support.js'
import { png } from '../media/pictures.js'
import { draw, rounds } from '../support/chance.js'
import { runAerie } from '../support/command.js'
import { becomes } from '../support/eventually.js'
import { postsOn, startServer } from '../support/process.js'
import { makeSiteFolder, openSite, writeDeep } from '../support/site.js'

const PAGE = 4096
const post = (n) => `---\ntitle: Post ${n}\ntags: [t${n % 3}]\n---\n${`word${n} `.repeat(1500)}`
const files = Object.fromEntries(Array.from({ length: 12 }, (_, n) => [`posts/p${n}.md`, post(n)]))
const QUESTIONS = ['posts?body=markdown&limit=20', 'search?q=word7', 'posts?filter[tags]=t1']

const answersOf = (site) =>
  Promise.all(QUESTIONS.map(async (path) => (await site.visit(`/api/content/${path}`)).body))

function overwrite(file, change) {
  writeFileSync(file, change(readFileSync(file)), { flag: 'r+' })
}

t.test('an index that was deleted or damaged while the server was down is rebuilt', async (t) => {
  const site = await openSite(t, { files })
  const [file, wanted] = [join(site.dir, '.aerie/cache/index.db'), await answersOf(site)]
  const ruin = (at) => () =>
    overwrite(file, (bytes) => {
      const start = at % (bytes.length - 100)
      return bytes.fill(at % 256, start, start + 100)
    })
  const harms = [
    () => rmSync(join(site.dir, '.aerie/cache'), { recursive: true }),
    () => rmSync(file),
    () => writeFileSync(file, ''),
    () => writeFileSync(file, readFileSync(file).subarray(0, 5 * PAGE)),
    () => writeFileSync(file, 'Not a database. '.repeat(1000)),
    ...draw(rounds(3), 2 ** 30).map(ruin),
  ]
  for (const harm of harms) {
    await site.restart(harm)
    t.strictSame([await answersOf(site), site.app.documents.parsed], [wanted, 12])
  }
  await site.restart()
  t.equal(site.app.documents.parsed, 0, 'a sound one is kept')

  await site.restart(() => {
    overwrite(file, (bytes) => bytes.fill(0xff, 30 * PAGE, 31 * PAGE))
    rmSync(`${file}.seal`)
  })
  t.strictSame([await answersOf(site), site.app.documents.parsed], [wanted, 12], 'after a crash')
})

t.test('an index that is damaged under a running server is rebuilt', async (t) => {
  const site = await openSite(t, { files })
  const wanted = await answersOf(site)
  await site.restart()
  overwrite(join(site.dir, '.aerie/cache/index.db'), (bytes) => bytes.fill(0xff, PAGE))
  const met = await site.visit(`/api/content/${QUESTIONS[0]}`)
  t.match(met.json(), { code: 'AERIE_INDEX_REBUILDING' })
  t.strictSame([met.statusCode, met.headers['retry-after']], [503, '1'])
  t.strictSame(await answersOf(site), wanted)
})

t.test('so is the index of the uploads', async (t) => {
  const site = await openSite(t)
  await site.restart(async () =>
    writeDeep(join(site.dir, 'content/uploads/images/a.png'), await png()),
  )
  const names = async () =>
    (await site.get('/api/media')).json().data?.map(({ filename }) => filename)
  const ruin = () => overwrite(join(site.dir, '.aerie/cache/media.db'), (bytes) => bytes.fill(0xff))
  ruin()
  t.equal((await site.get('/api/media')).statusCode, 503)
  t.strictSame(await names(), ['a.png'])
  await site.restart(ruin)
  t.strictSame(await names(), ['a.png'], 'at a start')
})

t.test('a state folder that is deleted under a running server loses nothing', async (t) => {
  const [dir, session] = [await makeSiteFolder(t, { files }), {}]
  const clean = () => rmSync(join(dir, '.aerie'), { recursive: true })
  let server = await startServer(t, dir, { session })
  const { id } = await server.publish('kept', 'First.')
  clean()
  const metadata = { slug: 'moved' }
  t.equal((await server.put(`/api/posts/${id}`, { metadata, content: 'Second.' })).status, 200)
  t.match(await runAerie(['serve', '--dir', dir, '--port', '0']), { stderr: /already serving/ })
  t.match((await server.crash()).stderr, /state.db was deleted, and has been written again/)

  server = await startServer(t, dir, { session })
  clean()
  server.child.kill()
  t.equal((await server.ended).code, 0)

  server = await startServer(t, dir, { session })
  t.equal((await server.get(`/api/posts/${id}/revisions`)).data.length, 2)
  t.equal((await postsOn(server)).moved, 'Second.')
  t.equal(statSync(join(dir, '.aerie/state.db')).mode & 0o777, 0o600)
  t.ok(existsSync(join(dir, '.aerie/.gitignore')))
})

t.test('a state.db that is damaged after a crash stays as it is, with its log', async (t) => {
  const dir = join(await scratch(t), 'a ?#% name')
  await writeDeep(join(dir, 'content/data/posts/owl.md'), 'Owl.')
  const first = await startServer(t, dir)
  first.child.kill()
  await first.ended
  await (await startServer(t, dir)).crash()
  const file = join(dir, '.aerie/state.db')
  overwrite(file, (bytes) => bytes.fill(7, PAGE))
  const digests = () => [file, `${file}-wal`].map((name) => digestOf(readFileSync(name)))
  const before = digests()
  t.match(await runAerie(['serve', '--dir', dir, '--port', '0']), { code: 1, stderr: /is damaged/ })
  t.strictSame(digests(), before)
})

t.test('a state.db that was emptied stops the start', async (t) => {
  const site = await openSite(t)
  const file = join(site.dir, '.aerie/state.db')
  await t.rejects(
    site.restart(() => writeFileSync(file, '')),
    { message: `${file} is damaged` },
  )
  const backup = await runAerie(['backup', join(site.dir, 'site.zip'), '--dir', site.dir])
  t.match(backup, { code: 1, stderr: /state.db cannot be read \(it is empty\)/ }, 'and a backup')
  t.equal(statSync(file).size, 0)
})

t.test(
  'damage that a start does not meet in a large state.db is named when it is met',
  async (t) => {
    const site = await openSite(t, { files })
    const [{ frontmatter }] = (await site.get('/api/posts?limit=1')).json().data
    const path = `/api/posts/${frontmatter.id}`
    await becomes(t, async () => (await site.get(`${path}/revisions`)).json().data.length, 1)
    await sql`create table bulk as select zeroblob(9000000)`.execute(site.app.database)
    const roots = sql`select rootpage from sqlite_schema where tbl_name = 'heads'`
    const { rows } = await roots.execute(site.app.database)
    await site.restart(() =>
      overwrite(join(site.dir, '.aerie/state.db'), (bytes) => {
        for (const { rootpage } of rows) bytes.fill(7, (rootpage - 1) * PAGE, rootpage * PAGE)
        return bytes
      }),
    )
    const refused = await site.put(path, { content: 'Its old text could not be kept.' })
    t.match(refused.json(), { code: 'AERIE_STATE_DAMAGED', error: /state.db/ })
    t.notMatch((await site.get(path)).body, /could not be kept/)
    t.equal(site.app.documents.parsed, 0, 'the index is not blamed')
  },
)

t.test('a second server is refused', { skip: process.platform === 'darwin' }, async (t) => {
  const site = await openSite(t)
  const config = { stateDir: await scratch(t) }
  await t.rejects(openSite(t, { dir: site.dir, config }), /already serving/, 'on the content')
  t.notOk(existsSync(join(config.stateDir, 'state.db')), 'before it opens a database')
  config.stateDir = join(site.dir, '.aerie')
  await t.rejects(openSite(t, { config }), /already serving a site from/, 'on the state folder')
})
