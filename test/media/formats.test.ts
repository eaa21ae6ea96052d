import { deflateSync, inflateSync } from 'node:zlib'
import { SaxesParser } from 'saxes'
import sharp from 'sharp'
import t from 'tap'
import { collect, contentOfBuffer, whole } from '../../lib/media/content.js'
import { edited } from '../../lib/media/edits.js'
import { editsHidingPosition, measureImage } from '../../lib/media/formats/index.js'
import {
  animation,
  halves,
  ico,
  photoWithPosition,
  plain,
  png,
  pngChunk,
  positionsIn,
  positionsOf,
  svg,
  withChunks,
  XMP_WITH_POSITION,
} from './pictures.js'

const PHOTO_FORMATS = ['jpeg', 'png', 'webp', 'avif']

const measure = (bytes) => measureImage(contentOfBuffer(Buffer.from(bytes)))
const cleaned = async (content) => edited(content, await editsHidingPosition(content))
const clean = async (bytes) => collect(whole(await cleaned(contentOfBuffer(bytes))))
const pixelsOf = (image) => sharp(image).raw().toBuffer()

function app1(...pieces) {
  const data = Buffer.concat(pieces.map((piece) => Buffer.from(piece)))
  return Buffer.concat([Buffer.from([0xff, 0xe1, (data.length + 2) >> 8, data.length + 2]), data])
}
const withSegments = (jpeg, ...segments) =>
  Buffer.concat([jpeg.subarray(0, 2), ...segments, jpeg.subarray(2)])

t.test('an image is measured as sharp shows it', async (t) => {
  const images = {
    'progressive jpeg': plain(31, 17).jpeg({ progressive: true }),
    'lossless webp': plain(301, 17).webp({ lossless: true }),
    'lossy webp': plain(301, 17).webp(),
    'tiny avif': plain(7, 5).avif({ effort: 0 }),
    gif: plain(31, 17).gif(),
  }
  for (const format of PHOTO_FORMATS) {
    for (const orientation of [3, 6]) {
      const image = plain(33, 20).withMetadata({ orientation }).toFormat(format, { effort: 1 })
      images[`${format} in orientation ${orientation}`] = image
    }
  }
  for (const [name, image] of Object.entries(images)) {
    const bytes = await image.toBuffer()
    t.has(await measure(bytes), (await sharp(bytes).metadata()).autoOrient, name)
  }
  for (const format of ['gif', 'webp']) {
    const facts = await measure(await animation(format, 30, 20))
    t.same(facts, { format, width: 30, height: 20, frames: 3 }, `animated ${format}`)
  }
  t.same(await measure(ico(await png(256, 32), 0, 32)), { format: 'ico', width: 256, height: 32 })
})

t.test('an SVG is known by its root element', async (t) => {
  const prolog = `\ufeff<?xml version="1.0"?>\n<!-- it's <html> -->
    <!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [ <!ENTITY ns "a>b"> ]>\n`
  const rows = [
    [svg('width="160" height="90px"'), { width: 160, height: 90 }],
    [svg(`width='1in' height="72pt" stroke-width="3"`), { width: 96, height: 96 }],
    [svg('width="100%" viewBox="0,0 30 20"'), { width: 30, height: 20 }],
    [svg('height="40" viewBox="0 0 30 20"'), { width: 60, height: 40 }],
    [svg('aria-label="a > b" width="1e2" height="5"'), { width: 100, height: 5 }],
    [prolog + svg('width="2" height="1"'), { width: 2, height: 1 }],
    [Buffer.from(`\ufeff${svg('width="2" height="1"')}`, 'utf16le'), { width: 2, height: 1 }],
    ['<s:svg xmlns:s="http://www.w3.org/2000/svg"/>', {}],
    [`<html>${svg('')}</html>`, undefined],
    ['<svgs/>', undefined],
    [`<!-- ${svg('')}`, undefined],
  ]
  for (const [text, size] of rows) {
    t.strictSame(await measure(text), size && { format: 'svg', ...size }, String(text).slice(-70))
  }
})

for (const format of [...PHOTO_FORMATS, 'tiff']) {
  t.test(`a ${format} file loses its position and nothing else`, async (t) => {
    const photo = await photoWithPosition(format)
    const result = await clean(photo)
    const hasExif = format !== 'tiff'
    t.same(await positionsOf(photo), hasExif ? ['exif', 'xmp'] : ['xmp'])
    t.same(await positionsOf(result), [])
    t.same(await pixelsOf(result), await pixelsOf(photo))
    t.same(await clean(result), result, 'a second cleaning changes nothing')

    const { xmp } = await sharp(result).metadata()
    t.match(xmp.toString(), /xmlns:gps="urn:example"[^]*dc:format="kept"[^]*Névé/)
    t.doesNotThrow(() => new SaxesParser({ xmlns: true }).write(xmp.toString()).close())
    if (hasExif) {
      const reread = await sharp(result).keepExif().jpeg().toBuffer()
      t.ok(reread.includes('Field Notes'), 'a decoder still reads the rest of the EXIF')
    }
    if (format === 'png') {
      const fromPixels = (image) => image.subarray(image.indexOf('IDAT'))
      t.same(fromPixels(result), fromPixels(photo))
    } else {
      t.equal(result.length, photo.length)
      t.ok(photo.filter((byte, at) => byte !== result[at]).length < 150, 'few bytes differ')
    }
  })
}

