import { once } from 'node:events'
import { readFile, writeFile } from 'node:fs/promises'
import { request } from 'node:http'
import { json } from 'node:stream/consumers'
import t from 'tap'
import { becomes } from '../support/eventually.js'
import { EDITOR, VISITOR } from '../support/site.js'
import { ico, photoWithPosition, plain, png, positionsOf, svg } from './pictures.js'
import { FORM_HEADERS, formOf, openMediaSite } from './support.js'

const MIB = 2 ** 20
const picture = await png()
const site = await openMediaSite(t, { config: { maxUploadMb: 1, limits: { imageMegapixels: 1 } } })

t.test('a refused upload is told why, and leaves nothing', async (t) => {
  const file = (filename, value, more?) => [{ filename, value, ...more }]
  const TYPE = [415, 'Unsupported file type']
  const rows = {
    'a form with no file': [[{ name: 'alt', value: 'x' }], 400, 'No file uploaded'],
    'a file nobody asked for': [file('a.png', picture, { name: 'other' }), 400, 'No file uploaded'],
    'a file input left empty': [file('', ''), 400, 'No file uploaded'],
    'size before type': [file('a.exe', Buffer.alloc(MIB + 1)), 413, 'File too large', /1 MiB/],
    'emptiness before type': [file('a.exe', ''), 400, 'Invalid file data'],
    'a page': [file('a.html', '<p>', { type: 'image/png' }), ...TYPE, /jpg, jpeg/],
    'no extension': [file('png', picture), ...TYPE],
    'a PNG called a JPEG': [file('a.jpg', picture), ...TYPE, /\.jpg, but .* \.png/],
    'a page called an SVG': [file('a.svg', '<html><svg/></html>'), ...TYPE],
    'text called a PDF': [file('a.pdf', 'Dear reader'), ...TYPE],
    'an image cut short': [file('a.png', picture.subarray(0, 18)), ...TYPE, /damaged/],
    'a long text': [
      [{ name: 'alt', value: 'x'.repeat(65_537) }],
      400,
      'Invalid data',
      /"alt".*64 KiB/,
    ],
    'too many parts': [Array(101).fill({ name: 'a', value: '' }), 400, 'Invalid data', /100 parts/],
    'a file in base64': [
      file('a.txt', 'SGk=', { type: 'text/plain\r\nContent-Transfer-Encoding: base64' }),
      ...[400, 'Invalid data', /"file" is in base64/],
    ],
    'a name without end': [file(`${'\x01'.repeat(70_000)}.txt`, 'Text'), ...TYPE],
    'too many pixels': [file('a.png', await png(1001, 1000)), 413, 'File too large', /1 megapixel/],
  }
  for (const [name, [parts, status, error, message]] of Object.entries(rows)) {
    const response = await site.send(parts)
    t.match(
      [response.statusCode, response.json()],
      [status, { error, ...(message && { message }) }],
      name,
    )
  }
  t.equal((await site.post('/api/media/upload', {})).json().error, 'No file uploaded')
  t.equal((await site.send(file('a.png', picture), VISITOR)).statusCode, 401)
  t.equal((await site.get('/api/media', VISITOR)).statusCode, 401)
  t.equal((await site.put('/api/media/x', {}, VISITOR)).statusCode, 401)
  t.same(await site.leftovers(), [])
})

t.test('on a real socket', async (t) => {
  const url = `${await site.app.listen({ host: '127.0.0.1', port: 0 })}/api/media/upload`
  const headers = { ...FORM_HEADERS, ...(await site.headersFor('admin')) }
  const begin = (body) =>
    request(url, { method: 'POST', headers: { ...headers, 'content-length': body.length } })

  const oversize = formOf([{ filename: 'big.txt', value: Buffer.alloc(8 * MIB) }])
  const [response] = await once(begin(oversize).end(oversize), 'response')
  t.match([response.statusCode, await json(response)], [413, { message: /1 MiB/ }])
  t.same(await site.leftovers(), [], 'an oversize upload leaves nothing')

  const endless = request(url, { method: 'POST', headers }).on('error', () => undefined)
  endless.write(formOf([{ name: 'alt', value: Buffer.alloc(11 * MIB) }]).subarray(0, -50))
  t.equal((await once(endless, 'response'))[0].statusCode, 413, 'a text field without end')
  endless.destroy()

  const value = Buffer.alloc(MIB / 2)
  const form = formOf([
    { filename: 'a.txt', value },
    { name: 'alt', value: 'x'.repeat(100) },
  ])
  for (const [where, sent] of [
    ['in the file', MIB / 4],
    ['after the file', form.length - 50],
  ]) {
    const broken = begin(form).on('error', () => undefined)
    broken.write(form.subarray(0, sent))
    await becomes(t, async () => (await site.leftovers()).length, 1, 'the upload has begun')
    broken.destroy()
    await becomes(t, site.leftovers, [], `one that breaks off ${where} leaves nothing`)
  }
})

