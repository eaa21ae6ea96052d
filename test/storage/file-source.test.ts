import { readdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { digestOf } from '../../lib/digest.js'
import { openFileSource } from '../../lib/source/file-source.js'
import { makeSiteFolder } from '../support/site.js'

async function setUp(t, files) {
  const dir = await makeSiteFolder(t, { files })
  const [root, journal] = [join(dir, 'content/data'), join(dir, 'journal.json')]
  async function open() {
    const source = await openFileSource({ root, journal, maxFileBytes: 1000, log: console })
    t.teardown(() => source.close())
    return source
  }
  async function onDisk() {
    const names = await readdir(root)
    const texts = await Promise.all(names.map((name) => readFile(join(root, name), 'utf8')))
    return Object.fromEntries(names.map((name, n) => [name, texts[n]]))
  }
  return { root, journal, open, onDisk }
}

const change = (path, text, replaced) => ({
  path,
  bytes: text === null ? null : Buffer.from(text),
  replaces: replaced === undefined ? null : digestOf(replaced),
})

t.test('a commit stores all of its changes, then tells the followers', async (t) => {
  const { open, onDisk } = await setUp(t, { a: 'A', b: 'B' })
  const source = await open()
  const heard = []
  source.follow(async (paths) => void heard.push([paths, await onDisk()]))
  const changes = [change('a', null, 'A'), change('b', 'B2', 'B'), change('c', 'C')]
  await source.exclusively((writer) => writer.commit(changes))
  t.strictSame(heard[0], [['a', 'b', 'c'], { b: 'B2', c: 'C' }])
})

t.test('a commit stores nothing if one of its files is not as expected', async (t) => {
  const { open, onDisk } = await setUp(t, { a: 'A', b: 'B' })
  const source = await open()
  for (const stale of [
    change('b', 'new', 'older'),
    change('b', 'new'),
    change('b', null, 'older'),
  ]) {
    const commit = source.exclusively((writer) => writer.commit([change('a', 'A2', 'A'), stale]))
    await t.rejects(commit, { code: 'AERIE_FILE_CHANGED' })
    t.strictSame(await onDisk(), { a: 'A', b: 'B' })
  }
})

/** What a crash leaves of renaming `old` to `new` and updating `child`, after the first step. */
async function crashMidway(t, child) {
  const place = await setUp(t, { old: 'Old', new: 'New', child, '.aerie-1.tmp': 'Child 2' })
  const step = (path, staged, replaced) => ({
    ...{ path, file: join(place.root, path), staged: staged && join(place.root, staged) },
    replaces: replaced ? digestOf(replaced) : null,
  })
  const steps = [
    step('new', '.aerie-0.tmp'),
    step('child', '.aerie-1.tmp', 'Child'),
    step('old', undefined, 'Old'),
  ]
  await writeFile(place.journal, JSON.stringify(steps))
  await place.open()
  await t.rejects(readFile(place.journal), { code: 'ENOENT' })
  return place.onDisk()
}

t.test('a change to several files is completed after a crash', async (t) => {
  t.strictSame(await crashMidway(t, 'Child'), { child: 'Child 2', new: 'New' })
})

t.test('but an edit made since the crash is never overwritten', async (t) => {
  t.strictSame(await crashMidway(t, 'By hand'), { child: 'By hand', new: 'New', old: 'Old' })
})

t.test('paths that a follower failed to take in are offered again', async (t) => {
  const source = await (await setUp(t, {})).open()
  const heard = []
  source.follow(async (paths) => {
    if (heard.push(paths) === 1) throw new Error('Not now')
  })
  await t.rejects(
    source.exclusively((writer) => writer.refresh(['a'])),
    /Not now/,
  )
  await source.exclusively(async () => undefined)
  t.strictSame(heard, [['a'], ['a']])
})
