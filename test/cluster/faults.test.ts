import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { scratch } from '../backup/support.js'
import { png } from '../media/pictures.js'
import { runAerie } from '../support/command.js'
import { becomes } from '../support/eventually.js'
import { query } from '../support/postgres.js'
import { postsOn } from '../support/process.js'
import { startStores } from '../support/stores.js'
import { startNode, startNodes } from './support.js'

const stores = await startStores()
t.teardown(() => stores.remove())
const site = await stores.newSite()
const nodes = await startNodes(t, site)

/** Runs each job over and over until the returned function is called. */
function keepDoing(jobs) {
  let isRunning = true
  const loops = jobs.map(async (job) => {
    for (let count = 0; isRunning && count < 5000; count++) await job(count)
  })
  return () => {
    isRunning = false
    return Promise.all(loops)
  }
}

async function until(isTrue) {
  for (let tries = 0; !(await isTrue()); tries++) {
    if (tries === 3000) throw new Error(`This never came true: ${isTrue}`)
    await sleep(10)
  }
}

const lostOf = (acknowledged, posts) =>
  Object.keys(acknowledged).filter((slug) => posts[slug] !== acknowledged[slug])

t.test('a node that is killed while it writes loses nothing that it acknowledged', async (t) => {
  const acknowledged = {}
  const count = () => Object.keys(acknowledged).length
  const [survivor] = nodes
  for (const [round, lateMs] of [0, 4, 11].entries()) {
    const [doomed, wanted] = [nodes[1], count() + 12]
    const writer = (node, name) => async (n) => {
      const slug = `killed-${round}-${name}-${n}`
      const answer = await node.publish(slug, `Of ${slug}.`).catch(() => sleep(10))
      if (answer?.status === 201) acknowledged[slug] = `Of ${slug}.`
    }
    const stop = keepDoing([writer(doomed, 'a'), writer(doomed, 'b'), writer(survivor, 'c')])
    await until(() => count() >= wanted)
    await sleep(lateMs)
    doomed.child.kill('SIGKILL')
    await Promise.all([stop(), doomed.ended])
    t.equal((await survivor.publish(`after-${round}`)).status, 201, 'its lock is free')
    nodes[1] = await startNode(t.parent, site, { dir: doomed.dir })
  }

  const posts = await postsOn(survivor)
  t.strictSame(lostOf(acknowledged, posts), [])
  t.strictSame(await postsOn(nodes[1]), posts)
  await survivor.get('/api/trash')
  const [recorded] = await query(
    site.url,
    `select (select count(*) from aerie.revisions)::int as revisions,
      (select count(*) from aerie.events where type = 'document.created')::int as events`,
  )
  const total = Object.keys(posts).length
  t.strictSame(recorded, { revisions: total, events: total }, 'each post is recorded once')
})

