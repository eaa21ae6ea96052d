// The default limits, against a real server with little memory. tap's timeout is the cap on time.
import { once } from 'node:events'
import { readdir } from 'node:fs/promises'
import { request } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import t from 'tap'
import { aether, json, toml, yaml } from '../lib/document/support.js'
import { startServer } from '../support/process.js'
import { makeSiteFolder } from '../support/site.js'

const [KIB, MIB] = [2 ** 10, 2 ** 20]
const HEAP_MB = 128

const words = (bytes) => Buffer.alloc(bytes, `${'Owls hunt at night. '.repeat(50)}\n\n`).toString()
const brackets = (levels) => `${'['.repeat(levels)}${']'.repeat(levels)}`
const aliases = (count) => yaml(`a: &a 1\nb: [${'*a, '.repeat(count)}]`)
/** Front matter of just this size. */
const filled = (bytes) => yaml(`a: ${'x'.repeat(bytes - 'a: \n'.length)}`)
const laughs = Array.from(
  { length: 25 },
  (_, n) => `k${n + 1}: &k${n + 1} [${`*k${n}, `.repeat(9)}]`,
)

const AT_THE_LIMIT = {
  file: words(5 * MIB),
  'front-matter': filled(256 * KIB),
  'yaml-levels': yaml(`a: ${brackets(31)}`),
  'toml-levels': toml(`a = ${brackets(31)}`),
  'json-levels': json(`"a": ${brackets(31)}`),
  aliases: aliases(100),
}

const OVER_THE_LIMIT = [
  ['5 MiB', words(5 * MIB + 1), words(20 * MIB)],
  [
    '262144 bytes',
    filled(256 * KIB + 1),
    ...[yaml, aether].map((wrap) => wrap(`a: "${'\\"\n'.repeat(MIB)}"`)),
    toml('a = 1\n'.repeat(800 * KIB)),
    json('"a": 1,\n'.repeat(600 * KIB)),
  ],
  [
    '32 levels',
    ...[32, 100_000].flatMap((levels) => [
      yaml(`a: ${brackets(levels)}`),
      yaml(`a:\n${'- '.repeat(levels)}1`),
      toml(`a = ${brackets(levels)}`),
      toml(`${'a.'.repeat(levels)}a = 1`),
      json(`"a": ${brackets(levels)}`),
    ]),
  ],
  ['100 aliases', aliases(101), aliases(50_000), yaml(`k0: &k0 1\n${laughs.join('\n')}`)],
].flatMap(([limit, ...texts]) => texts.map((text) => ({ limit, text })))

const files = Object.fromEntries([
  ...Object.entries(AT_THE_LIMIT).map(([slug, text]) => [`posts/${slug}.md`, text]),
  ...OVER_THE_LIMIT.map(({ text }, n) => [`posts/over-${n}.md`, text]),
])
const dir = await makeSiteFolder(t, { files })
const server = await startServer(t, dir, { flags: [`--max-old-space-size=${HEAP_MB}`] })
const storedPosts = () => readdir(join(dir, 'content/data/posts'))

t.test('a file at a limit is served, and one over it is reported by that limit', async (t) => {
  const { data } = await server.visit('/api/content/posts?fields=slug')
  t.strictSame(data.map(({ slug }) => slug).sort(), Object.keys(AT_THE_LIMIT).sort())
  const { problems } = await server.get('/api/problems')
  for (const [n, { limit, text }] of OVER_THE_LIMIT.entries()) {
    const problem = problems.find(({ file }) => file.endsWith(`/over-${n}.md`))
    const name = `${limit}: ${text.length} of ${JSON.stringify(String(text.slice(0, 12)))}`
    t.match(problem, { level: 'error', message: `limit of ${limit}` }, name)
  }
})

t.test('a save under each limit is stored', async (t) => {
  const more = { a: 'x'.repeat(255 * KIB), b: JSON.parse(brackets(31)) }
  const content = 'Owls hunt. '.repeat((5 * MIB - 257 * KIB) / 11).trim()
  const { status, id } = await server.publish('under', content, more)
  t.equal(status, 201)
  const { data } = await server.get(`/api/posts/${id}`)
  t.ok(data.content === content && data.a === more.a, 'whole')
})

