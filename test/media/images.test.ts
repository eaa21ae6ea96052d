import { readFile } from 'node:fs/promises'
import { buffer } from 'node:stream/consumers'
import sharp from 'sharp'
import t from 'tap'
import { contentOfBuffer } from '../../lib/media/content.js'
import { CopyCache, MAX_WAITING } from '../../lib/media/copies/copy-cache.js'
import { becomes } from '../support/eventually.js'
import { makeSiteFolder } from '../support/site.js'
import {
  animation,
  halves,
  photoWithPosition,
  png,
  pngChunk,
  positionsOf,
  svg,
  withChunks,
} from './pictures.js'
import { openMediaSite } from './support.js'

const config = { images: { widths: [80, 20, 40] }, limits: { imageMegapixels: 1 } }
const site = await openMediaSite(t, { config })
const { images, mediaStore, blobs } = site.app

/** What an address gives, by its header and by its bytes. */
async function look(url) {
  const { rawPayload, headers } = await site.fetch(url)
  return { type: headers['content-type'], ...(await sharp(rawPayload).metadata()) }
}

async function copyIn(t, url, bytes) {
  await site.copyIn(url, bytes)
  await becomes(t, () => mediaStore.findByUrl(url)?.size, bytes.length)
}

t.test('a copy has a configured width and the format asked for', async (t) => {
  const { url } = await site.add('a.png', await png(60, 30))
  const rows = [
    [`${url}?w=20&format=webp`, 'image/webp', 'webp', 20],
    [`${url}?w=21`, 'image/png', 'png', 40],
    [`${url}?w=1&format=avif`, 'image/avif', 'heif', 20],
    [`${url}?w=99999&format=jpeg`, 'image/jpeg', 'jpeg', 60],
    [`${url}?format=jpg`, 'image/jpeg', 'jpeg', 60],
    [`/resized/20${url}.webp`, 'image/webp', 'webp', 20],
    [`/resized/20${url}.avif`, 'image/avif', 'heif', 20],
    [`/resized/30${url}.png`, 'image/png', 'png', 40],
    [`/resized/80${url}.jpeg`, 'image/jpeg', 'jpeg', 60],
  ]
  for (const [address, type, format, width] of rows) {
    t.has(await look(address), { type, format, width, height: width / 2 }, address)
  }
  t.equal((await site.copies()).length, 4, 'addresses that mean the same share a file')

  const { headers } = await site.fetch(`${url}?w=20`)
  t.match(headers['cache-control'], /immutable/)
  const again = await site.fetch(`${url}?w=20`, { headers: { 'if-none-match': headers.etag } })
  t.equal(again.statusCode, 304)
  for (const query of ['w=0', 'w=-1', 'w=wide', 'format=tiff']) {
    t.has((await site.fetch(`${url}?${query}`)).json(), { code: 'AERIE_INVALID_QUERY' }, query)
  }
  for (const address of [`20${url}.gif`, `0${url}.webp`, '20/images/none.png.webp']) {
    t.equal((await site.fetch(`/resized/${address}`)).statusCode, 404, address)
    t.equal(await images.fileOf(`/content/uploads/resized/${address}`), undefined)
  }
})

t.test('every copy that is described exists, at the width that it states', async (t) => {
  const rows = [
    [
      [100, 50],
      [20, 40, 80],
    ],
    [
      [60, 30],
      [20, 40, 60],
    ],
    [
      [40, 30],
      [20, 40],
    ],
    [[3, 2], [3]],
    [[40, 20_000], [20]],
  ]
  for (const [[width, height], widths] of rows) {
    const { url } = await site.add('a.png', await png(width, height))
    const { copies, ...size } = images.describe(url)
    t.same([size, copies.map((copy) => copy.width)], [{ width, height }, widths])
    for (const copy of copies) {
      const bytes = await readFile(await images.fileOf(copy.address))
      t.has(await sharp(bytes).metadata(), { format: 'webp', width: copy.width })
      t.ok(bytes.equals((await site.visit(copy.address)).rawPayload))
    }
  }
  t.equal(images.describe((await site.add('a.txt', 'Text')).url), undefined)
  t.equal(images.describe('/images/none.png'), undefined)
})

t.test('a photo that relies on its orientation is upright in every size', async (t) => {
  for (const format of ['jpeg', 'png', 'webp', 'avif']) {
    const turned = halves(80, 40).withMetadata({ orientation: 6 })
    const photo = await turned.toFormat(format, { effort: 1 }).toBuffer()
    const file = await site.add(`a.${format}`, photo)
    t.has(file, { width: 40, height: 80 }, format)
    t.same((await site.fetch(file.url)).rawPayload, photo)

    for (const asked of [20, 40]) {
      const copy = sharp((await site.fetch(`${file.url}?w=${asked}&format=jpeg`)).rawPayload)
      const { width, height, orientation, exif, icc } = await copy.metadata()
      t.same([width, height, orientation ?? exif ?? icc], [asked, 2 * asked, undefined])
      const pixels = await copy.raw().toBuffer()
      t.ok(pixels[(asked - 1) * 3] > 200 && pixels.at(-1) > 200, 'red is on top, and blue below')
    }
  }
})

