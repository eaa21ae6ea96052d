import { existsSync, writeFileSync } from 'node:fs'
import { chmod, readdir, readFile, stat, symlink, utimes, writeFile } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { sql } from 'kysely'
import t from 'tap'
import { decodeRows, encodeRow } from '../../lib/backup/rows.js'
import { digestOf } from '../../lib/digest.js'
import { openStateFile } from '../../lib/state/state-file.js'
import { png } from '../media/pictures.js'
import { openMediaSite } from '../media/support.js'
import { filesIn, slugsOf } from '../support/documents.js'
import { makeSiteFolder, openSite, PASSWORD, VISITOR, writeDeep } from '../support/site.js'
import { themeFiles, upload, writeFiles, zipOf } from '../themes/support.js'
import {
  backupOf,
  backUpTo,
  cloneOf,
  entriesOf,
  filesOf,
  restoreTo,
  scratch,
  sha256,
  stateOf,
  treeOf,
} from './support.js'

t.test('a restored site has the files, the State and the answers of the original', async (t) => {
  const site = await openMediaSite(t, { files: filesIn('posts', { owls: {}, hawks: {} }) })
  await site.add('owl.png', await png(), { alt: 'An owl' })
  t.ok((await upload(site, await zipOf(themeFiles()))).json().success)
  await site.put('/api/posts/owls', { content: 'Edited.' })
  await site.app.database
    .insertInto('events')
    .values({ number: 2n ** 63n - 1n, type: 'x', at: -1, actor_kind: 'a\0b', subject: '"\n\u2028' })
    .execute()
  await sql`insert into revisions values ('gone', 1, '', '', '007', '', '', null, 0, 0, 0,
    ${Buffer.alloc(700_000, 'ff000a', 'hex')})`.execute(site.app.database)
  await writeDeep(join(site.dir, '.aerie/trash/1/old.png'), await png())
  await writeFiles(join(site.dir, 'themes/own'), themeFiles())

  const clone = await cloneOf(t, site.dir)
  for (const folder of ['content', 'themes', '.aerie/trash']) {
    t.strictSame(filesOf(join(clone, folder)), filesOf(join(site.dir, folder)), folder)
  }
  t.strictSame(stateOf(join(clone, '.aerie')), stateOf(join(site.dir, '.aerie')))
  t.strictSame(await readdir(clone), ['.aerie', 'content', 'themes'])
  t.notOk(existsSync(join(clone, '.aerie/cache')))
  t.equal((await stat(join(clone, '.aerie'))).mode & 0o777, 0o700)
  t.equal((await stat(join(clone, '.aerie/state.db'))).mode & 0o777, 0o600)

  const restored = await openSite(t, { dir: clone })
  const headers = await site.headersFor('admin')
  for (const url of ['/api/posts', '/api/media', '/api/themes', '/api/users']) {
    const [ours, theirs] = [await site.get(url), await restored.visit(url, { headers })]
    t.strictSame([theirs.statusCode, theirs.json()], [200, ours.json()], url)
  }
  const login = { username: 'test-admin', password: PASSWORD }
  t.equal((await restored.post('/api/auth/login', login, VISITOR)).statusCode, 200)
})

t.test('any file is kept, whatever its name, size, time or sense', async (t) => {
  const names = ['caf\u00e9.md', 'cafe\u0301.md', 'a\\b.md', 'c: *?%20\n.md', '東京/__proto__']
  const dir = await makeSiteFolder(t, {
    files: {
      ...Object.fromEntries(names.map((name) => [`posts/${name}`, name])),
      'posts/broken.md': '---\n: [\n',
      'posts/huge.md': Buffer.alloc(6 << 20, 'word '),
      'posts/empty.md': '',
      '../collections/birds.yaml': 'fields: {}',
      '../notes.txt': 'By hand',
    },
  })
  await utimes(join(dir, 'content/notes.txt'), new Date(), new Date('2051-02-03T04:05:06.789Z'))
  await utimes(join(dir, 'content/data/posts/empty.md'), new Date(), new Date(0))
  await chmod(join(dir, 'content/notes.txt'), 0o640)
  const before = treeOf(dir)

  t.strictSame(treeOf(join(await cloneOf(t, dir), 'content')), treeOf(join(dir, 'content')))
  t.strictSame(treeOf(dir), before, 'a backup writes nothing to the site')
})