for (const [manner, signal] of Object.entries({ 'is stopped': 'SIGINT', crashes: 'SIGQUIT' })) {
  t.test(`while PostgreSQL ${manner}, public reads go on and writes answer 503`, async (t) => {
    const picture = await png()
    const upload = `/content/uploads${(await nodes[0].addFile('owl.png', picture)).data.url}`
    const publishDate = new Date(Date.now() + 1500).toISOString()
    await nodes[0].publish(`due-${signal.toLowerCase()}`, 'Soon.', { publishDate })
    await nodes[1].get('/api/posts?limit=1')

    const [acknowledged, writes, reads] = [{}, [], []]
    const pages = ['/post/after-0', '/api/content/posts', '/api/content/search?q=text', upload]
    const stop = keepDoing(
      nodes.flatMap((node, which) => [
        async (n) => {
          const slug = `${signal.toLowerCase()}-${which}-${n}`
          const { status } = await node.publish(slug, slug)
          if (status === 201) acknowledged[slug] = slug
          writes.push(status)
          await sleep(20)
        },
        async (n) => {
          const page = pages[n % pages.length]
          reads.push((await node.visit(`${page}${page.includes('?') ? '&' : '?'}page=1`)).status)
          await sleep(5)
        },
      ]),
    )
    await until(() => writes.length >= 6)
    await stores.postgres.stop(signal)

    for (const node of nodes) {
      const refused = await node.publish('never')
      t.match(refused, { status: 503, code: 'AERIE_STORE_AWAY', error: /database does not answer/ })
      t.equal((await node.signIn()).status, 503)
      t.equal((await node.visit('/api/health')).status, 503)
      t.equal((await node.get('/post/after-0')).status, 200, 'an editor gets the public page')
      const due = async () => (await node.visit(`/post/due-${signal.toLowerCase()}`)).status
      await becomes(t, due, 200, 'a scheduled post comes due')
    }

    await stores.postgres.start()
    const before = Object.keys(acknowledged).length
    await until(() => Object.keys(acknowledged).length >= before + 6)
    await stop()
    t.strictSame([...new Set(reads)], [200])
    t.strictSame([...new Set(writes)].sort(), [201, 503])

    const posts = await postsOn(nodes[0])
    t.strictSame(lostOf(acknowledged, posts), [])
    t.strictSame(await postsOn(nodes[1]), posts)
    const [{ files }] = await query(
      site.url,
      'select count(*)::int as files from aerie.store_files',
    )
    t.equal(Object.keys(posts).length, files)
    for (const node of nodes) {
      t.equal((await node.visit('/api/content/posts')).meta.total, files)
      t.equal((await node.visit('/api/health')).status, 200)
    }
  })
}

t.test('while the file store is away, all but its files go on', async (t) => {
  const [one, two] = nodes
  const picture = await png(30, 20)
  // This node hears of the upload only when it can no longer read it.
  two.child.kill('SIGSTOP')
  const { data: file } = await one.addFile('heron.png', picture).finally(async () => {
    await stores.s3.stop()
    two.child.kill('SIGCONT')
  })

  const refused = await one.addFile('crane.png', picture)
  t.match(refused, { status: 503, error: /file store does not answer/ })
  t.equal((await one.visit(`/content/uploads${file.url}`)).status, 503)
  t.equal((await two.publish('no-store')).status, 201)
  await becomes(t, async () => (await one.visit('/api/health')).status, 503)

  await stores.s3.start()
  await becomes(t, async () => (await two.get(`/api/media/${file.id}`)).data?.width, 30)
  t.notMatch((await two.get('/api/media')).text, /crane/)
})

t.test('a node that cannot have the site says why, and shows no password', async (t) => {
  const { AERIE_DATABASE_URL: url, AERIE_S3_URL: bucket } = site.env
  const withPassword = url.replace('aerie@', 'aerie:hunter2@')
  const rows = [
    [{ AERIE_DATABASE_URL: `${withPassword}x` }, /database 127.+x cannot be used.+does not exist/],
    [{ AERIE_DATABASE_URL: 'mysql://a:hunter2@b/c' }, /AERIE_DATABASE_URL.+must be a URL such as/],
    [{ AERIE_DATABASE_URL: '' }, /AERIE_S3_URL.+needs a databaseUrl/],
    [{ AERIE_S3_URL: bucket.replace('/aerie/', '/none/') }, /none.+cannot be used.+404/],
    [{ AERIE_S3_URL: '' }, /uploads and themes are not in .+Every node needs the same/],
  ]
  const dir = await scratch(t)
  const start = (env) =>
    runAerie(['serve', '--dir', dir, '--port', '0'], { env: { ...site.env, ...env } })
  for (const [env, reason] of rows) {
    const { code, stderr } = await start(env)
    t.strictSame([code, stderr.trim().split('\n').length], [1, 1], stderr)
    t.match(stderr, reason)
    t.notMatch(stderr, /hunter2/)
  }
  await query(site.url, "insert into aerie.kysely_migration values ('999-future', '2099-01-01')")
  t.match(await start({}), { code: 1, stderr: /written by a newer Aerie/ })
})
