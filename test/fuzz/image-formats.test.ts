// Sound images with a few bytes changed, moved or cut off, against the readers and against sharp.
import { equal, ok } from 'node:assert/strict'
import { deflateSync } from 'node:zlib'
import fc from 'fast-check'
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
  png,
  pngChunk,
  positionsIn,
  svg,
  withChunks,
  XMP_WITH_POSITION,
} from '../media/pictures.js'
import { fuzz } from '../support/chance.js'

sharp.cache(false)

const photos = await Promise.all(
  ['jpeg', 'png', 'webp', 'avif'].map((format) => photoWithPosition(format, halves(24, 16))),
)
const bitmaps = [
  ...photos,
  await animation('gif', 8, 6),
  await animation('webp', 8, 6),
  await halves(8, 6).webp({ lossless: true }).toBuffer(),
]
const packedXmp = deflateSync(XMP_WITH_POSITION)
const others = [
  await photoWithPosition('tiff', halves(4, 4)),
  withChunks(await png(), pngChunk('iTXt', 'XML:com.adobe.xmp\0\x01\0en\0\0', packedXmp)),
  withChunks(await png(), pngChunk('tEXt', 'Raw profile type exif\0\nexif\n4\n49492a00\n')),
  ico(await png(), 4, 3),
  Buffer.from(`<!DOCTYPE svg [<!ENTITY a "b">]><!-- -->${svg('width="2cm" viewBox="0 0 3 2"')}`),
]

const EDGES = ['00', '01', '7f', 'ff', '0000', 'ffff', '00000000', '00000001', 'ffffffff']
const place = fc.noBias(fc.oneof(fc.nat(64), fc.nat(500), fc.nat(2 ** 16)))
const bytes = fc.oneof(
  fc.constantFrom(...EDGES).map((hex) => Buffer.from(hex, 'hex')),
  fc.uint8Array({ minLength: 1, maxLength: 2 }),
)
const mutation = fc.oneof(
  { weight: 6, arbitrary: fc.record({ at: place, put: bytes }) },
  fc.record({ at: place, put: bytes, removed: fc.nat(12) }),
  fc.record({ at: place, from: place, length: fc.nat(64) }),
  fc.record({ at: place, removed: fc.constant(Infinity) }),
)

function mutate(image, { at, put = [], from, length, removed = put.length }) {
  const start = at % (image.length + 1)
  const inserted =
    from === undefined ? put : image.subarray(from % image.length).subarray(0, length)
  const pieces = [image.subarray(0, start), inserted, image.subarray(start + removed)]
  return Buffer.concat(pieces.map((piece) => Buffer.from(piece)))
}

const damaged = (images, maxLength) =>
  fc
    .tuple(fc.constantFrom(...images), fc.array(mutation, { minLength: 1, maxLength }))
    .map(([original, mutations]) => {
      const image = mutations.reduce(mutate, original)
      return { original, image, [fc.toStringMethod]: () => image.toString('base64') }
    })

/** As a store gives it: in pieces, which may end anywhere. */
const inPieces = (image, length) => ({
  size: image.length,
  async *stream({ start, end }) {
    for (let at = start; at <= end; at += length) {
      yield image.subarray(at, Math.min(at + length, end + 1))
    }
  },
})

const cleaned = async (content) => edited(content, await editsHidingPosition(content))
const clean = async (image) => collect(whole(await cleaned(contentOfBuffer(image))))

/** What the decoder of resized copies makes of the header. */
async function decoded(image) {
  if (image.length === 0) return undefined
  const decoder = sharp(image, { failOn: 'none', limitInputPixels: false })
  return decoder.metadata().catch(() => undefined)
}

fuzz(
  t,
  'a damaged image is measured and cleaned without a crash',
  damaged([...bitmaps, ...others], 8),
  async ({ image }) => {
    const { width = 1, height = 1 } = (await measureImage(contentOfBuffer(image))) ?? {}
    ok([width, height].every((side) => Number.isSafeInteger(side) && side >= 1))
    const content = await cleaned(contentOfBuffer(image))
    equal((await collect(whole(content))).length, content.size)
  },
  1000,
)

fuzz(t, 'no image is larger than it is measured', damaged(bitmaps, 3), async ({ image }) => {
  const [ours, theirs] = [await measureImage(contentOfBuffer(image)), await decoded(image)]
  if (!ours || !theirs) return
  const [measured, real] = [ours, theirs].map(({ width, height }) => width * height)
  ok(measured >= real, `${ours.format}: ${measured} pixels for ${real}`)
})

fuzz(
  t,
  'a position that a decoder finds in spite of damage is taken out',
  damaged(photos, 3),
  async ({ original, image }) => {
    const [sound, before] = [await decoded(original), await decoded(image)]
    const after = before && (await decoded(await clean(image)))
    // In a block that is itself damaged, nobody can tell what is a position.
    for (const block of ['exif', 'xmp'].filter((name) => before?.[name]?.equals(sound[name]))) {
      equal(positionsIn(after?.[block] ?? Buffer.alloc(0)).join(), '', `${before.format} ${block}`)
    }
  },
)

fuzz(
  t,
  'any range of a cleaned photo is the same, however the store cuts it up',
  fc.tuple(damaged(photos, 1), fc.integer({ min: 5, max: 300 }), fc.nat(), fc.nat()),
  async ([{ image }, pieceLength, ...ends]) => {
    const content = await cleaned(inPieces(image, pieceLength))
    if (content.size === 0) return
    const [start, end] = ends.map((at) => at % content.size).sort((a, b) => a - b)
    const wanted = (await clean(image)).subarray(start, end + 1)
    ok(wanted.equals(await collect(content.stream({ start, end }))))
  },
  150,
)