t.test('the archive is private, lists each entry, and compresses only text', async (t) => {
  const text = Buffer.alloc(100_000, 'word ')
  const files = { 'posts/a.md': text, '../uploads/images/a.jpg': text }
  const file = await backupOf(t, (await openSite(t, { files })).dir)
  const { mode, size } = await stat(file)
  t.equal(mode & 0o777, 0o600)
  t.ok(size > 100_000 && size < 150_000)
  t.strictSame(await readdir(join(file, '..')), ['site.zip'])

  const { 'manifest.json': manifest, ...entries } = await entriesOf(file)
  const { version, files: listed, state } = JSON.parse(manifest)
  t.equal(version, 1)
  t.strictSame(
    [...state.tables, ...listed].map((record) => record.sha256),
    Object.values(entries).map(sha256),
  )
  const tables = state.tables.map(({ name }) => name)
  t.ok(tables.indexOf('users') < tables.indexOf('sessions'), 'a table follows those it refers to')
})

t.test('links are followed, except to what Aerie would refuse to serve', async (t) => {
  const [dir, outside] = [await makeSiteFolder(t), await scratch(t)]
  await writeFiles(outside, { 'posts/a.md': 'A', 'images/a.png': 'Image', secret: 'Secret' })
  await writeFiles(join(dir, 'content'), { 'themes/t/theme.json': '{}', 'uploads/b.pdf': 'B' })
  const links = {
    'data/posts': join(outside, 'posts'),
    'data/loop': '.',
    'data/broken.md': 'nowhere',
    'uploads/images': join(outside, 'images'),
    'uploads/inside.pdf': 'b.pdf',
    'uploads/stray.pdf': join(outside, 'secret'),
    'themes/t/stray.css': join(outside, 'secret'),
  }
  for (const [path, to] of Object.entries(links)) await symlink(to, join(dir, 'content', path))

  const { file, leftOut } = await backUpTo(join(outside, 'site.zip'), dir)
  t.strictSame(Object.keys(await entriesOf(file)), [
    'content/data/posts/a.md',
    'content/themes/t/theme.json',
    'content/uploads/b.pdf',
    'content/uploads/images/a.png',
    'content/uploads/inside.pdf',
    'manifest.json',
  ])
  t.strictSame(leftOut.map(({ path, level }) => `${level} ${path}`).sort(), [
    'warning content/themes/t/stray.css',
    'warning content/uploads/stray.pdf',
  ])
})

t.test('configuration, dot files, the state folder and the archive itself stay out', async (t) => {
  const dir = await makeSiteFolder(t, { files: { 'posts/a.md': 'A', '../.git/HEAD': 'x' } })
  await writeFiles(dir, { '.env': 'SECRET=1', 'aerie.config.js': 'export default {}' })
  const stateDir = join(dir, 'content/state')
  await openSite(t, { dir, config: { stateDir } })
  const file = join(dir, 'content/data/site.zip')
  for (const force of [false, true]) {
    await backUpTo(file, dir, { force, stateDir })
    const names = Object.keys(await entriesOf(file)).filter((name) => !name.endsWith('.jsonl'))
    t.strictSame(names, ['content/data/posts/a.md', 'manifest.json'])
  }
})

t.test('a backup refuses', async (t) => {
  const dir = await makeSiteFolder(t, { files: { 'a.md': 'A', '../../taken.zip': 'Mine' } })
  const before = treeOf(dir)
  await t.rejects(backUpTo(join(dir, 'taken.zip'), dir), /exists, and only --force/)
  await t.rejects(backUpTo(join(dir, 'content'), dir, { force: true }), /is a folder/)
  await t.rejects(backUpTo(join(dir, 'content/uploads/documents/a.zip'), dir), /is public/)
  const signal = AbortSignal.abort()
  await t.rejects(backUpTo(join(dir, 'a.zip'), dir, { signal }), /it was interrupted/)
  t.strictSame(treeOf(dir), before)

  await writeDeep(join(dir, '.aerie/state.db'), 'Not a database, though long enough. '.repeat(9))
  await t.rejects(backUpTo(join(dir, 'a.zip'), dir), /state\.db cannot be read/)
  t.notOk(existsSync(join(dir, 'a.zip')))
})

t.test('a file that takes the name during a backup is not replaced', async (t) => {
  const dir = await makeSiteFolder(t, { files: { 'a.md': 'A' } })
  const file = join(dir, 'site.zip')
  const onProgress = () => writeFileSync(file, 'Mine')
  await t.rejects(backUpTo(file, dir, { onProgress }), /exists/)
  t.equal(await readFile(file, 'utf8'), 'Mine')
})

