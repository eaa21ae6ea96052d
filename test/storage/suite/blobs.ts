import { createHash } from 'node:crypto'
import { buffer, text } from 'node:stream/consumers'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { becomes } from '../../support/eventually.js'

export async function* breaking(bytes = Buffer.from('New')) {
  yield bytes
  throw new Error('Dropped')
}

export async function pathsIn(store, folder) {
  const paths = []
  for await (const { path } of store.list(folder)) paths.push(path)
  return paths.sort()
}

const folderOf = (texts) =>
  Object.entries(texts).map(([path, text]) => ({
    path,
    read:
      typeof text === 'function'
        ? text
        : async function* () {
            yield Buffer.from(text)
          },
  }))

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex')

/** What all Blobs must do. `open` gives new ones. */
export async function testBlobs(t, open) {
  t.test('blobs are written, read in ranges, listed and removed', async (t) => {
    const blobs = await open(t)
    const paths = ['collections/a.yml', 'themes/t/a.css', 'uploads/images/50% é+東?#.txt']
    for (const path of paths) {
      await blobs.write(path, Buffer.from('0123456789'))
      t.match(await blobs.describe(path), { path, size: 10, modifiedAt: Date })
      t.equal(await text(await blobs.read(path)), '0123456789')
      t.equal(await text(await blobs.read(path, { start: 2, end: 4 })), '234')
      t.equal(await text(await blobs.read(path, { start: 8, end: 5000 })), '89')
    }
    await blobs.write('uploads/images-old/b.txt', Buffer.from('B'))
    t.strictSame(await pathsIn(blobs, 'uploads/images'), [paths[2]])
    t.strictSame(await pathsIn(blobs, paths[2]), [paths[2]])
    t.strictSame((await blobs.namesIn('uploads')).sort(), ['images', 'images-old'])
    t.equal(await blobs.describe('uploads/images'), undefined)

    await blobs.remove('uploads/images')
    await blobs.remove('uploads/never-there')
    t.equal(await blobs.read(paths[2]), undefined)
    t.strictSame(await pathsIn(blobs, 'uploads'), ['uploads/images-old/b.txt'])
  })

  t.test('an empty blob and large streams come back whole', async (t) => {
    const blobs = await open(t)
    const sizes = { 'uploads/empty': 0, 'uploads/video.mp4': 176, 'uploads/a.metadata.json': 6 }
    for (const [path, count] of Object.entries(sizes)) {
      const chunks = Array.from({ length: count }, (_, n) => Buffer.alloc(65_536, n))
      await blobs.write(
        path,
        (async function* () {
          yield* chunks
        })(),
      )
      t.equal((await blobs.describe(path)).size, count * 65_536)
      t.equal(sha256(await buffer(await blobs.read(path))), sha256(Buffer.concat(chunks)), path)
    }
    const seam = { start: 80 * 65_536 - 1, end: 80 * 65_536 }
    t.strictSame([...(await buffer(await blobs.read('uploads/video.mp4', seam)))], [79, 80])
  })

  t.test('a stream that breaks off leaves the old bytes', async (t) => {
    const blobs = await open(t)
    await blobs.write('uploads/a.txt', Buffer.from('Old'))
    await t.rejects(blobs.write('uploads/a.txt', breaking()), /Dropped/)
    t.equal(await text(await blobs.read('uploads/a.txt')), 'Old')
    t.strictSame(await pathsIn(blobs, 'uploads'), ['uploads/a.txt'])
  })

  t.test('no path leads out of the store', async (t) => {
    const blobs = await open(t)
    await blobs.write('themes/other/secret', Buffer.from('x'))
    for (const path of [
      'data/settings.json',
      'uploads/../data/settings.json',
      'uploads/.hidden',
      '',
    ]) {
      t.equal(await blobs.read(path), undefined, path)
      await t.rejects(blobs.write(path, Buffer.from('x')), /not a path inside/)
      await t.rejects(blobs.remove(path), /not a path inside/)
    }
    t.equal(await blobs.folder('themes/t').read('../other/secret'), undefined)
    await t.rejects(blobs.replaceFolder('themes/t', folderOf({ '../x': 'x' })), /not a path inside/)
  })

  t.test('a folder is replaced whole or not at all', async (t) => {
    const blobs = await open(t)
    const folder = blobs.folder('themes/t')
    await blobs.replaceFolder('themes/t', folderOf({ 'a.css': 'A', 'old/b.css': 'B' }))
    await t.rejects(
      blobs.replaceFolder('themes/t', folderOf({ 'a.css': 'A2', c: breaking })),
      /Dropped/,
    )
    t.equal(await text(await folder.read('a.css')), 'A')

    await blobs.replaceFolder('themes/t', folderOf({ 'a.css': 'A3', 'new/c.css': 'C' }))
    t.strictSame(await pathsIn(folder, ''), ['a.css', 'new/c.css'])
    t.strictSame(await pathsIn(folder, 'new'), ['new/c.css'])
    t.match(await folder.describe('a.css'), { path: 'a.css', realPath: 'a.css', size: 2 })
    t.equal(await text(await folder.read('a.css')), 'A3')

    await blobs.removeFolder('themes/t')
    t.strictSame(await blobs.namesIn('themes'), [])
  })

  t.test('a watcher hears of its own folder only', async (t) => {
    const blobs = await open(t)
    await blobs.write('uploads/first', Buffer.from('x'))
    const heard = new Set()
    const onBatch = () => void watcher.take().forEach((path) => heard.add(path))
    const watcher = blobs.watch('uploads', onBatch, t.error)
    t.teardown(() => watcher.close())
    await blobs.write('collections/a.yml', Buffer.from('x'))
    await blobs.write('uploads/second', Buffer.from('x'))
    await blobs.remove('uploads/first')
    await becomes(t, () => [...heard].sort(), ['first', 'second'])
  })

  t.test('work under one name takes turns', async (t) => {
    const blobs = await open(t)
    await blobs.write('collections/count', Buffer.from('0'))
    const count = async () => Number(await text(await blobs.read('collections/count')))
    const add = () =>
      blobs.exclusively('count', async () => {
        const before = await count()
        await nextTurn()
        await blobs.write('collections/count', Buffer.from(String(before + 1)))
      })
    await Promise.all(Array.from({ length: 8 }, add))
    t.equal(await count(), 8)
  })
}
