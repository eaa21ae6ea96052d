import { readdir, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { runAerie, serveSite } from '../support/command.js'
import { makeSiteFolder, openSite, PASSWORD } from '../support/site.js'

t.test('init, serve and the first-admin link take a newcomer to a signed-in request', async (t) => {
  const dir = join(await makeSiteFolder(t), 'new/site')
  t.match(await runAerie(['init', dir]), { code: 0, stdout: 'AERIE_STATE_DIR' })
  t.match(await runAerie(['init', dir]), { code: 1, stderr: 'nothing was written' })
  t.has(await runAerie(['check', '--dir', dir]), { code: 0, stdout: 'No problems found.\n' })
  t.strictSame(await readdir(dir), ['content'], 'check writes nothing')

  const { url, printed } = await serveSite(t, dir)
  t.ok((await (await fetch(`${url}/api/content/posts`)).json()).meta.total > 0)
  t.equal((await stat(join(dir, '.aerie'))).mode & 0o777, 0o700)

  const [link, token] = await printed(/http:\S+#(\w+)/)
  t.equal((await fetch(link)).status, 200)
  const body = new URLSearchParams({ token, username: 'owl', password: PASSWORD })
  const { data } = await (await fetch(`${url}/api/auth/setup`, { method: 'POST', body })).json()
  const headers = { authorization: `Bearer ${data.token}` }
  t.equal((await fetch(`${url}/api/users`, { headers })).status, 200)
})

t.test('check names file, line and cause, beside a running server', async (t) => {
  const files = { 'posts/a.md': '---\ntitle: A\ndate: 03/04/2024\n---', 'posts/b.md': '# Fine' }
  const { dir } = await openSite(t, { files })
  t.match(await runAerie(['check', '--dir', dir]), {
    code: 1,
    stdout: /^content\/data\/posts\/a\.md:3: error: .*03\/04\/2024.*\n\n1 error, 0 warnings/,
  })
  const { stdout } = await runAerie(['check', '--json', '--dir', dir])
  t.match(JSON.parse(stdout), {
    problems: [{ file: 'content/data/posts/a.md', line: 3, level: 'error', message: String }],
  })
})

t.test('a failure is one sentence, with no stack trace', async (t) => {
  const [served, idle] = [await makeSiteFolder(t), await makeSiteFolder(t)]
  const { port } = new URL((await serveSite(t, served)).url)
  const failures = [
    [['serve', '--dir', join(idle, 'nowhere')], /is not a site/],
    [['serve', '--dir', idle, '--port', 'eighty'], /port \(AERIE_PORT\)/],
    [['serve', '--dir', idle, '--port', port], /is in use/],
    [['serve', '--dir', served, '--port', '0'], /already serving/],
  ]
  for (const [args, sentence] of failures) {
    const { code, stderr } = await runAerie(args)
    t.strictSame([code, stderr.trim().split('\n').length], [1, 1], args.join(' '))
    t.match(stderr, sentence)
  }
})

t.test('SIGTERM lets a running request finish', async (t) => {
  const dir = await makeSiteFolder(t)
  await writeFile(
    join(dir, 'aerie.config.js'),
    `export default { plugins: [async (app) => {
      app.get('/slow', { config: { permission: 'public' } }, async () => {
        console.log('Request begun')
        await new Promise((resolve) => process.once('SIGTERM', () => setTimeout(resolve, 200)))
        return 'Finished'
      })
    }] }`,
  )
  const { url, child, ended, printed } = await serveSite(t, dir)
  const response = fetch(`${url}/slow`)
  await printed(/Request begun/)
  child.kill('SIGTERM')
  t.equal(await (await response).text(), 'Finished')
  t.equal((await ended).code, 0)
})

t.test('after kill -9 the next start has every acknowledged save', async (t) => {
  const dir = await makeSiteFolder(t)
  const env = { AERIE_ADMIN_USERNAME: 'owl', AERIE_ADMIN_PASSWORD: PASSWORD }
  const first = await serveSite(t, dir, { env })
  const body = new URLSearchParams({ username: 'owl', password: PASSWORD })
  const { data } = await (
    await fetch(`${first.url}/api/auth/login`, { method: 'POST', body })
  ).json()
  const headers = { authorization: `Bearer ${data.token}`, 'content-type': 'application/json' }

  const saved = []
  const saves = Array.from({ length: 30 }, async (_, n) => {
    const body = JSON.stringify({ metadata: { title: 'T', slug: `p${n}` } })
    const { id } = await (
      await fetch(`${first.url}/api/posts`, { method: 'POST', headers, body })
    ).json()
    if (saved.push(id) === 10) first.child.kill('SIGKILL')
  })
  await Promise.allSettled([...saves, first.ended])

  const { url } = await serveSite(t, dir)
  for (const id of saved) t.equal((await fetch(`${url}/api/posts/${id}`, { headers })).status, 200)
})
