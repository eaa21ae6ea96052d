import fs, { cpSync, existsSync } from 'node:fs'
import { lstat, mkdir, readdir, readFile, symlink, writeFile } from 'node:fs/promises'
import { syncBuiltinESMExports } from 'node:module'
import { join } from 'node:path'
import t from 'tap'
import { loadConfig } from '../../lib/config/index.js'
import { filesIn, slugsOf } from '../support/documents.js'
import { makeSiteFolder, openSite } from '../support/site.js'
import { writeFiles, zipOf } from '../themes/support.js'
import {
  backupOf,
  entriesOf,
  filesOf,
  restoreTo,
  scratch,
  sha256,
  stateOf,
  treeOf,
} from './support.js'

const POST = 'content/data/posts/owls.md'

/** A site with a user and a cache, whose server has stopped. */
async function stoppedSite(t, posts, role) {
  const site = await openSite(t, { files: filesIn('posts', posts) })
  await site.headersFor(role)
  await site.app.close()
  // SQLite lets go of the first folder's files only when its connections are collected.
  const dir = await scratch(t)
  cpSync(site.dir, dir, { recursive: true })
  return dir
}

const original = await stoppedSite(t, { owls: {} }, 'admin')
const archive = await backupOf(t, original)

/** The archive, after `change` has had its way with the entries and the manifest. */
async function changed(change) {
  const { 'manifest.json': text, ...entries } = await entriesOf(archive)
  const manifest = JSON.parse(text)
  const fingerprint = (text) => ({ size: Buffer.byteLength(text), sha256: sha256(text) })
  const extra = []
  change({
    entries,
    manifest,
    extra,
    addFile(path) {
      entries[path] = 'x'
      manifest.files.push({ ...manifest.files[0], path, ...fingerprint('x') })
    },
    rewrite(name, edit) {
      const text = edit(String(entries[`state/${name}.jsonl`]))
      entries[`state/${name}.jsonl`] = text
      const table = manifest.state.tables.find((table) => table.name === name)
      Object.assign(table, fingerprint(text))
    },
  })
  return zipOf({ 'manifest.json': JSON.stringify(manifest), ...entries }, extra)
}

const bytes = await readFile(archive)
const flipped = Buffer.from(bytes)
flipped[bytes.indexOf(POST) + POST.length + 4] ^= 0xff

const UNSAFE = [
  '../out',
  '/out',
  'content/../../out',
  'content//a',
  'content/.git/config',
  'content/a\0',
  'content',
  'aerie.config.js',
  '.aerie/state.db',
]

