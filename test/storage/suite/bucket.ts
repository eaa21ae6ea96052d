import { buffer } from 'node:stream/consumers'
import { s3Objects } from '../../../lib/cluster/objects/s3-objects.js'
import { breaking } from './blobs.js'

/** What the client of a bucket must do when things go wrong. This leaves `s3` stopped. */
export async function testBucket(t, s3) {
  const url = `http://127.0.0.1:${s3.port}/aerie`
  const objects = s3Objects({ url, accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER' })
  t.teardown(() => objects.close())
  // More than the sockets between the store and its reader can hold.
  const video = Buffer.alloc(24 * 2 ** 20, 'A frame of prime length')

  t.test('content that fails after the first part is not blamed on the store', async (t) => {
    await t.rejects(objects.put('broken', breaking(video.subarray(0, 6 * 2 ** 20))), /Dropped/)
    t.strictSame(s3.keys('broken'), [])
  })

  t.test('a download that loses its connection', async (t) => {
    await objects.put('video', [video])
    const whole = await objects.get('video')
    const part = await objects.get('video', { start: 7, end: video.length - 8 })
    const chunks = [whole, part].map((stream) => stream[Symbol.asyncIterator]())
    const firsts = await Promise.all(chunks.map(async (each) => (await each.next()).value))
    await s3.stop()
    await s3.start()
    const [all, some] = await Promise.all(
      chunks.map(async (rest, n) => Buffer.concat([firsts[n], await buffer(rest)])),
    )
    t.ok(all.equals(video) && some.equals(video.subarray(7, -7)), 'goes on where it was')

    const doomed = await objects.get('video')
    await s3.stop()
    await t.rejects(buffer(doomed), { code: 'AERIE_STORE_AWAY' }, 'or says that the store is away')
  })
}
