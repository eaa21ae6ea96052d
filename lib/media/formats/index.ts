// Images are read by their headers here, and not with sharp, which needs the whole file at hand,
// takes some formats into memory, and cannot change metadata without encoding the image again.
import { hasCode } from '../../errors.js'
import type { Content } from '../content.js'
import { type Edit, inOrder } from '../edits.js'
import { tiff } from './exif.js'
import type { Dimensions, Format } from './format.js'
import { gif } from './gif.js'
import { avif, heic } from './heif.js'
import { ico } from './ico.js'
import { jpeg } from './jpeg.js'
import { png } from './png.js'
import { Reader } from './reader.js'
import { svg } from './svg.js'
import { webp } from './webp.js'

const FORMATS = [jpeg, png, gif, webp, avif, heic, tiff, ico]
const SIGNATURE_BYTES = 64

export interface ImageFacts extends Dimensions {
  /** What the bytes are, whatever the file is called. */
  format: string
}

/** Undefined if the bytes are no image that a browser shows, or if their header is damaged. */
export async function measureImage(content: Content): Promise<ImageFacts | undefined> {
  const reader = new Reader(content)
  const format = await formatOf(reader)
  const size = await format.measure?.(reader).catch(unlessCutShort)
  const sides = [size?.width, size?.height].filter((side) => side !== undefined)
  const isSound = sides.every((side) => Number.isSafeInteger(side) && side > 0)
  return size && isSound ? { format: format.name, ...size } : undefined
}

/** The edits, in order, that take every GPS position out of a photo. None for any other file. */
export async function editsHidingPosition(content: Content): Promise<Edit[]> {
  const reader = new Reader(content)
  const format = await formatOf(reader)
  return inOrder((await format.hidePosition?.(reader).catch(unlessCutShort)) ?? [])
}

async function formatOf(reader: Reader): Promise<Format> {
  const head = (await reader.read(0, SIGNATURE_BYTES)).toString('latin1')
  return FORMATS.find(({ signature }) => signature.test(head)) ?? svg
}

function unlessCutShort(error: unknown): undefined {
  if (hasCode(error, 'ERR_OUT_OF_RANGE', 'ERR_BUFFER_OUT_OF_BOUNDS')) return undefined
  throw error
}
