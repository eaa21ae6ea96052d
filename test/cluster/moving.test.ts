import { readFileSync } from 'node:fs'
import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { backupOf, filesOf, scratch, stateOf } from '../backup/support.js'
import { png } from '../media/pictures.js'
import { openMediaSite } from '../media/support.js'
import { runAerie } from '../support/command.js'
import { becomes } from '../support/eventually.js'
import { query } from '../support/postgres.js'
import { makeSiteFolder, PASSWORD } from '../support/site.js'
import { startStores } from '../support/stores.js'
import { inFolder, themeFiles, writeFiles } from '../themes/support.js'
import { postsOn } from '../support/process.js'
import { startNode } from './support.js'

const stores = await startStores()
t.teardown(() => stores.remove())

/** Runs a command that must succeed, and resolves to what it printed. */
async function aerie({ env }, dir, ...args) {
  const { code, stdout, stderr } = await runAerie([...args, '--dir', dir], { env })
  if (code !== 0) throw new Error(`aerie ${args.join(' ')}: ${stderr}${stdout}`)
  return stdout
}

const ON_FILES = { env: {} }
const schemasOf = async ({ url }) =>
  (await query(url, "select nspname from pg_namespace where nspname ~ 'aerie' order by 1")).map(
    (row) => row.nspname,
  )

/** A site with some of everything, files as people save them, and things that Aerie has no use for. */
async function busySite(t) {
  const dir = await makeSiteFolder(t, { copy: 'aether-site' })
  await writeFiles(join(dir, 'content'), {
    'data/posts/windows.md': Buffer.from('\uFEFF---\r\ntitle: Crème\r\n---\r\nText\r\n', 'utf16le'),
    'data/posts/東京.md': '---\ntitle: [broken\n---\n\0',
    'data/posts/bundle/notes.bin': Buffer.from([0, 255, 1]),
    'collections/walks.yml': 'fields:\n  miles: number\n',
    'uploads/documents/empty.txt': '',
    'trash/mine.txt': 'Not the trash of Aerie',
    'README.md': 'Notes',
    ...inFolder('themes/kestrel/', themeFiles()),
  })
  const site = await openMediaSite(t, { dir })
  const { id } = (
    await site.post('/api/posts', { metadata: { title: 'New', slug: 'new' }, content: 'One' })
  ).json()
  await site.put(`/api/posts/${id}`, { content: 'Two' })
  await site.delete(`/api/media/${(await site.add('gone.png', await png())).id}`)
  await site.post('/api/tokens', { name: 'ci', scopes: ['content:read'] })
  await site.app.history.catchUp()
  const { authorization } = await site.headersFor('admin')
  await site.app.close()
  return { dir, id, token: authorization.slice('Bearer '.length) }
}

const sortedRows = (stateDir) =>
  Object.entries(stateOf(stateDir)).map(([table, rows]) => [
    table,
    rows.map((row) => JSON.stringify(row)).sort(),
  ])

const origin = await busySite(t)
const archive = await backupOf(t, origin.dir)

t.test('files to cluster to files gives back the same site', async (t) => {
  const [site, node, back] = [await stores.newSite(), await scratch(t), await scratch(t)]
  const again = join(node, 'again.zip')
  await aerie(site, node, 'restore', archive)
  await aerie(site, node, 'backup', again)
  await aerie(ON_FILES, back, 'restore', again)

  for (const folder of ['content', '.aerie/trash']) {
    const files = filesOf(join(origin.dir, folder))
    t.ok(Object.keys(files).length > 1)
    t.strictSame(filesOf(join(back, folder)), files, `${folder}: bytes, modes and times`)
  }
  t.strictSame(sortedRows(join(back, '.aerie')), sortedRows(join(origin.dir, '.aerie')))

  await t.test('the commands say there what they say of the files', async (t) => {
    for (const args of [['check'], ['types'], ['user', 'list'], ['explain', '/post/windows']]) {
      const [here, there] = await Promise.all([
        runAerie([...args, '--dir', origin.dir]),
        runAerie([...args, '--dir', node], site),
      ])
      t.strictSame(there, here, args.join(' '))
      t.not(here.stdout, '')
    }
    await Promise.all([aerie(ON_FILES, back, 'build'), aerie(site, node, 'build')])
    const exported = (dir) =>
      Object.entries(filesOf(join(dir, '_site'))).map(([path, facts]) => [
        path,
        facts.split(' ')[0],
      ])
    t.strictSame(exported(node), exported(back))
  })

  await t.test('a node serves it, with its sessions and history', async (t) => {
    const served = await startNode(t, { ...site, token: origin.token })
    t.equal((await served.get(`/api/posts/${origin.id}/revisions`)).data.length, 2)
    const [{ id }] = (await served.get('/api/trash')).data
    t.equal((await served.post(`/api/trash/${id}/restore`, {})).status, 200)
    t.strictSame((await served.get('/api/audit?actorKind=disk')).data, [], 'the move is no news')

    await t.test('a restore needs --force, and the running node follows it', async (t) => {
      const before = await postsOn(served)
      await served.publish('later')
      await t.rejects(aerie(site, node, 'restore', archive), /holds a site, and only --force/)
      const { keptAside } = JSON.parse(
        await aerie(site, node, 'restore', archive, '--force', '--json'),
      )
      await becomes(t, async () => (await served.visit('/post/later')).status, 404)
      t.strictSame(await postsOn(served), before)
      t.equal((await served.publish('later')).status, 201)

      const kept = (await schemasOf(site))[1]
      t.equal(keptAside[0], `the schema ${kept}`)
      t.equal(
        (await query(site.url, `select 1 from ${kept}.store_files where path ~ 'later'`)).length,
        1,
      )
    })
  })
})

