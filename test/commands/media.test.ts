import { execFile, spawnSync } from 'node:child_process'
import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import sharp from 'sharp'
import t from 'tap'
import { runAerie } from '../support/command.js'
import { openSite } from '../support/site.js'

const pixel = (background) =>
  sharp({ create: { width: 2, height: 2, channels: 3, background } })
    .png()
    .toBuffer()

/** A site under a sub-path, on a real socket, with a token that may only upload. */
async function listen(t, config) {
  const site = await openSite(t, { config: { publicUrl: 'https://cms.example/blog', ...config } })
  const url = `${await site.app.listen({ host: '127.0.0.1', port: 0 })}/blog`
  const issue = async (...scopes) => (await site.app.tokens.create({ name: 'ci', scopes })).token
  const token = await issue('media:write')
  const push = (dir, args, AERIE_TOKEN = token) =>
    runAerie(['media', 'push', ...args, '--url', `${url}/`, '--dir', dir], { env: { AERIE_TOKEN } })
  async function stored() {
    const paths = await readdir(join(site.dir, 'content'), { recursive: true })
    return paths.filter((path) => /^uploads.+\.\w+$/.test(path)).sort()
  }
  return { url, token, issue, push, stored }
}

const bytesAt = async (url) => Buffer.from(await (await fetch(url)).arrayBuffer())

const skip = spawnSync('curl', ['--version']).error && 'curl is not on PATH'
t.test('curl uploads a file, and only once with dedupe', { skip }, async (t) => {
  const { url, token, stored } = await listen(t)
  const red = await pixel('red')
  const cwd = t.testdir({ 'red.png': red })
  async function curl() {
    const form = ['-F', 'file=@red.png', '-F', 'dedupe=true', `${url}/api/media/upload`]
    const args = [
      '-sS',
      '--noproxy',
      '*',
      '-w',
      '\n%{http_code}',
      '-H',
      `Authorization: Bearer ${token}`,
    ]
    const { stdout } = await promisify(execFile)('curl', [...args, ...form], { cwd })
    const [body, status] = stdout.split('\n')
    return { status, url: JSON.parse(body).data.url }
  }

  const first = await curl()
  t.equal(first.status, '201')
  t.same(await bytesAt(`${url}/content/uploads${first.url}`), red)
  const before = await stored()
  t.same(await curl(), { status: '200', url: first.url })
  t.same(await stored(), before)
})

t.test('push uploads folders, and a second push stores nothing new', async (t) => {
  const { url, issue, push, stored } = await listen(t)
  const [red, blue] = [await pixel('red'), await pixel('blue')]
  const dir = t.testdir({
    'notes.txt': 'Notes',
    photos: {
      'a.png': red,
      'a.png.metadata.json': '{}',
      '.hidden.txt': 'Private',
      '.git': { 'config.txt': 'Private' },
      deep: { 'Café 鷹.png': blue },
    },
  })
  const names = ['photos', 'notes.txt', './photos/a.png', 'photos/a.png.metadata.json']

  const first = await push(dir, names)
  t.same([first.code, first.stderr], [0, '3 files: 3 uploaded, 0 already there, 0 failed.\n'])
  const urls = first.stdout.trim().split('\n')
  t.same(await Promise.all(urls.map(bytesAt)), [red, blue, Buffer.from('Notes')], 'in order')
  const before = await stored()
  t.equal(before.length, 6, 'each with its sidecar')

  const headers = { authorization: `Bearer ${await issue('media:read')}` }
  const { data } = await (await fetch(`${url}/api/media?type=image`, { headers })).json()
  t.same(
    data.map(({ originalFilename }) => originalFilename),
    ['a.png', 'Café 鷹.png'],
  )

  const second = await push(dir, [...names, '--json'])
  t.same([second.code, second.stderr], [0, '3 files: 0 uploaded, 3 already there, 0 failed.\n'])
  const reported = JSON.parse(second.stdout).files.map(({ status, url }) => [status, url])
  t.same(
    reported,
    urls.map((each) => ['existing', each]),
  )
  t.same(await stored(), before)
})

t.test('push names each file that fails, and uploads the others', async (t) => {
  const { push } = await listen(t, { maxUploadMb: 1 })
  const dir = t.testdir({
    'run.exe': 'MZ',
    'empty.txt': '',
    'huge.txt': 'x'.repeat(8 * 2 ** 20),
    'good.txt': 'Good',
  })
  const { code, stdout, stderr } = await push(dir, [
    'run.exe',
    'gone.txt',
    'empty.txt',
    'huge.txt',
    'good.txt',
  ])
  t.equal(code, 1)
  t.match(stdout, /^http:\S+\/blog\/content\/uploads\/documents\/good-\w+\.txt\n$/)
  t.match(stderr.split('\n'), [
    /^run\.exe: Unsupported file type \(415\)/,
    /^gone\.txt: There is no such file or folder\.$/,
    /^empty\.txt: Invalid file data \(400\)/,
    /^huge\.txt: File too large \(413\)\. .*1 MiB/,
    /^5 files: 1 uploaded, 0 already there, 4 failed\.$/,
  ])
})

t.test('push stops with one sentence if the token will not do', async (t) => {
  const { issue, push, stored } = await listen(t)
  const dir = t.testdir({ 'a.txt': 'x'.repeat(8 * 2 ** 20), 'b.txt': 'B', 'c.txt': 'C' })
  const scenarios = [
    ['aerie_wrong', /^\S+ refused AERIE_TOKEN: it is wrong, expired or revoked\.\n$/],
    [await issue('media:read'), /^\S+ refused AERIE_TOKEN: it needs the scope media:write\.\n$/],
  ]
  for (const [token, stderr] of scenarios) {
    t.match(await push(dir, ['.'], token), { code: 1, stdout: /^$/, stderr })
  }
  t.same(await stored(), [])
})