t.test('nothing that is served gives a position away', async (t) => {
  for (const format of ['jpeg', 'png', 'webp', 'avif']) {
    const photo = await photoWithPosition(format)
    const uploaded = await site.add(`a.${format}`, photo)
    const clean = await site.stored(uploaded.url)
    t.same([await positionsOf(clean), uploaded.size], [[], clean.length], `an uploaded ${format}`)

    for (const url of [`/images/by-hand.${format}`, `/documents/${format}.misnamed`]) {
      await copyIn(t, url, photo)
      const { rawPayload, headers } = await site.fetch(url)
      t.same([rawPayload, headers['content-length']], [clean, String(clean.length)], url)
      const part = await site.fetch(url, { headers: { range: 'bytes=100-499' } })
      t.same(part.rawPayload, clean.subarray(100, 500))
      t.same(await buffer(await images.readServed(url)), clean)
      t.same(await positionsOf((await site.fetch(`${url}?w=20&format=png`)).rawPayload), [])
      t.same(await site.stored(url), photo, 'the file itself is left alone')
    }
  }

  const { url } = await site.add('a.png', await png())
  await site.copyIn(url, await photoWithPosition('png'))
  t.same(await positionsOf((await site.fetch(url)).rawPayload), [], 'nor one just put in its place')
})

t.test('an animation stays one', async (t) => {
  for (const format of ['gif', 'webp']) {
    const file = await site.add(`a.${format}`, await animation(format, 60, 30))
    t.has(file, { width: 60, height: 30 })
    const moving = { width: 20, height: 10, pages: 3, delay: [100, 200, 300] }
    t.has(await look(`${file.url}?w=20`), { ...moving, type: `image/${format}` })
    for (const asked of ['webp', 'avif']) {
      t.has(await look(`${file.url}?w=20&format=${asked}`), { ...moving, type: 'image/webp' })
    }
  }
  const apng = withChunks(await png(60, 30), pngChunk('acTL', [0, 0, 0, 2, 0, 0, 0, 0]))
  const { url } = await site.add('a.png', apng)
  t.same([images.describe(url).copies, (await site.fetch(`${url}?w=20`)).rawPayload], [[], apng])
})

t.test('an SVG is sent as it is, where its script cannot run', async (t) => {
  const drawing = svg(
    'xmlns:inkscape="urn:example" role="img" inkscape:version="1" viewBox="0 0 90 60"',
    '<style>rect { fill: teal }</style><script>alert(1)</script><rect width="9" height="6"/>',
  )
  const { url } = await site.add('a.svg', drawing)
  for (const query of ['', '?w=20&format=png']) {
    const { body, headers } = await site.fetch(url + query)
    t.same([body, headers['content-security-policy']], [drawing, "sandbox; script-src 'none'"])
  }
  t.same(images.describe(url), { width: 90, height: 60, copies: [] })
  t.equal((await site.fetch(`/resized/20${url}.png`)).statusCode, 404)
})

t.test('a copy that cannot be made is refused with the reason', async (t) => {
  await copyIn(t, '/images/vast.png', await png(1001, 1000))
  await copyIn(t, '/images/long.gif', await animation('gif', 600, 600))
  await copyIn(t, '/images/broken.png', (await png(60, 30)).subarray(0, 40))
  const rows = [
    ['vast.png', /at most 1 megapixels\./],
    ['long.gif', /megapixels, counting every frame/],
    ['broken.png', /decoder says: [^/]*$/],
  ]
  for (const [name, error] of rows) {
    const response = await site.fetch(`/images/${name}?w=20`)
    t.match([response.statusCode, response.json()], [422, { error }], name)
    t.equal((await site.fetch(`/images/${name}`)).statusCode, 200)
  }
  t.same(images.describe('/images/vast.png'), { width: 1001, height: 1000, copies: [] })
})

t.test('fifty requests for a new size make it once', async (t) => {
  const { url } = await site.add('a.png', await png(60, 30))
  const { folder } = blobs
  let reads = 0
  blobs.folder = (path) => ({
    ...folder(path),
    read: (...asked) => (reads++, folder(path).read(...asked)),
  })
  t.teardown(() => (blobs.folder = folder))
  const fifty = () => Promise.all(Array.from({ length: 50 }, () => site.fetch(`${url}?w=20`)))
  const answers = [...(await fifty()), ...(await fifty())]
  t.same(new Set(answers.map(({ statusCode }) => statusCode)), new Set([200]))
  t.equal(reads, 1)
})

t.test('copies go with their original', async (t) => {
  const before = await site.copies()
  const { id, url } = await site.add('a.png', await png(60, 30))
  t.has(await look(`${url}?w=20`), { height: 10 })
  await site.copyIn(url, await png(60, 60))
  t.has(await look(`${url}?w=20`), { height: 20 }, 'a replaced one gives a new copy at once')
  t.equal((await site.copies()).length, before.length + 1)

  await Promise.all([site.fetch(`${url}?w=40`), mediaStore.remove(id)])
  t.same(await site.copies(), before)
  t.notMatch((await site.leftovers()).join(), id)
  t.equal((await site.fetch(`${url}?w=20`)).statusCode, 404)
  await t.rejects(mediaStore.remove(id), { message: 'File not found' })
})

t.test('a full queue turns visitors away, and lets an export wait', async (t) => {
  const stateDir = await makeSiteFolder(t)
  const cache = new CopyCache({ stateDir, concurrency: 1, maxMegapixels: 1, isGuest: false })
  const content = contentOfBuffer(await png())
  const ask = (n, canWait) => {
    const entry = { path: `${n}.png`, size: content.size, modifiedAt: new Date(0) }
    const recipe = { width: 2, format: 'png', isAnimated: false }
    return cache.fileFor({ entry, content, isCurrent: async () => true }, recipe, canWait)
  }
  const taken = Array.from({ length: MAX_WAITING + 1 }, (_, n) => ask(n, false))
  const [refused, shared, patient] = [ask('more', false), ask(5, false), ask('export', true)]
  await t.rejects(refused, { statusCode: 503, answer: { headers: { 'retry-after': 5 } } })
  t.equal(new Set(await Promise.all([...taken, shared, patient])).size, MAX_WAITING + 2)
})
