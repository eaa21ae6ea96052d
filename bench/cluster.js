// node bench/cluster.js [POSTS]: two nodes, PostgreSQL and an S3 server, all on this machine.
import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { promisify } from 'node:util'
import { CLI, startServer } from '../scripts/start-server.js'
import { query } from '../test/support/postgres.js'
import { startRelay } from '../test/support/relay.js'
import { startStores } from '../test/support/stores.js'
import { makeCorpus, spread } from './corpus.js'
import { median, printFigure, printHeading } from './report.js'
import { ask, busyMs, residentMegabytes, signIn, untilIdle } from './servers.js'
import { newPost } from './writes.js'

const SAVES = 200
const LOAD = { seconds: 10, callers: 8 }

const dir = mkdtempSync(join(tmpdir(), 'aerie-bench-'))
const corpus = makeCorpus(dir, Number(process.argv[2] ?? 10_000))
const stores = await startStores()
const site = await stores.newSite()
const running = new Set()
const print = (name, value, unit) => printFigure({ name, value, unit })
let [authorization, edits] = ['', 0]

async function timed(work) {
  const began = performance.now()
  await work()
  return performance.now() - began
}

async function start(name, env) {
  mkdirSync(join(dir, name), { recursive: true })
  const server = await startServer(join(dir, name), { env })
  running.add(server)
  return server
}

async function stop(server) {
  running.delete(server)
  await server.stop()
}

const aerie = (env, ...args) =>
  promisify(execFile)(process.execPath, [CLI, ...args], { env: { ...process.env, ...env } })

const send = (node, method, path, body) =>
  ask(node, path, {
    method,
    headers: { authorization, 'content-type': 'application/json' },
    body: JSON.stringify(body),
  })

async function edit(node, { id, body }) {
  const mark = `Edit number ${++edits}.`
  await send(node, 'PUT', `/api/posts/${id}`, { content: `${body}\n${mark}\n` })
  return mark
}

/** From the moment that a save is sent, since it can show elsewhere before it is answered. */
async function measureDelay(name, writer, reader) {
  const delays = []
  for (const post of spread(corpus.published, SAVES)) {
    const began = performance.now()
    const mark = await edit(writer, post)
    while (!(await ask(reader, `/api/content/posts/${post.slug}`)).includes(mark)) await pause(2)
    delays.push(performance.now() - began)
    // Or each save would come just after a poll.
    await pause(((delays.length * 37) % 100) * (name === 'polling' ? 4 : 0.1))
  }
  print(`From a save to the other node, by ${name}: median`, median(delays), 'ms')
  print('The slowest', Math.max(...delays), 'ms')
}

async function medianTime(work) {
  const times = []
  for (const post of spread(corpus.published, SAVES)) times.push(await timed(() => work(post)))
  return median(times)
}

async function rateOf(nodes, work) {
  const until = performance.now() + LOAD.seconds * 1000
  let count = 0
  const callers = Array.from({ length: LOAD.callers }, async (_, caller) => {
    while (performance.now() < until) await work(nodes[caller % nodes.length], count++)
  })
  await Promise.all(callers)
  return count / LOAD.seconds
}

async function measureCalls(nodes, series) {
  const [node] = nodes
  const posts = corpus.published
  const read = ({ id }) => ask(node, `/api/posts/${id}`, { headers: { authorization } })
  const create = (on, n) => send(on, 'POST', '/api/posts', newPost(corpus, `${series}-${n}`))
  return [
    ['One update', await medianTime((post) => edit(node, post)), 'ms'],
    ['One signed-in read', await medianTime(read), 'ms'],
    ['Updates', await rateOf(nodes, (on, n) => edit(on, posts[n % posts.length])), '/s'],
    ['Creations', await rateOf(nodes, create), '/s'],
  ]
}

try {
  printHeading(corpus.size)
  const archive = join(dir, 'site.zip')
  const alone = await start('site')
  await untilIdle(alone)
  authorization = await signIn(alone)
  await aerie({}, 'backup', archive, '--dir', corpus.site)
  const onFiles = await measureCalls([alone], 'files')
  await stop(alone)

  const seconds = async (work) => (await timed(work)) / 1000
  const onCluster = (...args) => seconds(() => aerie(site.env, ...args, '--dir', dir))
  print('Restoring into the database', await onCluster('restore', archive), 's')
  print('A backup of it', await onCluster('backup', archive, '--force'), 's')
  const [{ size }] = await query(site.url, 'select pg_database_size(current_database()) as size')
  print('The database', size / 2 ** 20, 'MB')

  const nodes = []
  print(
    'A new node is healthy after',
    await seconds(async () => nodes.push(await start('one', site.env))),
    's',
  )
  print('It is idle after a further', await seconds(() => untilIdle(nodes[0])), 's')
  await stop(nodes.pop())
  print(
    'A restart with its disk',
    await seconds(async () => nodes.push(await start('one', site.env))),
    's',
  )
  print('Its memory then', residentMegabytes(nodes[0]), 'MB')
  nodes.push(await start('two', site.env))
  await untilIdle(nodes[1])

  for (const [n, [name, value, unit]] of (await measureCalls(nodes, 'cluster')).entries()) {
    printFigure({ name: `${name}, against files`, value, unit, baseline: onFiles[n][1] })
  }
  await measureDelay('LISTEN', ...nodes)
  await untilIdle(nodes[1])
  const before = busyMs(nodes[1])
  await medianTime((post) => edit(nodes[0], post))
  await untilIdle(nodes[1])
  print("Processor time to follow another node's update", (busyMs(nodes[1]) - before) / SAVES, 'ms')

  await stop(nodes.pop())
  const relay = await startRelay(site.url, { refusesListen: true })
  nodes.push(await start('two', { ...site.env, AERIE_DATABASE_URL: relay.url }))
  await untilIdle(nodes[1])
  await measureDelay('polling', ...nodes)
  await untilIdle(nodes[1])
  relay.trips = 0
  await medianTime((post) => edit(nodes[1], post))
  print('Trips to the database for one update', relay.trips / SAVES, '')

  const totals = nodes.map((node) =>
    ask(node, '/api/posts?limit=1', { headers: { authorization } }),
  )
  assert.equal(...(await Promise.all(totals)), 'The nodes differ')
} finally {
  for (const server of running) await server.stop()
  await stores.remove()
  rmSync(dir, { recursive: true })
}