const faults = [
  ['text', 'Not a zip', /is not a zip/],
  ['a cut-off archive', bytes.subarray(0, -30), /is cut short/],
  ['a flipped byte', flipped, /is damaged \(content\/data\/posts\/owls\.md/],
  ['another zip', zipOf({ 'a.txt': 'A' }), /is not a backup of Aerie/],
  ['a broken manifest', zipOf({ 'manifest.json': '{' }), /manifest\.json is not JSON/],
  ...[
    [
      'a newer format',
      ({ manifest }) => Object.assign(manifest, { version: 2, files: 0 }),
      /newer/,
    ],
    ['a newer migration', ({ manifest }) => (manifest.state.migration = '999-x'), /newer Aerie/],
    ['a setuid file', ({ manifest }) => (manifest.files[0].mode = 0o4755), /files\.0\.mode/],
    ['a missing entry', ({ entries }) => delete entries[POST], /owls\.md is missing/],
    ['an unlisted entry', ({ entries }) => (entries['content/x'] = 'x'), /not in the manifest/],
    ['other bytes', ({ entries }) => entries[POST].reverse(), /owls\.md differs/],
    ['another size', ({ entries }) => (entries[POST] = 'x'), /owls\.md differs/],
    ['a name twice', ({ extra }) => extra.push({ name: POST, content: 'x' }), /in it twice/],
    ['a record twice', ({ manifest: { files } }) => files.push(files[0]), /listed twice/],
    ['a file for a folder', ({ addFile }) => addFile('content/data'), /a file and a folder/],
    ...UNSAFE.map((path) => [JSON.stringify(path), ({ addFile }) => addFile(path), /safe path/]),
    ['a garbled row', ({ rewrite }) => rewrite('users', (row) => row.slice(1)), /row 1 of users/],
    ['a row twice', ({ rewrite }) => rewrite('users', (row) => row + row), /row 2 of users/],
    ['a lost row', ({ rewrite }) => rewrite('sessions', () => ''), /0 of its 1 rows/],
    [
      'an unknown column',
      ({ rewrite }) => rewrite('users', (row) => row.replace('"role"', '"rank"')),
      /row 1 of users does not load: .*rank/,
    ],
    [
      'a broken reference',
      ({ rewrite }) => rewrite('sessions', (row) => row.replace('"user_id":"', '$&x')),
      /a row of sessions refers to none of users/,
    ],
    [
      'a lost table',
      ({ entries, manifest }) => delete entries[`state/${manifest.state.tables.pop().name}.jsonl`],
      /the table \w+ is missing/,
    ],
  ].map(([name, change, sentence]) => [name, changed(change), sentence]),
]

t.test('a faulty archive leaves no trace, in a new folder or over a site', async (t) => {
  const [parent, site] = [await scratch(t), await stoppedSite(t, { hawks: {} }, 'editor')]
  const file = join(await scratch(t), 'faulty.zip')
  const before = treeOf(site)
  for (const [name, content, sentence] of faults) {
    await writeFile(file, await content)
    await t.rejects(restoreTo(join(parent, 'new/site'), file), sentence, name)
    await t.rejects(restoreTo(site, file, { force: true }), sentence, `${name}, with force`)
    t.strictSame([treeOf(parent), treeOf(site)], [{}, before])
  }
  await t.rejects(restoreTo(parent, join(parent, 'absent.zip')), /there is no file/)
})

t.test(
  'an archive that another tool packed again, with keys not known here, restores',
  async (t) => {
    const [dir, file] = [await scratch(t), join(await scratch(t), 'repacked.zip')]
    const repack = ({ extra, manifest }) => {
      extra.push({ name: 'content/', content: '' })
      manifest.later = true
    }
    await writeFile(file, await changed(repack))
    await restoreTo(dir, file)
    t.strictSame(treeOf(join(dir, 'content')), treeOf(join(original, 'content')))
  },
)

t.test('a prepared folder counts as empty, and keeps what it has', async (t) => {
  const dir = await scratch(t)
  const prepared = { '.git/HEAD': 'x', '.env': '', 'aerie.config.js': '', 'site.zip': bytes }
  await writeFiles(dir, { ...prepared, 'content/.git/HEAD': 'x' })
  await mkdir(join(dir, 'content/data/posts'), { recursive: true })
  const before = filesOf(dir)
  await restoreTo(dir, join(dir, 'site.zip'))
  t.has(filesOf(dir), { ...before, [POST]: filesOf(original)[POST] })
})

t.test('anything else needs force', async (t) => {
  for (const path of ['content/data/a.md', '.aerie/state.db', '.aerie/trash/a', 'notes.txt']) {
    const dir = await scratch(t)
    await writeFiles(dir, { [path]: 'Mine' })
    const before = treeOf(dir)
    await t.rejects(restoreTo(dir, archive), new RegExp(`${path} is in the way.*--force`))
    t.strictSame(treeOf(dir), before)
  }
  await t.rejects(restoreTo(archive, archive, { force: true }), /must be a folder/)
})

t.test('force replaces a site whole, and keeps its data aside', async (t) => {
  const dir = await stoppedSite(t, { hawks: {} }, 'editor')
  await writeFiles(dir, { 'content/uploads/a.pdf': 'A', '.aerie/trash/b': 'B', 'notes.txt': 'C' })
  const [content, state] = [filesOf(join(dir, 'content')), stateOf(join(dir, '.aerie'))]

  const { keptAside } = await restoreTo(dir, archive, { force: true })
  t.has(filesOf(keptAside[0]), content)
  t.strictSame(stateOf(keptAside[1]), state)
  t.ok(existsSync(join(keptAside[1], 'trash/b')))
  t.ok(existsSync(join(dir, 'notes.txt')))
  for (const path of ['content/uploads', '.aerie/trash', '.aerie/cache']) {
    t.notOk(existsSync(join(dir, path)), path)
  }
  t.strictSame(stateOf(join(dir, '.aerie')), stateOf(join(original, '.aerie')))
  t.strictSame(await slugsOf(await openSite(t, { dir }), 'posts'), ['owls'])
})

t.test('an empty site that was never served replaces one that was', async (t) => {
  const [dir, fresh] = [await stoppedSite(t, { hawks: {} }, 'editor'), await scratch(t)]
  const empty = await backupOf(t, await makeSiteFolder(t))
  await restoreTo(dir, empty, { force: true })
  for (const path of ['content/data', '.aerie/state.db', '.aerie/server.lock']) {
    t.notOk(existsSync(join(dir, path)), path)
  }
  await restoreTo(fresh, empty)
  await t.resolves(loadConfig({ dir: fresh, env: {} }))
})

t.test('never while a server uses the site or its state folder', async (t) => {
  const site = await openSite(t, { files: filesIn('posts', { hawks: {} }) })
  const stateDir = join(site.dir, '.aerie')
  await t.rejects(restoreTo(site.dir, archive, { force: true }), /a server .* stop it first/)
  await t.rejects(restoreTo(await scratch(t), archive, { force: true, stateDir }), /stop it first/)
  t.strictSame(await slugsOf(site, 'posts'), ['hawks'])
})

t.test('of two restores at once, one goes ahead', async (t) => {
  const dir = join(await scratch(t), 'site')
  const results = await Promise.allSettled([restoreTo(dir, archive), restoreTo(dir, archive)])
  t.strictSame(results.map(({ status }) => status).sort(), ['fulfilled', 'rejected'])
  t.strictSame(treeOf(join(dir, 'content')), treeOf(join(original, 'content')))
  t.strictSame(stateOf(join(dir, '.aerie')), stateOf(join(original, '.aerie')))
})

t.test('content may be a link to a volume that also holds the state folder', async (t) => {
  const [dir, volume] = [await scratch(t), await scratch(t)]
  await symlink(volume, join(dir, 'content'))
  const among = { stateDir: join(volume, 'data/.state') }
  await t.rejects(restoreTo(dir, archive, among), /lies among the content/)

  await restoreTo(dir, archive, { stateDir: join(volume, '.state') })
  t.ok((await lstat(join(dir, 'content'))).isSymbolicLink())
  t.strictSame(await readdir(volume), ['.state', 'data'])
  t.strictSame(stateOf(join(volume, '.state')), stateOf(join(original, '.aerie')))
})

t.test('an interrupted restore takes away what it had unpacked', async (t) => {
  const parent = await scratch(t)
  const interruption = new AbortController()
  const onProgress = ({ step, done, total }) =>
    step === 'unpacking' && done === total && interruption.abort()
  const options = { onProgress, signal: interruption.signal }
  await t.rejects(restoreTo(join(parent, 'site'), archive, options), /it was interrupted/)
  t.strictSame(treeOf(parent), {})
})

t.test('large entries can be abandoned while others are being read', async (t) => {
  const names = Array.from({ length: 8 }, (_, n) => `../uploads/${n}.mp4`)
  const files = Object.fromEntries(names.map((name, n) => [name, Buffer.alloc((n + 1) << 19)]))
  const file = await backupOf(t, await makeSiteFolder(t, { files }))
  const interruption = new AbortController()
  const options = { onProgress: () => interruption.abort(), signal: interruption.signal }
  await t.rejects(restoreTo(await scratch(t), file, options), /it was interrupted/)
})

/** Restores over a site on a disk that fails the renames whose numbers `fails` picks. */
async function restoreFailing(dir, fails) {
  const { renameSync } = fs
  let count = 0
  fs.renameSync = (from, to) => {
    if (fails(count++)) throw new Error('The disk has gone')
    renameSync(from, to)
  }
  syncBuiltinESMExports()
  const [{ status }] = await Promise.allSettled([restoreTo(dir, archive, { force: true })])
  fs.renameSync = renameSync
  syncBuiltinESMExports()
  return status
}

t.test('a failure or a crash at any rename leaves the site as it was', async (t) => {
  const dir = await stoppedSite(t, { hawks: {} }, 'editor')
  const before = treeOf(dir)
  let last = 1
  for (; (await restoreFailing(dir, (n) => n === last)) === 'rejected'; last++) {
    t.strictSame(treeOf(dir), before, `failure at rename ${last}`)

    // With the undoing failing too, the disk is left as a crash would leave it.
    await restoreFailing(dir, (n) => n >= last)
    await t.rejects(loadConfig({ dir, env: {} }), /did not finish: run "aerie restore" again/)
    await t.rejects(restoreTo(dir, archive), /is in the way/)
    t.strictSame(treeOf(dir), before, `crash at rename ${last}`)
  }
  t.ok(last > 3)
})
