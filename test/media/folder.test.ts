import { mkdir, readFile, rename, rm, symlink, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import fastifyStatic from '@fastify/static'
import Fastify from 'fastify'
import t from 'tap'
import aerie from '../../app.js'
import { temporaryName } from '../../lib/disk/temporaries.js'
import { Connection } from '../../lib/sqlite/connection.js'
import cluster from '../../plugins/cluster.js'
import config from '../../plugins/config.js'
import content from '../../plugins/content.js'
import ownFolder from '../../plugins/own-folder.js'
import { becomes } from '../support/eventually.js'
import { FIXTURES, makeSiteFolder, writeDeep } from '../support/site.js'
import { png } from './pictures.js'
import { filesBelow, openMediaSite } from './support.js'

const picture = await png()
const site = await openMediaSite(t, { copy: 'aether-site' })
const known = (url) => site.app.mediaStore.findByUrl(url)
const names = async (query) =>
  (await site.list(query)).map(({ filename }) => filename.split('-')[0])
const problems = async () =>
  (await site.app.problems.find()).filter(({ file }) => file.startsWith('content/uploads/'))

async function snapshot(folder) {
  const paths = await filesBelow(folder)
  return Promise.all(paths.map(async (path) => [path, await readFile(join(folder, path), 'hex')]))
}

t.test("Aether's uploads are listed and served, and stay as they are", async (t) => {
  t.has(site.app.mediaStore.find('f35091a1d80b582f'), {
    url: '/images/ridge-at-dawn-f35091a1d80b582f.jpg',
    caption: 'The ridge: first light',
    createdAt: '2026-12-20T00:18:44.459Z',
  })
  t.has(site.app.mediaStore.find('849e5931931b93fc'), { width: 160, height: 90 }, 'measured')
  for (const { url } of site.app.mediaStore.all()) {
    t.ok((await site.fetch(url)).rawPayload.equals(await site.stored(url)), url)
    t.equal((await site.fetch(`${url}?w=400`)).statusCode, 200)
  }
  const fixture = join(FIXTURES, 'aether-site/content/uploads')
  t.same(await snapshot(site.onDisk('')), await snapshot(fixture))
})

t.test('the list is by name, and can be searched, sorted and paged', async (t) => {
  const all = ['dusk', 'logo', 'marsh', 'nv', 'ridge']
  const rows = [
    ['', all],
    ['?type=document', ['walk']],
    ['?limit=2&offset=1', ['logo', 'marsh'], 5],
    ['?sort=-filename&limit=2', ['ridge', 'nv'], 5],
    ['?offset=4', ['ridge'], 5],
    ['?limit=many&offset=-1', all],
    ['?search=NEVE', ['nv']],
    ['?search=light+orange', ['ridge']],
    ['?search=the&limit=1', ['dusk'], 3],
    ['?search=images', []],
    ["?search=%25_'%22%00", []],
  ]
  for (const [query, wanted, total = wanted.length] of rows) {
    const { meta } = (await site.get(`/api/media${query}`)).json()
    t.same([await names(query), meta], [wanted, { total }], query)
  }
  for (const field of ['createdAt', 'size']) {
    const ascending = (await site.list())
      .map((file) => file[field])
      .sort((a, b) => (a < b ? -1 : 1))
    const valuesBy = async (sort) => (await site.list(`?sort=${sort}`)).map((file) => file[field])
    t.same(await valuesBy(field), ascending, field)
    t.same(await valuesBy(`-${field}`), ascending.toReversed(), `-${field}`)
  }
  t.match((await site.get('/api/media?sort=words')).json().error, /sort.*createdAt/)
  t.equal((await site.get('/api/media?type=video')).json().error, 'Invalid media type')
  t.match((await site.get(`/api/media?search=${'x'.repeat(257)}`)).json().error, /256/)
})

t.test('a file is sent with validators, ranges and lasting caching', async (t) => {
  const { url } = await site.add('digits.txt', '0123456789')
  const ask = (headers, method = 'GET') => site.fetch(url, { headers, method })
  const { headers } = await ask()
  const lasting = { 'cache-control': 'public, max-age=31536000, immutable' }
  t.has(headers, { ...lasting, 'accept-ranges': 'bytes', 'x-content-type-options': 'nosniff' })
  t.has(await ask({ 'if-none-match': headers.etag }), { statusCode: 304, headers: lasting })
  t.has(await ask({}, 'HEAD'), { statusCode: 200, headers: { 'content-length': '10' } })
  const part = await ask({ range: 'bytes=2-4' })
  t.same([part.statusCode, part.body, part.headers['content-range']], [206, '234', 'bytes 2-4/10'])
  const beyond = await ask({ range: 'bytes=10-' })
  t.same([beyond.statusCode, beyond.headers['cache-control']], [416, undefined])

  await site.copyIn(url, 'replaced')
  t.equal((await ask({ 'if-none-match': headers.etag })).body, 'replaced')
})

t.test("the settings of a host application's file server do not reach the uploads", async (t) => {
  const dir = await makeSiteFolder(t)
  await writeDeep(join(dir, 'content/uploads/documents/a.txt'), 'Text')
  const host = Fastify()
  t.teardown(() => host.close())
  await host.register(fastifyStatic, { serve: false, allowedPath: () => false })
  await host.register(aerie, { dir, prefix: '/cms', env: {} })
  const url = '/cms/content/uploads/documents/a.txt'
  t.has(await host.inject({ url, headers: { range: 'bytes=1-' } }), {
    statusCode: 206,
    body: 'ext',
  })
})

t.test('only media is served, and nothing as a page of the site', async (t) => {
  const hidden = [
    'images/.aerie-1.tmp',
    'images/._a.png',
    '.trash/a.png',
    'tmp/a.png',
    'images/a.png.part',
    'images/a.png~',
    'images/orphan.png.METADATA.JSON',
    'images/a.png.metadata.json.orig',
  ]
  await site.restart(async () => {
    for (const path of [...hidden, 'documents/old.html', 'documents/a.js', 'documents/README']) {
      await site.copyIn(path, '<script>alert(1)</script>')
    }
    await site.copyIn('documents/empty.txt', '')
    await symlink(site.pathOf('settings.json'), site.onDisk('documents/link.txt'))
  })
  const sidecar = 'images/logo-849e5931931b93fc.svg.metadata.json'
  const disguises = [
    sidecar.toUpperCase(),
    sidecar.replace('.metadata', '%2Emet%61data'),
    `${sidecar}/`,
    `${sidecar}%00.png`,
    `resized/400/${sidecar}.webp`,
    'images/..%2F..%2Fdata%2Fsettings.json',
    'images%5C..%5C..%5Cdata%5Csettings.json',
  ]
  for (const path of [...hidden, sidecar, ...disguises, 'documents/link.txt', 'images', '']) {
    const { statusCode, headers } = await site.fetch(`/${path}`)
    t.same([statusCode, /immutable/.test(headers['cache-control'])], [404, false], path)
  }
  t.match(await problems(), [{ file: 'content/uploads/documents/link.txt', message: /link/ }])
  await rm(site.onDisk('documents/link.txt'))
  await becomes(t, problems, [])

  for (const name of ['old.html', 'a.js', 'README']) {
    t.match((await site.fetch(`/documents/${name}`)).headers, {
      'content-type': 'application/octet-stream',
      'content-disposition': 'attachment',
      'content-security-policy': /^sandbox;/,
    })
  }
  t.has(await site.fetch('/documents/empty.txt'), { statusCode: 200, body: '' })
})

t.test('changes made by hand are followed', async (t) => {
  const url = '/images/2024/Café 1.png'
  const path = url.normalize('NFD')
  const heard = []
  site.app.mediaStore.onChange(() => heard.push(known(url)?.alt))

  await site.copyIn(path, picture)
  await becomes(t, () => known(url)?.width, 4, 'a new file in a new folder')
  t.equal(known(url).createdAt, known(url).modifiedAt)
  t.same(site.app.mediaStore.find(known(url).id), known(url))
  for (const spelling of [url, path])
    t.equal((await site.fetch(encodeURI(spelling))).statusCode, 200)

  const sidecar = { alt: 'Coffee', width: '8', caption: null, url: '/x', id: 'x', rating: [5] }
  await site.copyIn(`${path}.metadata.json`, JSON.stringify(sidecar))
  await becomes(t, () => heard.at(-1), 'Coffee', 'a listener finds the new sidecar')
  t.hasStrict(known(url), { width: 8, url, rating: [5] })
  t.notOk('caption' in known(url))

  await rm(site.onDisk(`${path}.metadata.json`))
  await becomes(t, () => known(url).alt, undefined, 'a deleted sidecar')
  await site.copyIn(path, await png(9, 9))
  await becomes(t, () => known(url)?.width, 9, 'a replaced file')
  await rename(site.onDisk('images/2024'), site.onDisk('2025'))
  const types = () => [known(url)?.type, known('/2025/Café 1.png')?.type]
  await becomes(t, types, [undefined, 'image'], 'a moved folder')
})

t.test('an id in a name counts while it is unique', async (t) => {
  const [one, other] = ['/images/a-0123456789ab.png', '/images/b-0123456789ab.png']
  const { mediaStore } = site.app
  await site.copyIn(one, picture)
  await becomes(t, () => known(one)?.id, '0123456789ab')
  await site.copyIn(other, picture)
  await becomes(t, () => mediaStore.find('0123456789ab'), undefined)
  t.equal(known(one).id, '3b6558e9cdf70dc2', 'the hash of a path is the same in every release')
  await mediaStore.remove(known(other).id)
  t.same([known(one).id, known(other)], ['0123456789ab', undefined])
})

t.test('a damaged sidecar is reported, and never replaced', async (t) => {
  const { id, url } = await site.add('a.png', picture)
  const sidecar = `${url}.metadata.json`
  for (const [text, cause] of [
    ['{ "alt": "Mine", ', /as JSON/],
    ['["Mine"]', /JSON object/],
  ]) {
    await site.copyIn(sidecar, text)
    await becomes(t, async () => cause.test((await problems())[0]?.message), true)
    const refusal = await site.put(`/api/media/${id}`, { alt: 'New' })
    t.match([refusal.statusCode, refusal.json().error], [409, sidecar])
    t.equal(String(await site.stored(sidecar)), text)
  }
  t.equal(known(url).width, 4, 'the file is still there')
  t.ok(site.log.some(({ file }) => file === `content/uploads${sidecar}`))
  await site.copyIn(sidecar, '')
  await becomes(t, problems, [], 'an empty one counts as missing')
})

t.test('a start reads only what changed, and rebuilds an index that it cannot use', async (t) => {
  const file = join(site.dir, '.aerie/cache/media.db')
  const logo = '/images/logo-849e5931931b93fc.svg'
  function execute(sql) {
    const database = new Connection(file)
    database.exec(sql)
    database.close()
  }

  await site.restart(async () => {
    execute(`UPDATE files SET fields = '{"alt":"From the index"}'`)
    await rm(site.onDisk('2025'), { recursive: true })
    await site.copyIn('images/marsh-d22da998c765276e.png.metadata.json', '{"alt":"Edited"}')
    await mkdir(site.onDisk('many'))
    for (let n = 0; n < 250; n++) await writeFile(site.onDisk(`many/${n}.txt`), '')
  })
  const read = [...site.app.mediaStore.all()].filter(({ alt }) => alt !== 'From the index')
  const edited = read.filter(({ url }) => !url.startsWith('/many/')).map(({ alt }) => alt)
  t.same([edited, known('/2025/Café 1.png')], [['Edited'], undefined])
  const urls = () => Array.from(site.app.mediaStore.all(), ({ url }) => url)
  const all = urls()
  t.same(all, [...new Set(all)].sort())
  t.equal(all.filter((url) => url.startsWith('/many/')).length, 250)

  const harms = [
    () => execute("UPDATE meta SET format = 'old'"),
    () => writeFile(file, 'x'.repeat(9000)),
  ]
  for (const harm of harms) {
    await site.restart(harm)
    t.same([known(logo).alt, urls()], ['Field Notes logo', all])
  }
})

t.test('a command beside the server writes nothing of its own', async (t) => {
  const state = async () => [
    await snapshot(site.onDisk('')),
    await readFile(join(site.dir, '.aerie/cache/media.db'), 'hex'),
  ]
  const before = await state()
  const command = Fastify()
  t.teardown(() => command.close())
  await command.register(config, { config: site.app.config })
  await command.register(cluster, { readOnly: true })
  await command.register(ownFolder, { readOnly: true })
  await command.register(content, { readOnly: true })

  t.same([...command.mediaStore.all()], [...site.app.mediaStore.all()])
  const { address } = command.images.describe('/images/marsh-d22da998c765276e.png').copies[0]
  t.same(
    await readFile(await command.images.fileOf(address)),
    (await site.visit(address)).rawPayload,
  )
  t.same(await state(), before)
})

// What a crash can leave, made by hand. test/faults/killed-uploads.test.ts has real ones.
t.test('a start clears up after a crash, and keeps all that is not litter', async (t) => {
  const site = await openMediaSite(t)
  const names = ['back', 'reworded', 'cleaned', 'shown']
  const [back, reworded, cleaned, shown] = await Promise.all(
    names.map((name) => site.add(`${name}.txt`, name)),
  )
  const sidecar = await site.stored(`${back.url}.metadata.json`)
  for (const { id } of [back, reworded]) await site.delete(`/api/media/${id}`)
  const unfinished = join(site.dir, '.aerie/unfinished')
  const cleanUpOf = ({ id, url }) =>
    JSON.stringify({ target: { id, url, hosts: [] }, actor: { kind: 'user', name: 'wren' } })

  await site.restart(async () => {
    for (const [path, bytes] of [
      [`images/${temporaryName()}`, 'Half a file'],
      ['images/never.png.metadata.json', '{}'],
      ['images/not-in-git.png.metadata.json', '{}'],
      [back.url, 'back'],
      [`${back.url}.metadata.json`, sidecar],
      [reworded.url, 'reworded'],
    ]) {
      await site.copyIn(path, bytes)
    }
    await site.write('posts/a.md', `![Shown](${shown.url}) and [a link](${cleaned.url})`)
    await writeDeep(join(unfinished, 'uploads/1'), '"images/never.png"')
    await writeDeep(join(unfinished, 'uploads/2'), '')
    await writeDeep(join(unfinished, 'clean-ups/1'), cleanUpOf(cleaned))
    await writeDeep(join(unfinished, 'clean-ups/2'), cleanUpOf(shown))
  })

  const paired = [back, shown].flatMap(({ url }) => [url, `${url}.metadata.json`])
  t.strictSame(
    (await site.leftovers()).map((path) => `/${path}`),
    [...paired, reworded.url, '/images/not-in-git.png.metadata.json'].sort(),
  )
  const { data: trash } = (await site.get('/api/trash')).json()
  t.strictSame(trash.map(({ title, deletedBy }) => `${title} by ${deletedBy.name}`).sort(), [
    'cleaned.txt by wren',
    'reworded.txt by test-admin',
  ])
  t.strictSame(await filesBelow(unfinished), [])
})