t.test('a damaged archive leaves nothing in the database or the bucket', async (t) => {
  const [site, dir] = [await stores.newSite(), await scratch(t)]
  const bytes = await readFile(archive)
  const picture = readFileSync(
    join(origin.dir, 'content/uploads/images/marsh-d22da998c765276e.png'),
  )
  bytes[bytes.indexOf(picture.subarray(0, 200)) + 100] ^= 1
  await writeFile(join(dir, 'damaged.zip'), bytes)
  await t.rejects(aerie(site, dir, 'restore', join(dir, 'damaged.zip')), /is damaged.+marsh/)
  t.strictSame([await schemasOf(site), site.objects()], [[], []])
  await t.rejects(aerie(site, dir, 'check'), /holds no site yet/)
})

t.test('nodes that start on an empty database copy their folder in, once', async (t) => {
  const [site, dir] = [await stores.newSite(), await makeSiteFolder(t, { copy: 'aether-site' })]
  await writeFiles(dir, { 'content/data/posts/unsaid.md': '---\ntitle: Unsaid\n---\n' })
  const before = filesOf(join(dir, 'content'))
  const onVolume = { env: { AERIE_DATABASE_URL: site.url }, token: null }
  const [one, two] = await Promise.all([
    startNode(t, onVolume, { dir }),
    startNode(t, onVolume, { dir }),
  ])
  t.strictSame(await schemasOf(site), ['aerie'])
  t.has(filesOf(join(dir, 'content')), before, 'the folder is left as it was')

  const picture = 'uploads/images/marsh-d22da998c765276e.png'
  for (const node of [one, two]) {
    t.equal((await node.visit('/post/geese-overhead')).status, 200)
    await becomes(t, async () => (await node.visit('/post/unsaid')).status, 404, 'as Aether hid it')
    t.strictSame(
      (await node.visit(`/content/${picture}`)).bytes,
      readFileSync(join(dir, 'content', picture)),
    )
  }

  const [{ username }] = JSON.parse(readFileSync(join(dir, 'content/data/users.json')))
  await aerie(onVolume, dir, 'user', 'passwd', username, '--password', PASSWORD)
  t.equal((await two.signIn({ username, password: PASSWORD })).status, 200)
  const token = (
    await aerie(onVolume, dir, 'token', 'create', 'ci', '--scopes', 'content:read')
  ).trim()
  t.equal((await one.get('/api/posts', { token })).status, 200)
})

t.test('a site on files loads neither driver', async (t) => {
  const dir = await makeSiteFolder(t)
  // The bundle names the modules in each of its files, and the debugger knows which were loaded.
  const spy = `import { readFileSync } from 'node:fs'
    import { Session } from 'node:inspector'
    process.on('exit', () => {
      const [session, urls] = [new Session(), []]
      session.connect()
      session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url))
      session.post('Debugger.enable')
      const own = urls.filter((url) => url.startsWith('file:') && !url.includes('node_modules'))
      const texts = [...urls, ...own.map((url) => readFileSync(new URL(url), 'utf8'))]
      console.log(...new Set(texts.join().match(/node_modules\\/[^/]+\\//g)))
    })`
  await writeFile(join(dir, 'aerie.config.js'), `${spy}\nexport default {}`)
  await writeFile(join(dir, 'package.json'), '{"type": "module"}')
  const driversOf = async (site) => {
    const node = await startNode(t, site, { dir })
    node.child.kill()
    const { stdout } = await node.ended
    return ['fastify', 'pg', '@aws-sdk'].filter((name) => stdout.includes(`node_modules/${name}/`))
  }
  t.strictSame(await driversOf({ env: {} }), ['fastify'])
  t.strictSame(await driversOf(await stores.newSite()), ['fastify', 'pg', '@aws-sdk'])
})
