// The default limits, each just under and far over, on a real server with little memory.
import { once } from 'node:events'
import { Agent, request } from 'node:http'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { json } from 'node:stream/consumers'
import { crc32, deflateRawSync, deflateSync } from 'node:zlib'
import sharp from 'sharp'
import t from 'tap'
import { pngChunk } from '../media/pictures.js'
import { filesBelow, FORM_HEADERS, formOf } from '../media/support.js'
import { startServer } from '../support/process.js'
import { makeSiteFolder } from '../support/site.js'
import { themeFiles, zipOf } from '../themes/support.js'

const MIB = 2 ** 20
const ZEROS = Buffer.alloc(MIB)
const dir = await makeSiteFolder(t)
const session = {}
const server = await startServer(t, dir, { session, flags: ['--max-old-space-size=96'] })
const stored = async () => [
  ...(await filesBelow(join(dir, 'content'))),
  ...(await filesBelow(join(dir, '.aerie/incoming'))),
]

/** Sends one part of any size, without holding it, until it is answered. */
async function stream(part, bytes, headers = {}) {
  const [head, tail] = String(formOf([{ ...part, value: '|' }])).split('|')
  function* body() {
    yield head
    for (let sent = 0; sent < bytes; sent += MIB) yield ZEROS.subarray(0, bytes - sent)
    yield tail
  }
  const agent = new Agent({ keepAlive: true })
  const sending = request(`${server.url}/api/media/upload`, {
    method: 'POST',
    agent,
    headers: { ...FORM_HEADERS, ...headers, authorization: `Bearer ${session.token}` },
  })
  Readable.from(body()).pipe(sending.on('error', () => undefined))
  const [response] = await once(sending, 'response')
  const answer = { status: response.statusCode, ...(await json(response)) }
  agent.destroy()
  return answer
}

async function refuses(t, name, send, status, message) {
  const before = await stored()
  t.match(await send(), { status, message }, name)
  t.strictSame(await stored(), before, 'and stores nothing')
}

t.test('an upload has at most 100 MiB', async (t) => {
  const video = { filename: 'a.mp4' }
  const before = server.peakMegabytes()
  t.match(await stream(video, 100 * MIB), { status: 201, data: { size: 100 * MIB } })
  t.ok(server.peakMegabytes() - before < 90, 'it is not held in memory')

  for (const [name, send] of Object.entries({
    'a byte more': () => stream(video, 100 * MIB + 1),
    'a terabyte that is announced': () => stream(video, 0, { 'content-length': 2 ** 40 }),
  })) {
    await refuses(t, name, send, 413, /at most 100 MiB/)
  }
})

/** One bit a pixel. With `rows` given, the rest is only claimed. */
function blackPng(width, height, rows = height) {
  const header = Buffer.from([...Array(8).fill(0), 1, 0, 0, 0, 0])
  header.writeUInt32BE(width)
  header.writeUInt32BE(height, 4)
  const pixels = deflateSync(Buffer.alloc((Math.ceil(width / 8) + 1) * rows))
  const chunks = [pngChunk('IHDR', header), pngChunk('IDAT', pixels), pngChunk('IEND')]
  return Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...chunks])
}

/** A canvas of 2,000 × 2,000, on which each frame paints one pixel. */
function gifOf(frames) {
  const frame = '21f904000a0000002c0000000001000100000202440100'
  return Buffer.from(`474946383961d007d007800000000000ffffff${frame.repeat(frames)}3b`, 'hex')
}

const copyOf = ({ data }) => server.visit(`/content/uploads${data.url}?w=400&format=webp`)

t.test('an image has at most 100 megapixels', async (t) => {
  const vast = await server.addFile('a.png', blackPng(10_000, 10_000))
  t.has(await sharp((await copyOf(vast)).bytes).metadata(), { width: 400, height: 400 })
  for (const [width, height] of [
    [10_000, 10_001],
    [1_000_000, 1_000_000],
  ]) {
    const send = () => server.addFile('a.png', blackPng(width, height, 1))
    await refuses(t, `${width} × ${height}`, send, 413, /at most 100 megapixels/)
  }
})

t.test('an animation is resized if its frames have at most 100 megapixels together', async (t) => {
  const short = await copyOf(await server.addFile('a.gif', gifOf(25)))
  t.has(await sharp(short.bytes).metadata(), { format: 'webp', width: 400, height: 400 })
  const copies = () => filesBelow(join(dir, '.aerie/cache/images'))
  const before = await copies()
  for (const frames of [26, 10_000]) {
    const long = await server.addFile('a.gif', gifOf(frames))
    t.match(await copyOf(long), { status: 422, error: /100 megapixels, counting every frame/ })
    t.ok((await server.visit(`/content/uploads${long.data.url}`)).bytes.equals(gifOf(frames)))
  }
  t.strictSame(await copies(), before)
})

t.test('a theme has at most 5,000 files and 100 MiB', async (t) => {
  const install = (entries) =>
    server.upload('/api/themes/upload', 'theme', 'a.zip', zipOf(themeFiles(), entries))
  const many = (count, entry) =>
    Array.from({ length: count }, (_, n) => ({ name: `assets/${n}`, method: 0, ...entry }))
  const mebibyte = { method: 8, data: deflateRawSync(ZEROS), size: MIB, checksum: crc32(ZEROS) }
  const required = Object.values(themeFiles())
  const rest = { name: 'rest', content: ZEROS.subarray(required.join('').length) }
  const empty = many(5000 - required.length - 1).slice(99)
  const largest = [...many(99, mebibyte), rest, ...empty]

  // Deflate's blocks can be joined, if all but the last say that more follows.
  const block = deflateRawSync(ZEROS, { finishFlush: 2 })
  const bomb = {
    name: 'a',
    size: 9,
    data: Buffer.concat([...Array(4000).fill(block), mebibyte.data]),
  }
  for (const [name, entries, message] of [
    ['a file more', [...largest, { name: 'a' }], /limit of 5000 files/],
    ['10,000 files', many(10_000), /limit of 5000 files/],
    ['a byte more', [...many(99, mebibyte), rest, { name: 'a', content: '!' }], /limit of 100 MiB/],
    ['a gibibyte', many(1024, mebibyte), /limit of 100 MiB/],
    ['4 GiB that claim to be 9 bytes', [bomb], /"a" cannot be unpacked \(too many bytes/],
    ['files that all understate', many(500, { ...mebibyte, size: 9 }), /too many bytes/],
    ['entries that share their bytes', many(400, { method: 8, packedSize: 9999 }), /larger than/],
    [
      'entries with endless extra fields',
      many(100, { extra: Buffer.alloc(65_532), checksum: 1 }),
      /checksum/,
    ],
  ]) {
    await refuses(t, name, () => install(entries), 400, message)
  }

  t.equal((await install(largest)).status, 201)
  t.equal((await filesBelow(join(dir, 'content/themes/kestrel'))).length, 5000)
})

t.test('the server has stayed small', async (t) => {
  const peak = Math.round(server.peakMegabytes())
  t.ok(peak < 500, `${peak} MB at most`)
})
