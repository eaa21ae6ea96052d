import type { Edit } from '../edits.js'
import { cleanBlock } from './blocks.js'
import { exifWithoutPosition, upright } from './exif.js'
import type { Dimensions, Format } from './format.js'
import type { Reader, Span } from './reader.js'
import { xmpWithoutPosition } from './xmp.js'

const HEAD_BYTES = 8
const FOURTEEN_BITS = 0x3fff

async function* chunksOf(reader: Reader): AsyncGenerator<Span & { type: string }> {
  for (let at = 12; at + HEAD_BYTES <= reader.size;) {
    const head = await reader.read(at, HEAD_BYTES)
    const [type, length] = [head.toString('latin1', 0, 4), head.readUInt32LE(4)]
    yield { type, start: at + HEAD_BYTES, length }
    at += HEAD_BYTES + length + (length % 2)
  }
}

/** The first chunk tells the size: of a canvas, a lossless image or a lossy one. */
function sizeIn(type: string, data: Buffer): Dimensions | undefined {
  if (type === 'VP8X') {
    return { width: data.readUIntLE(4, 3) + 1, height: data.readUIntLE(7, 3) + 1 }
  }
  if (type === 'VP8L') {
    const bits = data.readUInt32LE(1)
    return { width: (bits & FOURTEEN_BITS) + 1, height: ((bits >> 14) & FOURTEEN_BITS) + 1 }
  }
  if (type !== 'VP8 ') return undefined
  return {
    width: data.readUInt16LE(6) & FOURTEEN_BITS,
    height: data.readUInt16LE(8) & FOURTEEN_BITS,
  }
}

async function measure(reader: Reader): Promise<Dimensions | undefined> {
  let size: Dimensions | undefined
  let exif: Buffer | undefined
  let frames = 0
  for await (const chunk of chunksOf(reader)) {
    size ??= sizeIn(chunk.type, await reader.read(chunk.start, 10))
    if (chunk.type === 'ANMF') frames++
    if (chunk.type === 'EXIF') exif = await reader.readMetadata(chunk)
  }
  return size && (frames > 1 ? { ...size, frames } : upright(size, exif))
}

async function hidePosition(reader: Reader): Promise<Edit[]> {
  const edits: Edit[][] = []
  for await (const chunk of chunksOf(reader)) {
    if (chunk.type === 'EXIF') edits.push(await cleanBlock(reader, [chunk], exifWithoutPosition))
    if (chunk.type === 'XMP ') edits.push(await cleanBlock(reader, [chunk], xmpWithoutPosition))
  }
  return edits.flat()
}

export const webp: Format = { name: 'webp', signature: /^RIFF.{4}WEBP/s, measure, hidePosition }
