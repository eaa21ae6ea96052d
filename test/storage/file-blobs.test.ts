import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import t from 'tap'
import { createFileBlobs } from '../../lib/blobs/file-blobs.js'
import { makeSiteFolder } from '../support/site.js'

async function open(t) {
  const root = join(await makeSiteFolder(t, { files: { 'settings.json': '{}' } }), 'content')
  return { root, blobs: createFileBlobs(root) }
}

async function pathsIn(blobs, folder) {
  const paths = []
  for await (const { path } of blobs.list(folder)) paths.push(path)
  return paths.sort()
}

t.test('blobs are written, read in ranges, listed and removed', async (t) => {
  const { blobs } = await open(t)
  await blobs.write('uploads/images/a.txt', Buffer.from('0123456789'))
  await blobs.write('uploads/documents/b.txt', Buffer.from('B'))
  t.match(await blobs.describe('uploads/images/a.txt'), { size: 10, modifiedAt: Date })
  t.equal(await text(await blobs.read('uploads/images/a.txt', { start: 2, end: 4 })), '234')
  t.strictSame(await pathsIn(blobs, 'uploads'), ['uploads/documents/b.txt', 'uploads/images/a.txt'])

  await blobs.remove('uploads/images')
  t.equal(await blobs.read('uploads/images/a.txt'), undefined)
  t.strictSame(await pathsIn(blobs, 'uploads'), ['uploads/documents/b.txt'])
})

t.test('a stream that breaks off leaves the old bytes and nothing else', async (t) => {
  const { root, blobs } = await open(t)
  await blobs.write('uploads/a.txt', Buffer.from('Old'))
  async function* breaking() {
    yield Buffer.from('New')
    throw new Error('Dropped')
  }
  await t.rejects(blobs.write('uploads/a.txt', breaking()), /Dropped/)
  t.equal(await text(await blobs.read('uploads/a.txt')), 'Old')
  t.strictSame(await readdir(join(root, 'uploads')), ['a.txt'])
})

t.test('no path leads out of the store', async (t) => {
  const { blobs } = await open(t)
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
})