t.test('a save over a limit names it, and stores nothing', async (t) => {
  const before = await storedPosts()
  const send = (text) =>
    fetch(`${server.url}/api/posts`, {
      method: 'POST',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      body: text,
    })
  const { token } = (await server.signIn()).data
  const post = (a, content = '') =>
    `{"metadata":{"title":"A","slug":"over","a":${a}},"content":"${content}"}`
  const ofSize = (bytes) => post(1, 'x'.repeat(bytes - post(1).length))

  for (const [name, body, status, limit] of [
    ['a body', ofSize(5 * MIB + 1), 413, '5 MiB'],
    ['the file of a body that fits', ofSize(5 * MIB), 400, '5242880 bytes'],
    ['front matter', post(`"${'x'.repeat(256 * KIB)}"`), 400, '262144 bytes'],
    ['lines of front matter', post(`"${'x\\n'.repeat(MIB)}"`), 400, '262144 bytes'],
    ['items of front matter', post(`[${'1,'.repeat(2 * MIB)}1]`), 400, '262144 bytes'],
    ['levels', post(brackets(32)), 400, '32 levels'],
    ['many levels', post(brackets(100_000)), 400, '32 levels'],
  ]) {
    const response = await send(body)
    t.match([response.status, await response.text()], [status, limit], name)
  }
  t.strictSame(await storedPosts(), before)
})

t.test('a client that sends all of a refused body before it reads gets the answer', async (t) => {
  for (const [type, connection, status] of [
    ['application/json', 'keep-alive', 413],
    ['application/json', 'close', 413],
    ['text/plain', 'keep-alive', 415],
  ]) {
    const headers = { 'content-type': type, connection }
    const asking = request(`${server.url}/api/auth/login`, { method: 'POST', headers })
    const [answered, sent] = [once(asking, 'response'), once(asking, 'finish')]
    asking.end(Buffer.alloc(40 * MIB, ' '))
    const [[response]] = await Promise.all([answered, sent])
    t.match([response.statusCode, await text(response)], [status, 'AERIE_'], connection)
  }
})

t.test('a body that says it is far too large is refused before it is sent', async (t) => {
  const headers = { 'content-type': 'application/json', 'content-length': 1024 * MIB }
  const asking = request(`${server.url}/api/auth/login`, { method: 'POST', headers })
  asking.write('{')
  const [response] = await once(asking, 'response')
  t.match([response.statusCode, await text(response)], [413, '5 MiB'])
  asking.destroy()
})

t.test('a query at a limit is answered, and one over it names the limit', async (t) => {
  const list = (count, item, glue) => Array.from({ length: count }, (_, n) => item(n)).join(glue)
  for (const [most, farOver, pathWith] of [
    [100, 1e15, (count) => `posts?fields=id&limit=${count}`],
    [100, 2000, (count) => `posts?filter[tags][in]=${list(count, String, ',')}`],
    [100, 700, (count) => `posts?${list(count, (n) => `filter[a][in][]=${n}`, '&')}`],
    [20, 700, (count) => `posts?fields=id&${list(count, (n) => `filter[a][ne]=${n}`, '&')}`],
    [256, 1200, (count) => `search?q=${'🦉'.repeat(count)}`],
    [
      256,
      12_000,
      (count) =>
        `search?q=${'o w '
          .repeat(count)
          .slice(0, count - 1)
          .replaceAll(' ', '+')}l`,
    ],
    [256, 12_000, (count) => `posts?filter[a][contains]=${'x'.repeat(count - 1)}y`],
  ]) {
    const visit = (count) => server.visit(`/api/content/${pathWith(count)}`)
    t.equal((await visit(most)).status, 200, pathWith(2))
    for (const count of [most + 1, farOver]) {
      const { status, error } = await visit(count)
      t.match([status, error], [400, new RegExp(`\\b${most}\\b`)], `${count}`)
    }
  }
})

t.test(
  'the server is well, within its memory',
  { skip: process.platform !== 'linux' },
  async (t) => {
    t.equal((await server.visit('/api/health')).status, 200)
    const peak = server.peakMegabytes()
    t.ok(peak < 4 * HEAP_MB, `${Math.round(peak)} MB`)
  },
)