t.test(
  'an image is stored with a sidecar, whatever the order and labels of the parts',
  async (t) => {
    const response = await site.send(
      [
        { name: 'other', filename: 'b.txt', value: 'Unasked' },
        { filename: 'My_Holiday (Best).PNG', type: 'application/octet-stream', value: picture },
        { name: 'alt', type: 'application/octet-stream', value: 'A beach' },
        { name: 'width', value: '100' },
      ],
      EDITOR,
    )
    const { id, createdAt, modifiedAt, ...file } = response.json().data
    const filename = `my-holiday-best-${id}.png`
    const sidecar = {
      alt: 'A beach',
      width: 4,
      height: 3,
      originalFilename: 'My_Holiday (Best).PNG',
      updatedAt: createdAt,
    }
    t.equal(response.statusCode, 201)
    t.match([id, modifiedAt], [/^[0-9a-f]{16}$/, /^\d{4}-.*\.\d{3}Z$/])
    t.strictSame(file, {
      ...sidecar,
      filename,
      path: `content/uploads/images/${filename}`,
      url: `/images/${filename}`,
      size: picture.length,
      type: 'image',
    })
    t.same(await site.leftovers(), [`images/${filename}`, `images/${filename}.metadata.json`])
    t.same(JSON.parse(await site.stored(`${file.url}.metadata.json`)), { ...sidecar, createdAt })
    t.same(await site.list(), [response.json().data])
  },
)

t.test('any name gives a URL that works', async (t) => {
  const rows = [
    ['Ne\u0301ve\u0301 Straße.png', 'neve-strasse', 'Névé Straße.png'],
    ['Screenshot at 9.41\u202fAM.png', 'screenshot-at-941-am'],
    ['A %22quote%22.png', 'a-quote', 'A "quote".png'],
    ['写真.png', 'file'],
    ['.png', 'file'],
    ['../../data/-a--b-.png', 'a-b', '-a--b-.png'],
    ['a.metadata.json.png', 'ametadatajson'],
    [`${'long'.repeat(100)}.png`, 'long'.repeat(50)],
  ]
  for (const [name, stem, originalFilename = name] of rows) {
    const file = await site.add(name, picture)
    t.has(file, { url: `/images/${stem}-${file.id}.png`, originalFilename, alt: originalFilename })
    t.same((await site.fetch(file.url)).rawPayload, picture, stem)
  }
})

t.test('each type is known by its bytes and extension', async (t) => {
  const encoded = (format) => plain(20, 18).toFormat(format, { effort: 1 }).toBuffer()
  const image = { type: 'image', width: 20, height: 18 }
  const rows = [
    ['a.JPG', await encoded('jpeg'), 'image/jpeg', image],
    ['a.gif', await encoded('gif'), 'image/gif', image],
    ['a.webp', await encoded('webp'), 'image/webp', image],
    ['a.avif', await encoded('avif'), 'image/avif', image],
    ['a.ico', ico(await png(20, 18), 20, 18), 'image/x-icon', image],
    ['a.svg', svg('width="20" height="18"'), 'image/svg+xml', image],
    ['unsized.svg', svg(''), 'image/svg+xml', { width: 7, height: 5 }],
    [
      'Q1.final.pdf',
      '%PDF-1.4\n%%EOF',
      'application/pdf',
      { title: 'Q1', description: '', alt: '' },
    ],
    ['late.pdf', '\r\n%PDF-1.4\n%%EOF', 'application/pdf', { type: 'document' }],
    ['a.json', '{ "a": 1 }', 'application/json; charset=utf-8', { type: 'document' }],
    ['limit.mp3', Buffer.alloc(MIB), 'audio/mpeg', { size: MIB }],
  ]
  for (const [name, bytes, contentType, fields] of rows) {
    const file = await site.add(name, bytes, { width: '7', height: '5' })
    const { headers, rawPayload } = await site.fetch(file.url)
    t.has({ ...file, contentType: headers['content-type'] }, { ...fields, contentType }, name)
    t.ok(rawPayload.equals(Buffer.from(bytes)), 'and keeps its bytes')
  }
})

