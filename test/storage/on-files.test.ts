import { readdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { createFileBlobs } from '../../lib/blobs/file-blobs.js'
import { digestOf } from '../../lib/digest.js'
import { temporaryName } from '../../lib/disk/temporaries.js'
import { openFileSource } from '../../lib/source/file-source.js'
import { openStateFile } from '../../lib/state/state-file.js'
import { makeSiteFolder } from '../support/site.js'
import { breaking, testBlobs } from './suite/blobs.js'
import { change, MAX_FILE_BYTES, testSource } from './suite/source.js'
import { testState } from './suite/state.js'

async function setUp(t, files) {
  const dir = await makeSiteFolder(t, { files })
  const [root, journal] = [join(dir, 'content/data'), join(dir, 'journal.json')]
  async function open() {
    const source = await openFileSource({
      root,
      journal,
      maxFileBytes: MAX_FILE_BYTES,
      log: console,
    })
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

const contentFolder = async (t) => join(await makeSiteFolder(t), 'content')

t.test('Source', (t) => testSource(t, async (t) => (await setUp(t, {})).open()))
t.test('Blobs', (t) => testBlobs(t, async (t) => createFileBlobs(await contentFolder(t))))
t.test('State', (t) =>
  testState(t, async (t) => {
    const state = await openStateFile(join(await makeSiteFolder(t), 'state.db'))
    t.teardown(() => state.destroy())
    return state
  }),
)

t.test('a write that fails leaves no file behind', async (t) => {
  const root = await contentFolder(t)
  const blobs = createFileBlobs(root)
  await blobs.write('uploads/a.txt', Buffer.from('Old'))
  await t.rejects(blobs.write('uploads/a.txt', breaking()), /Dropped/)
  t.strictSame(await readdir(join(root, 'uploads')), ['a.txt'])
})

t.test('a commit that is refused leaves no file behind', async (t) => {
  const { open, onDisk } = await setUp(t, { a: 'A', b: 'B' })
  const changes = [change('a', 'A2', 'A'), change('b', 'new', 'older')]
  await t.rejects((await open()).exclusively((writer) => writer.commit(changes)))
  t.strictSame(await onDisk(), { a: 'A', b: 'B' })
})

/** What a crash leaves of renaming `old` to `new` and updating `child`, after the first step. */
async function crashMidway(t, child) {
  const staged = temporaryName()
  const place = await setUp(t, { old: 'Old', new: 'New', child, [staged]: 'Child 2' })
  const steps = [
    { path: 'new', stagedName: temporaryName(), replaces: null },
    { path: 'child', stagedName: staged, replaces: digestOf('Child') },
    { path: 'old', replaces: digestOf('Old') },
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