t.test('a photo with no position keeps every byte', async (t) => {
  for (const format of PHOTO_FORMATS) {
    const image = halves(8, 8).withExif({ IFD0: { Copyright: 'GPSLatitude' } })
    const photo = await image.toFormat(format, { effort: 1 }).toBuffer()
    t.same(await editsHidingPosition(contentOfBuffer(photo)), [], format)
  }
})

t.test('a position is found wherever a JPEG keeps it', async (t) => {
  const bare = await plain(8, 8).jpeg().toBuffer()
  const photo = await photoWithPosition('jpeg')
  const bigEndian = Buffer.from(
    `4d4d002a00000008 0002 8825000400000001 00000026 011200030000000100060000 00000000
     0001 0002000500000001 00000038 00000000 0001e24000002717`.replace(/\s/g, ''),
    'hex',
  )
  const cut = XMP_WITH_POSITION.indexOf('itude=')
  const moreXmp = (offset, text) =>
    app1(
      'http://ns.adobe.com/xmp/extension/\0',
      'A'.repeat(32),
      [0, 0, 0, 0, 0, 0, 0, offset],
      text,
    )
  const rows = {
    'in big-endian EXIF': withSegments(bare, app1('Exif\0\0', bigEndian)),
    'in an appended image': Buffer.concat([bare, photo]),
    'in a thumbnail': withSegments(bare, app1('Exif\0\0', bigEndian, photo)),
    'across pieces of XMP': withSegments(
      bare,
      moreXmp(2, XMP_WITH_POSITION.slice(cut)),
      moreXmp(1, XMP_WITH_POSITION.slice(0, cut)),
    ),
    'in EXIF with a damaged label': withSegments(bare, app1('Exif\x01\0', bigEndian)),
    'in XMP with a damaged label': withSegments(bare, app1('http://a/\0', XMP_WITH_POSITION)),
    'after stray bytes': withSegments(photo, Buffer.from([1, 2])),
    'in a file that is cut short': photo.subarray(0, photo.indexOf('17.7654') + 7),
    'in a motion photo': Buffer.concat([
      bare,
      Buffer.from('©xyz\0\x12..+51.4567+017.7654/', 'latin1'),
    ]),
  }
  for (const [name, bytes] of Object.entries(rows)) {
    t.notSame(positionsIn(bytes), [], `there is one ${name}`)
    t.same(positionsIn(await clean(bytes)), [], name)
  }
  const turned = await sharp(await clean(rows['in big-endian EXIF'])).metadata()
  t.equal(turned.orientation, 6, 'the entry after the position is still read')
})

t.test('a position is found after a WebP chunk whose name is no text', async (t) => {
  const photo = await photoWithPosition('webp')
  photo.fill(0x95, photo.indexOf('EXIF'), photo.indexOf('EXIF') + 1)
  const xmpOf = async (image) => (await sharp(image).metadata()).xmp
  t.same(positionsIn(await xmpOf(photo)), ['xmp'])
  t.same(positionsIn(await xmpOf(await clean(photo))), [])
})

t.test("a position is found in a PNG's text chunks", async (t) => {
  const { exif } = await sharp(await photoWithPosition('jpeg')).metadata()
  const profile = `\nexif\n${exif.length}\n${exif.toString('hex').replace(/.{72}/g, '$&\n')}\n`
  const result = await clean(
    withChunks(
      await png(),
      pngChunk('zTXt', 'Raw profile type exif\0\0', deflateSync(profile)),
      pngChunk('iTXt', 'XML:com.adobe.xmp\0\x01\0en\0\0', deflateSync(XMP_WITH_POSITION)),
      pngChunk('tEXt', 'exif:GPSLatitude\0', '51.4567'),
      pngChunk('tEXt', 'Title\0Kept'),
    ),
  )
  const after = (text) => inflateSync(result.subarray(result.indexOf(text) + text.length))
  const [, , ...lines] = after('type exif\0\0').toString().trim().split('\n')
  const block = Buffer.from(lines.join(''), 'hex')
  t.same(positionsIn(Buffer.concat([result, block, after('en\0\0')])), [])
  t.ok(block.includes('Field Notes') && after('en\0\0').includes('Névé') && result.includes('Kept'))
  t.same(await pixelsOf(result), await pixelsOf(await png()))
})

t.test('metadata without end is refused, and not searched', async (t) => {
  const bomb = pngChunk('zTXt', 'XML:com.adobe.xmp\0\0', deflateSync(Buffer.alloc(17 * 2 ** 20)))
  const swarm = Array(5000).fill(app1('Exif\0\0'))
  const jpeg = await plain(8, 8).jpeg().toBuffer()
  for (const bytes of [withChunks(await png(), bomb), withSegments(jpeg, ...swarm)]) {
    await t.rejects(clean(bytes), { code: 'AERIE_TOO_MUCH_METADATA', message: /16 MiB/ })
  }
})
