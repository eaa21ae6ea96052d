import { crc32 } from 'node:zlib'
import sharp from 'sharp'

export const plain = (width, height, background = 'teal') =>
  sharp({ create: { width, height, channels: 3, background } })

export const png = (width = 4, height = 3, background?) =>
  plain(width, height, background).png().toBuffer()

/** Red on the left and blue on the right, as stored. */
export function halves(width, height) {
  const pixels = Buffer.alloc(width * height * 3)
  for (let at = 0; at < width * height; at++)
    pixels[at * 3 + (at % width < width / 2 ? 0 : 2)] = 255
  return sharp(pixels, { raw: { width, height, channels: 3 } })
}

export async function animation(format, width, height) {
  const frames = await Promise.all(['red', 'lime', 'blue'].map((hue) => png(width, height, hue)))
  return sharp(frames, { join: { animated: true } })
    .toFormat(format, { delay: [100, 200, 300], effort: 1 })
    .toBuffer()
}

export const svg = (attributes, body = '') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${body}</svg>`

export const XMP_WITH_POSITION = `<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" xmlns:gps="urn:example"
 xmlns:dc="http://purl.org/dc/elements/1.1/" exif:GPSLatitude="48,51.4567N" dc:format="kept">
<exif:GPSLongitude>2,17.7654E</exif:GPSLongitude><dc:source>Névé</dc:source>
</rdf:Description></rdf:RDF></x:xmpmeta>`

/** Seconds of latitude that appear nowhere else, so that they can be looked for in any bytes. */
const SECONDS = 0x01e240

export function photoWithPosition(format, image = halves(64, 48)) {
  const IFD3 = { GPSLatitudeRef: 'N', GPSLatitude: `48/1 51/1 ${SECONDS}/10007` }
  return image
    .withExif({ IFD0: { Copyright: 'Field Notes' }, IFD3 })
    .withXmp(XMP_WITH_POSITION)
    .toFormat(format, { effort: 1 })
    .toBuffer()
}

/** The kinds of position that lie in some bytes, uncompressed. */
export function positionsIn(bytes) {
  const traces = {
    exif: [Buffer.from('40e20100', 'hex'), Buffer.from('0001e240', 'hex')],
    xmp: ['51.4567', '17.7654'],
  }
  return Object.keys(traces).filter((kind) => traces[kind].some((trace) => bytes.includes(trace)))
}

/** Those too that only a decoder finds. */
export async function positionsOf(image) {
  const { exif, xmp } = await sharp(image).metadata()
  return positionsIn(Buffer.concat([image, exif, xmp].filter(Boolean)))
}

export function pngChunk(type, ...data) {
  const body = Buffer.concat([type, ...data].map((piece) => Buffer.from(piece, 'latin1')))
  const chunk = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)])
  chunk.writeUInt32BE(body.length - 4)
  chunk.writeUInt32BE(crc32(body), chunk.length - 4)
  return chunk
}

/** A PNG with more chunks right after its header. */
export const withChunks = (image, ...chunks) =>
  Buffer.concat([image.subarray(0, 33), ...chunks, image.subarray(33)])

/** An icon that holds one PNG. */
export function ico(image, width, height) {
  const header = Buffer.from([
    0,
    0,
    1,
    0,
    1,
    0,
    width,
    height,
    0,
    0,
    1,
    0,
    32,
    0,
    ...Array(8).fill(0),
  ])
  header.writeUInt32LE(image.length, 14)
  header.writeUInt32LE(header.length, 18)
  return Buffer.concat([header, image])
}