t.test('a folder from Aether that was never served is restored as one', async (t) => {
  const dir = await makeSiteFolder(t, { copy: 'aether-site', files: { 'posts/bare.md': '# Bare' } })
  const clone = await cloneOf(t, dir)
  t.strictSame(await readdir(join(clone, '.aerie')), ['.gitignore'])
  const site = await openSite(t, { dir: clone })
  const login = { username: 'admin', password: 'fixture-admin-pass' }
  t.equal((await site.post('/api/auth/login', login, VISITOR)).statusCode, 200)
  t.notOk((await slugsOf(site, 'posts?limit=100')).includes('bare'))
})

t.test('a site that was served after its import still shows a post with no status', async (t) => {
  const original = await openSite(t, { copy: 'aether-site' })
  await original.restart(() => original.write('posts/bare.md', '# Bare'))
  const wanted = await slugsOf(original, 'posts?limit=100')
  t.ok(wanted.includes('bare'))
  const clone = await cloneOf(t, original.dir)
  t.ok(existsSync(join(clone, '.aerie/server.lock')))
  t.strictSame(await slugsOf(await openSite(t, { dir: clone }), 'posts?limit=100'), wanted)
})

for (const [child, wanted] of [
  ['Child', { child: 'Child 2', new: 'New' }],
  ['By hand', { child: 'By hand', new: 'New', old: 'Old' }],
]) {
  t.test(
    `a change cut short by a crash is archived as a start would leave it: ${child}`,
    async (t) => {
      const files = { old: 'Old', new: 'New', child, '.aerie-1.tmp': 'Child 2' }
      const dir = await makeSiteFolder(t, { files })
      const steps = [
        { path: 'new', stagedName: '.aerie-0.tmp', replaces: null },
        { path: 'child', stagedName: '.aerie-1.tmp', replaces: digestOf('Child') },
        { path: 'old', replaces: digestOf('Old') },
      ]
      await writeDeep(join(dir, '.aerie/journal.json'), JSON.stringify(steps))
      const before = treeOf(dir)

      const { 'manifest.json': _, ...entries } = await entriesOf(await backupOf(t, dir))
      const texts = Object.entries(entries).map(([name, bytes]) => [basename(name), String(bytes)])
      t.strictSame(Object.fromEntries(texts), wanted)
      t.strictSame(treeOf(dir), before)
    },
  )
}

t.test('an archive from an earlier release is loaded, and then migrated', async (t) => {
  const dir = await makeSiteFolder(t, { files: { '../../.aerie/.gitignore': '*' } })
  const old = await openStateFile(join(dir, '.aerie/state.db'), { lastMigration: '001-accounts' })
  await old.insertInto('facts').values({ name: 'setup-token', value: 'kept' }).execute()
  await old.destroy()

  const restored = stateOf(join(await cloneOf(t, dir), '.aerie'))
  const original = stateOf(join(dir, '.aerie'))
  t.notOk('tokens' in original, 'a backup migrates nothing')
  t.equal(restored.facts.length, 1)
  t.has(restored, { ...original, tokens: [], revisions: [] })
})

t.test('a table that no migration made is archived, and a restore says so', async (t) => {
  const site = await openSite(t)
  await sql`create table "my ""notes" as select 1.5 as "a b"`.execute(site.app.database)
  const file = await backupOf(t, site.dir)
  const path = 'state/my%20%22notes.jsonl'
  t.equal(String((await entriesOf(file))[path]), '{"a b":1.5}\n')
  t.match((await restoreTo(await scratch(t), file)).leftOut, [{ path, level: 'warning' }])
})

t.test('a name that is not UTF-8 is reported as an error, and the rest is kept', async (t) => {
  const dir = await makeSiteFolder(t, { files: { 'a.md': 'A' } })
  await writeFile(Buffer.from(join(dir, 'content/data/caf\xe9.md'), 'latin1'), 'Text')
  t.match(await backUpTo(join(dir, 'site.zip'), dir), {
    files: 1,
    leftOut: [{ path: 'content/data/caf\uFFFD.md', level: 'error' }],
  })
})

t.test('rows come back the same, however their bytes are cut', async (t) => {
  const value = fc.oneof(
    fc.constant(null),
    fc.string({ unit: 'binary' }),
    fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
  )
  const rows = fc.array(fc.tuple(value, value).map(([a, b]) => ({ a, b })))
  const property = fc.asyncProperty(rows, fc.integer({ min: 1, max: 99 }), async (rows, size) => {
    const bytes = Buffer.concat(rows.map(encodeRow))
    async function* chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size)
    }
    const decoded = []
    for await (const row of decodeRows(chunks())) decoded.push(row)
    return isDeepStrictEqual(decoded, rows)
  })
  await t.resolves(fc.assert(property, { seed: 7 }))
})
