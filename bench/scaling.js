// How the cost of a list and of a start grows with the site: node bench/scaling.js [SMALL LARGE]
// The response cache is made too small to hold anything, so every request does its whole work.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { Agent, get } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { ADMIN, startServer } from '../scripts/start-server.js'

const SIZES = [Number(process.argv[2] ?? 1000), Number(process.argv[3] ?? 10_000)]
const [WARM_UP, REQUESTS] = [300, 1000]
const LISTS = [
  '/api/content/posts',
  '/api/content/posts?filter[category]=category-7',
  '/api/content/posts?sort=title',
  '/api/content/posts?sort=author',
  '/api/content/posts?filter[author]=ada',
  '/api/content/posts?filter[author][in]=ada,dana',
  '/api/posts',
  '/api/posts?status=draft',
]

const agent = new Agent({ keepAlive: true })
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

async function timedStart(dir) {
  const began = performance.now()
  const server = await startServer(dir, { AERIE_CACHE_RESPONSES_MB: '0.0001' })
  return { server, seconds: (performance.now() - began) / 1000 }
}

async function prepare(posts) {
  const dir = mkdtempSync(join(tmpdir(), 'aerie-bench-'))
  const maker = fileURLToPath(new URL('make-corpus.mjs', import.meta.url))
  execFileSync(process.execPath, [maker, dir, String(posts)])
  for (const name of ['First', 'Second']) {
    const { server, seconds } = await timedStart(dir)
    const [parsed] = /parsing [\d,]+ files?/.exec(await server.stop())
    console.log(`${name} start, ${posts} posts: ${seconds.toFixed(2)} s, ${parsed}`)
  }
  const { server } = await timedStart(dir)
  const login = await fetch(`${server.url}/api/auth/login`, {
    method: 'POST',
    body: new URLSearchParams(ADMIN),
  })
  return { dir, server, headers: { authorization: `Bearer ${(await login.json()).data.token}` } }
}

async function microsecondsFor({ server, headers }, path) {
  const began = performance.now()
  const response = await new Promise((resolve) =>
    get(server.url + path, { agent, headers }, resolve),
  )
  const { data } = await json(response)
  if (data?.length !== 10) throw new Error(`${path} did not give ten posts`)
  return (performance.now() - began) * 1000
}

const sites = []
try {
  for (const posts of SIZES) sites.push(await prepare(posts))
  console.log(`\n| Request | ${SIZES.map((n) => `${n} posts, µs`).join(' | ')} | Ratio |`)
  for (const path of LISTS) {
    const times = sites.map(() => [])
    // The sites take turns, so that a drift in the machine's speed hits both alike.
    for (let n = 0; n < WARM_UP + REQUESTS; n++) {
      for (const [at, site] of sites.entries()) times[at].push(await microsecondsFor(site, path))
    }
    const [small, large] = times.map((all) => Math.round(median(all.slice(WARM_UP))))
    console.log(`| \`${path}\` | ${small} | ${large} | ${(large / small).toFixed(2)} |`)
  }
} finally {
  agent.destroy()
  for (const { server, dir } of sites) {
    await server.stop()
    rmSync(dir, { recursive: true })
  }
}
