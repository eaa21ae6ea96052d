import { once } from 'node:events'
import { truncateSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import t from 'tap'
import { findFiles } from '../../../lib/push/files.js'
import { pushFiles } from '../../../lib/push/push.js'
import { readTarget } from '../../../lib/push/target.js'

const refuse = (status, headers?) => (response) =>
  response.writeHead(status, headers).end('{"success":false,"error":"No"}')
const gateway = (status) => (response) => response.writeHead(status).end('<h1>Proxy</h1>')
const hangUp = (response) => response.destroy()
const breakOff = (response) => response.writeHead(201).write('{"da', () => response.destroy())
const accept = (response) =>
  response.writeHead(201).end('{"success":true,"data":{"id":"1","url":"/documents/a #1.txt"}}')

/** A server that gives these answers in turn, and then the last for good. */
async function serve(t, answers) {
  const received = []
  const server = createServer(async (request, response) => {
    const body = await buffer(request).catch(() => undefined)
    if (!body) return
    received.push(body)
    answers[Math.min(received.length, answers.length) - 1](response)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => server.close().closeAllConnections())
  return { server, received, url: `http://127.0.0.1:${server.address().port}` }
}

/** Pushes a folder, and records the pauses in place of taking them. */
async function push(url, dir, options = {}) {
  const waits = []
  const wait = async (ms) => void waits.push(ms)
  const files = findFiles(dir, ['.'])
  const settings = { concurrency: 1, retries: 3, wait, ...options }
  return { waits, ...(await pushFiles(readTarget(url, 'aerie_x'), files, settings)) }
}

const scenarios = [
  ['a 400 is final', [refuse(400)], [], 'No (400).'],
  ["a firewall's 403 is about one file", [gateway(403)], [], 'Forbidden (403).'],
  ['retries run out', [gateway(502)], [500, 1000, 2000], 'Bad Gateway (502).'],
  [
    'a long Retry-After is not waited for',
    [refuse(429, { 'retry-after': 3600 })],
    [],
    'No (429). Try again in 60 minutes.',
  ],
  ['5xx and 429 are retried', [refuse(500), gateway(503), refuse(429), accept], [500, 1000, 2000]],
  ['broken connections are retried', [hangUp, breakOff, accept], [500, 1000]],
  ['Retry-After is honoured', [refuse(429, { 'retry-after': 7 }), accept], [7000]],
  ['a senseless Retry-After is not', [refuse(503, { 'retry-after': 'soon' }), accept], [500]],
]
for (const [name, answers, leastWaits, error] of scenarios) {
  t.test(name, async (t) => {
    const { url, received } = await serve(t, answers)
    const { results, waits, stopped } = await push(url, t.testdir({ 'a.txt': 'The text' }))
    const stored = {
      status: 'uploaded',
      id: '1',
      url: `${url}/content/uploads/documents/a%20%231.txt`,
    }
    t.strictSame(results, [{ file: 'a.txt', ...(error ? { status: 'failed', error } : stored) }])
    t.equal(stopped, undefined)
    t.equal(received.filter((body) => body.includes('The text')).length, leastWaits.length + 1)
    t.equal(waits.length, leastWaits.length)
    leastWaits.forEach((least, n) => t.ok(waits[n] >= least && waits[n] <= least * 1.25))
  })
}

t.test('Retry-After may be a date', async (t) => {
  const date = new Date(Date.now() + 200_000).toUTCString()
  const { url } = await serve(t, [refuse(503, { 'retry-after': date }), accept])
  const { waits } = await push(url, t.testdir({ 'a.txt': 'A' }))
  t.ok(waits[0] > 100_000 && waits[0] <= 200_000)
})

t.test('what would fail for every file stops the push at the first', async (t) => {
  const dir = t.testdir({ 'a.txt': 'A', 'b.txt': 'B' })
  const elsewhere = await serve(t, [accept])
  const redirect = refuse(307, { location: `${elsewhere.url}/api/media/upload` })
  const stops = [
    [refuse(401), 'wrong, expired or revoked'],
    [refuse(403), 'needs the scope media:write'],
    [gateway(404), 'check --url'],
    [gateway(200), 'check --url'],
    [redirect, `redirects to ${elsewhere.url},`],
  ]
  for (const [answer, sentence] of stops) {
    const { url, received } = await serve(t, [answer])
    const { results, stopped } = await push(url, dir)
    t.match(stopped, sentence)
    t.same([received.length, ...results.map(({ status }) => status)], [1, 'failed', 'failed'])
  }
  t.same(elsewhere.received, [], 'the token went nowhere else')

  t.match((await push(elsewhere.url.replace('http', 'https'), dir)).stopped, 'does not speak HTTPS')
  await once(elsewhere.server.close(), 'close')
  const { waits, stopped } = await push(elsewhere.url, dir)
  t.match(stopped, /cannot be reached \(.*ECONNREFUSED/)
  t.equal(waits.length, 3, "after the first file's retries")
})

t.test('uploads run in parallel, and are reported in order', async (t) => {
  const held = []
  function answerThreeBackwards(response) {
    if (held.push(response) === 3) held.splice(0).reverse().forEach(accept)
  }
  const { url } = await serve(t, [answerThreeBackwards])
  const names = [...'abcdef'].map((letter) => `${letter}.txt`)
  const heard = []
  let progress
  await push(url, t.testdir(Object.fromEntries(names.map((name) => [name, 'xy']))), {
    concurrency: 3,
    onResult: ({ file }) => heard.push(file),
    onProgress: (now) => (progress = now),
  })
  t.same(heard, names)
  t.same(progress, { files: 6, totalFiles: 6, bytes: 12, totalBytes: 12 })
})

t.test('a file that changes on the way is not sent in part', async (t) => {
  const { url, received } = await serve(t, [accept])
  for (const size of [10, 3_000_000]) {
    const dir = t.testdir({ 'a.txt': 'x'.repeat(2_000_000) })
    const onProgress = () => truncateSync(join(dir, 'a.txt'), size)
    const { results } = await push(url, dir, { onProgress })
    t.has(results, [{ error: 'It changed while it was being sent.' }])
  }
  t.same(received, [])
})

t.test(
  'a name cannot break out of its header',
  { skip: process.platform === 'win32' },
  async (t) => {
    const { url, received } = await serve(t, [accept])
    await push(url, t.testdir({ 'a"; name="x\r\nB: \\é.txt': 'A' }))
    t.match(
      received[0].toString(),
      'name="file"; filename="a\\"; name=\\"x  B:  é.txt"\r\nContent-Type',
    )
  },
)

t.test('a wrong URL or token is refused before anything is sent', async (t) => {
  t.throws(() => readTarget('example.com', 'aerie_x'), /starting with https/)
  t.throws(() => readTarget('localhost:8080', 'aerie_x'), /starting with https/)
  t.throws(() => readTarget('https://me:secret@example.com', 'aerie_x'), /no user name/)
  t.throws(() => readTarget('https://example.com', undefined), /Set AERIE_TOKEN/)
  t.throws(() => readTarget('https://example.com', 'Bearer aerie_x'), /the token and no more/)
  t.same(readTarget('https://example.com/blog//', 'aerie_x\n'), {
    site: 'https://example.com/blog',
    token: 'aerie_x',
  })
})
