import { renameSync, rmSync, writeFileSync } from 'node:fs'
import { readdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { png } from '../media/pictures.js'
import { runAerie, serveSite } from '../support/command.js'
import { filesIn } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { makeSiteFolder, openSite, PASSWORD, VISITOR } from '../support/site.js'
import { writeFiles } from '../themes/support.js'
import { backupOf, backUpTo, entriesOf, filesOf, restoreTo, scratch, stateOf } from './support.js'

const CHILDREN = Array.from({ length: 12 }, (_, n) => `child-${n}`)
const SIDECAR = '.metadata.json'

const files = {
  ...filesIn('custom', { guide: {} }),
  ...filesIn('custom', Object.fromEntries(CHILDREN.map((id) => [id, { parentPage: 'guide' }]))),
  '../themes/plain/theme.json': '{}',
}

/** A real server, and clients that post, rename a page with its children, and upload, on and on. */
async function busySite(t) {
  const dir = await makeSiteFolder(t, { files })
  const env = { AERIE_ADMIN_USERNAME: 'owl', AERIE_ADMIN_PASSWORD: PASSWORD }
  const { url } = await serveSite(t, dir, { env })
  const headers = {}
  async function send(method, path, content?) {
    const isJson = content && !(content instanceof FormData)
    const response = await fetch(`${url}/api${path}`, {
      method,
      headers: { ...headers, ...(isJson && { 'content-type': 'application/json' }) },
      body: isJson ? JSON.stringify(content) : content,
    })
    if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`)
    return response.json()
  }
  const { data } = await send('POST', '/auth/login', { username: 'owl', password: PASSWORD })
  headers.authorization = `Bearer ${data.token}`

  const image = new Blob([await png()])
  const [posts, uploads, deleted] = [[], [], []]
  async function post(n) {
    const { id } = await send('POST', '/posts', { metadata: { title: `${n}`, slug: `post-${n}` } })
    await send('PUT', `/posts/${id}`, { content: 'Edited.' })
    if (n % 3 < 2) return void posts.push(id)
    await send('DELETE', `/posts/${id}`)
    deleted.push(id)
  }
  async function upload(n) {
    const form = new FormData()
    form.set('file', image, `owl-${n}.png`)
    const { data } = await send('POST', '/media/upload', form)
    if (n % 2 === 0) return void uploads.push(data.id)
    await send('DELETE', `/media/${data.id}`)
    deleted.push(data.id)
  }
  const rename = (n) => send('PUT', '/pages/guide', { metadata: { slug: `guide-${n}` } })

  let isBusy = true
  const clients = Promise.all(
    [post, rename, upload].map(async (write) => {
      for (let n = 0; isBusy; n++) await write(n)
    }),
  )
  await becomes(t, () => posts.length > 0 && uploads.length > 0, true)
  const rest = () => ((isBusy = false), clients)
  return { dir, headers, send, posts, uploads, deleted, rest }
}

t.test('a backup taken during writes restores to one moment of the site', async (t) => {
  const live = await busySite(t)
  const folder = await scratch(t)
  const backups = []
  for (let round = 0; round < 4; round++) {
    const file = join(folder, `${round}.zip`)
    const deleted = live.deleted.slice(-10)
    backups.push({ file, posts: [...live.posts], uploads: [...live.uploads], deleted })
    if (round > 0) await backUpTo(file, live.dir)
    else t.has(await runAerie(['backup', file, '--dir', live.dir]), { code: 0, stderr: '' })
  }
  await live.rest()
  t.ok(backups.at(-1).posts.length > backups[0].posts.length, 'the clients were at work')

  for (const { file, posts, uploads, deleted } of backups) {
    const dir = await scratch(t)
    await restoreTo(dir, file)
    const { heads, revisions } = stateOf(join(dir, '.aerie'))
    const site = await openSite(t, { dir })
    await site.app.history.catchUp()
    const started = stateOf(join(dir, '.aerie'))
    t.strictSame([started.heads, started.revisions], [heads, revisions], 'history lacks no change')
    const get = async (path) => (await site.visit(`/api${path}`, { headers: live.headers })).json()

    const guides = (await site.filesIn('custom')).filter((name) => name.startsWith('guide'))
    const { slug } = (await get('/pages/guide')).data
    t.strictSame(guides, [`${slug}.md`])
    const children = await Promise.all(CHILDREN.map((id) => get(`/pages/${id}`)))
    t.strictSame(new Set(children.map(({ data }) => data.parentPage)), new Set([slug]))

    const names = Object.keys(filesOf(join(dir, 'content/uploads')))
    const bare = names.filter((name) => !name.endsWith(SIDECAR) && !names.includes(name + SIDECAR))
    t.strictSame(bare, [], 'each upload has its sidecar')

    const acknowledged = [
      ...posts.flatMap((id) => [`/posts/${id}`, `/posts/${id}/revisions`]),
      ...uploads.map((id) => `/media/${id}`),
    ]
    for (const path of ['/users', ...acknowledged]) {
      t.strictSame(await get(path), await live.send('GET', path), path)
    }
    const trashed = new Set((await get('/trash?limit=100')).data.map(({ itemId }) => itemId))
    t.ok(deleted.every((id) => trashed.has(id)))
    await site.app.close()
  }

  const [dir, stateDir] = [join(folder, 'moved'), join(folder, 'state')]
  const args = ['restore', await backupOf(t, live.dir), '--dir', dir, '--json']
  const { stdout } = await runAerie(args, { env: { AERIE_STATE_DIR: stateDir } })
  t.match(JSON.parse(stdout), { dir, files: Number, rows: Number, keptAside: [] })
  t.strictSame(await readdir(dir), ['content'])
  t.strictSame(filesOf(join(dir, 'content')), filesOf(join(live.dir, 'content')))
  t.strictSame(stateOf(stateDir), stateOf(join(live.dir, '.aerie')))

  const moved = await openSite(t, { dir, config: { stateDir } })
  const { headers } = live
  for (const path of ['/pages/guide/revisions', '/trash']) {
    t.strictSame(
      (await moved.visit(`/api${path}`, { headers })).json(),
      await live.send('GET', path),
    )
  }
  const upload = (await live.send('GET', '/trash')).data.find(({ kind }) => kind === 'upload')
  const putBack = await moved.post(`/api/trash/${upload.id}/restore`, {}, { ...VISITOR, headers })
  t.equal(putBack.statusCode, 200)
})

t.test('State and files are from the same moment, however long the packing takes', async (t) => {
  const { app, dir, pathOf } = await openSite(t, { files: { count: '0' } })
  let isBusy = true
  const writing = (async () => {
    for (let count = 1; isBusy; count++) {
      await app.source.exclusively(async () => {
        await writeFile(pathOf('count'), String(count))
        await app.database
          .insertInto('facts')
          .values({ name: `n${count}`, value: '' })
          .execute()
      })
    }
  })()
  for (let round = 0; round < 5; round++) {
    const entries = await entriesOf(await backupOf(t, dir))
    const recorded = String(entries['state/facts.jsonl']).match(/"n\d+"/g)
    t.equal(recorded.length, Number(entries['content/data/count']))
  }
  isBusy = false
  await writing
})

t.test('files may vanish, change and arrive up to the last moment', async (t) => {
  const names = ['a', 'b', 'c']
  const dir = await makeSiteFolder(t, { files: Object.fromEntries(names.map((n) => [n, 'Old'])) })
  const at = (name) => join(dir, 'content/data', name)
  const large = Buffer.alloc(1 << 20, 'Large')
  function onProgress({ step, done }) {
    if (step === 'copying' && done === 1) for (const name of names) rmSync(at(name))
    if (step === 'waiting') writeFileSync(at('a'), 'New')
    if (step === 'waiting') writeFileSync(at('large'), large)
    if (step === 'copying' && done === 3) void setImmediate(() => rmSync(at('large')))
  }
  const { 'manifest.json': _, ...entries } = await entriesOf(await backupOf(t, dir, { onProgress }))
  t.strictSame(Object.keys(entries), ['content/data/a', 'content/data/large'])
  t.equal(String(entries['content/data/a']), 'New')
  t.ok(entries['content/data/large'].equals(large))
})

t.test('a theme that is swapped during the last look is not archived half and half', async (t) => {
  const dir = await makeSiteFolder(t, { files: { '../themes/t/a': '1', '../themes/t/b': '1' } })
  const swap = (text) =>
    ['a', 'b'].map((n) => writeFileSync(join(dir, 'content/themes/t', n), text))
  function onProgress({ step, done }) {
    if (step === 'waiting') swap('22')
    if (step === 'copying' && done === 3) swap('333')
  }
  const entries = await entriesOf(await backupOf(t, dir, { onProgress }))
  t.equal(`${entries['content/themes/t/a']} ${entries['content/themes/t/b']}`, '333 333')
})

t.test(
  'an upload that leaves the trash during the last look is not lost between the two',
  async (t) => {
    const dir = await makeSiteFolder(t)
    const [trashed, upload] = ['.aerie/trash/1/file', 'content/uploads/a.pdf']
    await writeFiles(dir, { [trashed]: 'A', 'content/uploads/b.pdf': 'B', 'themes/t/last': '1' })
    function onProgress({ step, done }) {
      if (step === 'waiting') writeFileSync(join(dir, 'themes/t/last'), '22')
      if (step === 'copying' && done === 4) renameSync(join(dir, trashed), join(dir, upload))
    }
    t.equal(String((await entriesOf(await backupOf(t, dir, { onProgress })))[upload]), 'A')
  },
)

t.test('a backup clears up after one that was killed, and not after one that runs', async (t) => {
  const [dir, folder] = [await makeSiteFolder(t, { files }), await scratch(t)]
  await writeFiles(folder, { '.aerie-backup-x/copies/0': 'Left', '.aerie-backup-x/lock': '' })
  let second
  const onProgress = () => (second ??= backUpTo(join(folder, 'b.zip'), dir))
  await backUpTo(join(folder, 'a.zip'), dir, { onProgress })
  await second
  t.strictSame(await readdir(folder), ['a.zip', 'b.zip'])
})

t.test('the commands fail with one sentence, and an incomplete backup fails too', async (t) => {
  const dir = await makeSiteFolder(t, { files })
  const file = join(dir, 'site.zip')
  await writeFile(Buffer.from(join(dir, 'content/caf\xe9'), 'latin1'), '')
  t.match(await runAerie(['backup', file, '--dir', dir]), {
    code: 1,
    stdout: /^Backed up 14 files/,
    stderr: /^error: Left out: content\/caf. is not named in UTF-8\.\n$/,
  })
  t.ok((await readFile(file)).length > 0)
  t.match(await runAerie(['restore', file, '--dir', dir]), {
    code: 1,
    stderr: /^Nothing was restored: .* only --force replaces a site\.\n$/,
  })
})
