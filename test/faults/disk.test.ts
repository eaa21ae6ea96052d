import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { scratch } from '../backup/support.js'
import { png } from '../media/pictures.js'
import { runAerie } from '../support/command.js'
import { becomes } from '../support/eventually.js'
import { postsOn, startServer } from '../support/process.js'
import { makeSiteFolder } from '../support/site.js'
import { NEEDS_MOUNTS, smallDisk } from './small-disk.js'

const POST = 'content/data/posts/welcome-to-aerie.md'
const READS = [
  ...['/', '/post/welcome-to-aerie', '/rss.xml', '/sitemap.xml', '/admin'],
  ...['/api/content/posts', '/api/content/search?q=editor'],
]
const SIGNED_IN_READS = [
  '/api/posts',
  '/api/settings',
  '/api/media',
  '/api/trash',
  '/api/audit',
  '/api/problems',
]

async function starterOn(t) {
  const disk = await smallDisk(t, 12)
  cpSync(join(PACKAGE_ROOT, 'content'), disk.at('content'), { recursive: true })
  const session = {}
  const start = (env?) => startServer(t, disk.dir, { prefix: disk.prefix, session, env })
  return { disk, start }
}

async function readsGoOn(t, server) {
  for (const path of READS) t.equal((await server.visit(path)).status, 200, path)
  for (const path of SIGNED_IN_READS) t.equal((await server.get(path)).status, 200, path)
}

async function writesAreRefused(t, server, disk, fault, except?) {
  const texts = () =>
    readdirSync(disk.at('content'), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => [name, readFileSync(join(parentPath, name), 'utf8')])
  const before = texts()
  const [{ frontmatter }] = (await server.get('/api/posts?limit=1')).data
  const writes = {
    create: () => server.publish('refused'),
    update: () => server.put(`/api/posts/${frontmatter.id}`, { content: 'Refused.' }),
    rename: () => server.put(`/api/posts/${frontmatter.id}`, { metadata: { slug: 'refused' } }),
    delete: () => server.delete(`/api/posts/${frontmatter.id}`),
    settings: () => server.put('/api/settings', { siteTitle: 'Refused' }),
    upload: async () => server.addFile('refused.png', await png()),
  }
  for (const [name, write] of Object.entries(writes)) {
    if (name === except) continue
    const wanted = { status: 507, code: 'AERIE_DISK', error: `Nothing was saved, because ${fault}` }
    t.match(await write(), wanted, name)
  }
  t.strictSame(texts(), before, 'and no file has changed')
}

const errorsIn = ({ stderr }) =>
  stderr.match(/"level":50.*/g).map((line) => /"msg":"([^"]*)"}$/.exec(line)[1])

t.test(
  'on a full disk, reads go on and saves are refused until there is room',
  NEEDS_MOUNTS,
  async (t) => {
    const { disk, start } = await starterOn(t)
    let server = await start()
    const soon = Date.now() + 1500
    await server.publish('due', 'Soon.', { publishDate: new Date(soon).toISOString() })
    disk.fill()
    await writesAreRefused(t, server, disk, 'the disk is full')
    const bulk = await server.post('/api/bulk/posts', {
      action: 'draft',
      ids: ['welcome-to-aerie'],
    })
    t.match(bulk.errors, [{ error: /disk is full/ }])

    const edited = readFileSync(disk.at(POST), 'utf8').replace('Welcome', 'Goodbye')
    writeFileSync(disk.at(POST), edited, { flag: 'r+' })
    await sleep(Math.max(soon - Date.now(), 0) + 600)
    await readsGoOn(t, server)

    const errors = errorsIn(await server.crash()).filter((text) => text !== 'Request failed')
    t.strictSame(errors, [...new Set(errors)], 'each failure in the background is logged once')
    mkdirSync(disk.at('content/uploads/documents'), { recursive: true })
    for (let n = 0; n < 40; n++) writeFileSync(disk.at(`content/uploads/documents/${n}.txt`), '')
    disk.fill()
    server = await start()
    await readsGoOn(t, server)

    disk.free()
    await becomes(
      t,
      async () => (await server.visit('/post/due')).status,
      200,
      'the post that came due',
    )
    await becomes(
      t,
      async () => /Goodbye/.test((await server.visit('/post/welcome-to-aerie')).text),
      true,
    )
    await becomes(t, async () => (await server.get('/api/media?type=document')).data.length, 40)
    t.equal((await server.publish('accepted')).status, 201)
    t.equal((await server.visit('/api/health')).status, 200)
  },
)