t.test('dedupe', async (t) => {
  const DEDUPE = { dedupe: 'true' }
  for (const format of ['jpeg', 'png']) {
    const photo = await photoWithPosition(format)
    const uploads = Array.from({ length: 5 }, (_, n) =>
      site.upload(`${n}.${format}`, photo, DEDUPE),
    )
    const answers = await Promise.all(uploads)
    const { url, id } = answers[0].json().data
    t.same(answers.map(({ statusCode }) => statusCode).sort(), [200, 200, 200, 200, 201], format)
    t.same(new Set(answers.map((answer) => answer.json().data.id)), new Set([id]))
    t.same(await positionsOf(await site.stored(url)), [], 'the position was never stored')
    t.not((await site.add(`a.${format}`, photo, { dedupe: '1' })).id, id, 'only when asked')
  }

  const first = await site.add('a.txt', 'one')
  t.not((await site.add('a.txt', 'two', DEDUPE)).id, first.id, 'the same size is not enough')
  t.same((await site.upload('b.txt', 'one', DEDUPE)).json().data, first)
  await site.copyIn(first.url, 'other')
  t.equal((await site.upload('b.txt', 'one', DEDUPE)).statusCode, 201, 'not once it is replaced')

  const copied = await photoWithPosition('png', plain(9, 9))
  await site.restart(() => site.copyIn('images/by-hand.png', copied))
  t.equal((await site.upload('a.png', copied, DEDUPE)).json().data.url, '/images/by-hand.png')
})

t.test('the media_upload filter sees a file before it is stored', async (t) => {
  const seen = []
  async function scan(upload) {
    const text = await readFile(upload.tempPath, 'utf8')
    seen.push([upload.originalFilename, upload.type])
    if (text === 'virus') throw new Error('This file is infected.')
    await writeFile(upload.tempPath, `${text}, scanned`)
    return upload
  }
  site.app.hooks.addFilter('media_upload', scan)
  t.teardown(() => site.app.hooks.removeFilter('media_upload', scan))

  const before = await site.leftovers()
  const refusal = await site.upload('Bad.txt', 'virus')
  t.same([refusal.statusCode, refusal.json().error], [422, 'This file is infected.'])
  t.same(await site.leftovers(), before)
  t.equal((await site.fetch((await site.add('a.txt', 'fine')).url)).body, 'fine, scanned')
  t.same(seen, [
    ['Bad.txt', 'document'],
    ['a.txt', 'document'],
  ])
})

t.test('a store that fails keeps no half of an upload', async (t) => {
  const { blobs } = site.app
  const { write } = blobs
  const full = Object.assign(new Error('No space left'), { code: 'ENOSPC' })
  blobs.write = (path, bytes) => (path.endsWith('.txt') ? Promise.reject(full) : write(path, bytes))
  t.teardown(() => (blobs.write = write))
  const before = await site.leftovers()
  t.equal((await site.upload('a.txt', 'text')).statusCode, 507)
  t.same(await site.leftovers(), before)
})

t.test('PUT changes the alt text and caption, and nothing else', async (t) => {
  const { id, url } = await site.add('a.png', picture)
  const put = (body, target = id) => site.put(`/api/media/${target}`, body)
  await site.copyIn(`${url}.metadata.json`, '{ "alt": "By hand", "credit": { "year": 2020 } }')

  await Promise.all([put({ caption: 'A "caption"', url: '/x' }), put({ alt: '' })])
  const wanted = { alt: '', caption: 'A "caption"', credit: { year: 2020 } }
  t.has((await put({})).json().data, { ...wanted, id, url, width: 4 })
  const { createdAt, updatedAt, ...sidecar } = JSON.parse(await site.stored(`${url}.metadata.json`))
  t.strictSame(sidecar, wanted)
  t.ok(createdAt <= updatedAt)

  t.equal((await put({ alt: 5 }, 'unknown')).json().error, 'File not found')
  t.equal((await put({ alt: 5 })).json().error, 'Invalid data')
  t.match((await put({ alt: 'x'.repeat(MIB) })).json(), { error: 'Invalid data', message: /1 MiB/ })
})
