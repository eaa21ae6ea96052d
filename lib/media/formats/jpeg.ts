import type { Edit } from '../edits.js'
import { cleanBlock } from './blocks.js'
import { exifWithoutPosition, upright } from './exif.js'
import type { Dimensions, Format } from './format.js'
import type { Reader, Span } from './reader.js'
import { xmpWithoutPosition } from './xmp.js'

const MARKERS = { app1: 0xe1, scan: 0xda }
const FRAME_MARKERS = [0xc0, 0xc1, 0xc2, 0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf]
const MAX_SEGMENTS = 10_000

const EXIF = 'Exif\0'
const XMP = 'http://ns.adobe.com/xap/1.0/\0'
const MORE_XMP = 'http://ns.adobe.com/xmp/extension/\0'
/** A piece of extended XMP opens with a digest, the whole length, and its own offset. */
const MORE_XMP_HEADER = MORE_XMP.length + 32 + 4 + 4
/** Where the video of a motion photo was taken: `+48.8584+002.2945/`. */
const VIDEO_PLACE = '©xyz'

/** The segments before the pixels, each with the first bytes of its data. */
async function* segmentsOf(
  reader: Reader,
): AsyncGenerator<Span & { marker: number; head: Buffer }> {
  for (let at = 2, count = 0; count < MAX_SEGMENTS; count++) {
    const bytes = await reader.read(at, 4 + MORE_XMP.length)
    const [lead, marker = 0] = bytes
    if (bytes.length < 4 || (lead === 0xff && marker === MARKERS.scan)) return
    // Decoders skip padding and stray bytes between segments.
    if (lead !== 0xff || marker === 0xff || marker === 0) {
      at++
      continue
    }
    const length = bytes.readUInt16BE(2)
    yield { marker, start: at + 4, length: length - 2, head: bytes.subarray(4) }
    at += 2 + length
  }
}

const isLabelled = (head: Buffer, label: string) => head.toString('latin1').startsWith(label)

async function measure(reader: Reader): Promise<Dimensions | undefined> {
  // Browsers insist on a segment right after the signature, though other decoders do not.
  if ((await reader.read(2, 1))[0] !== 0xff) return undefined
  let size: Dimensions | undefined
  let exif: Buffer | undefined
  for await (const { marker, start, length, head } of segmentsOf(reader)) {
    if (FRAME_MARKERS.includes(marker)) {
      size ??= { width: head.readUInt16BE(3), height: head.readUInt16BE(1) }
    } else if (marker === MARKERS.app1 && isLabelled(head, EXIF)) {
      exif ??= await reader.read(start, length)
    }
  }
  return size && upright(size, exif)
}

async function hidePosition(reader: Reader): Promise<Edit[]> {
  return [...(await cleanLabelledBlocks(reader)), ...(await cleanMislabelledBlocks(reader))]
}

/** Decoders look at only the first letters of a label. */
async function cleanMislabelledBlocks(reader: Reader): Promise<Edit[]> {
  const edits: Edit[][] = []
  for await (const segment of segmentsOf(reader)) {
    const has = (label: string) => isLabelled(segment.head, label)
    if (segment.marker !== MARKERS.app1 || [EXIF, XMP, MORE_XMP].some(has)) continue
    if (has('Exif')) edits.push(await cleanBlock(reader, [segment], exifWithoutPosition))
    if (has('http')) edits.push(await cleanBlock(reader, [segment], xmpWithoutPosition))
  }
  return edits.flat()
}

/** Searches the whole file, since phones append previews, depth maps and video to a photo. */
async function cleanLabelledBlocks(reader: Reader): Promise<Edit[]> {
  const edits: Edit[][] = []
  const moreXmp: (Span & { order: string })[] = []
  for await (const { at, text } of reader.search([EXIF, XMP, MORE_XMP, VIDEO_PLACE])) {
    if (text === VIDEO_PLACE) {
      edits.push(await cleanBlock(reader, [{ start: at + 8, length: 48 }], withoutCoordinates))
      continue
    }
    const head = await reader.readMetadata({
      start: Math.max(at - 4, 0),
      length: 4 + MORE_XMP_HEADER,
    })
    if (head[0] !== 0xff || head[1] !== MARKERS.app1) continue
    const length = head.readUInt16BE(2) - 2
    if (text === MORE_XMP) {
      const order = head.toString('hex', 4)
      moreXmp.push({ start: at + MORE_XMP_HEADER, length: length - MORE_XMP_HEADER, order })
    } else {
      const clean = text === EXIF ? exifWithoutPosition : xmpWithoutPosition
      edits.push(await cleanBlock(reader, [{ start: at, length }], clean))
    }
  }
  moreXmp.sort((a, b) => a.order.localeCompare(b.order, 'en'))
  return [...edits.flat(), ...(await cleanBlock(reader, moreXmp, xmpWithoutPosition))]
}

function withoutCoordinates(block: Buffer): Buffer {
  const zeroed = (place: string) => place.replace(/\d/g, '0')
  return Buffer.from(block.toString('latin1').replace(/^([+-][\d.]+){2,3}/, zeroed), 'latin1')
}

export const jpeg: Format = { name: 'jpeg', signature: /^\xff\xd8/, measure, hidePosition }