t.test(
  'a disk that saves fill up keeps each that was acknowledged, and no other',
  NEEDS_MOUNTS,
  async (t) => {
    const { start } = await starterOn(t)
    const server = await start()
    const wanted = await postsOn(server)
    let answer
    for (let n = 0; n < 100; n++) {
      const text = `${n} ${'word '.repeat(40_000)}end`
      answer = await server.publish(`post-${n}`, text)
      if (answer.status !== 201) break
      wanted[`post-${n}`] = text
    }
    t.match(answer, { status: 507, error: /disk is full/ })
    t.equal((await server.signIn()).status, 200, 'there is room left to sign in')
    await server.crash()
    t.strictSame(await postsOn(await start()), wanted)
  },
)

t.test('on a read-only disk, reads go on and saves are refused', NEEDS_MOUNTS, async (t) => {
  const { disk, start } = await starterOn(t)
  const first = await start()
  disk.makeReadOnly('content')
  await writesAreRefused(t, first, disk, 'the disk is read-only')
  await readsGoOn(t, first)
  disk.makeWritable('content')
  t.equal((await first.publish('accepted')).status, 201)
})

t.test(
  'a site that is all read-only is served once its state is elsewhere',
  NEEDS_MOUNTS,
  async (t) => {
    const { disk } = await starterOn(t)
    disk.makeReadOnly('')
    const refused = await runAerie(['serve', '--dir', disk.dir, '--port', '0'], disk)
    t.match(refused, {
      code: 1,
      stderr: /^\S+ cannot be written \(the disk is read-only\): set AERIE_STATE_DIR.*\n$/,
    })
    for (const which of ['one server', 'and a second']) {
      const env = { AERIE_STATE_DIR: await scratch(t) }
      t.equal(
        (await (await startServer(t, disk.dir, { ...disk, env })).visit('/')).status,
        200,
        which,
      )
    }
  },
)

t.test('on a disk that fails every write, reads go on', NEEDS_MOUNTS, async (t) => {
  const { disk, start } = await starterOn(t)
  const server = await start()
  const limit = (bytes) =>
    execFileSync('prlimit', [`--pid=${server.child.pid}`, `--fsize=${bytes}:`])
  limit(0)
  await writesAreRefused(t, server, disk, 'the disk is full', 'delete')
  const deleted = await server.delete('/api/posts/welcome-to-aerie')
  t.match(deleted, {
    status: 503,
    error: 'The change is saved, but does not show yet, because the disk',
  })
  t.match(await server.signIn(), { status: 507, error: /disk is full or failing/ })
  writeFileSync(disk.at('content/data/posts/by-hand.md'), '# By hand')
  await sleep(300)
  await readsGoOn(t, server)
  limit('unlimited')
  await becomes(t, async () => (await server.visit('/post/by-hand')).status, 200)
  t.equal((await server.signIn()).status, 200)
  t.match((await server.get('/api/trash')).data, [{ itemId: 'welcome-to-aerie' }])
})

t.test('a log on a full disk stops nothing', { skip: process.platform !== 'linux' }, async (t) => {
  const prefix = ['sh', '-c', 'exec "$@" 2>/dev/full', 'sh']
  const server = await startServer(t, await makeSiteFolder(t), { prefix })
  t.equal((await server.publish('accepted')).status, 201)
})
