// AVIF and HEIC share a container: nested boxes, in which `meta` describes numbered items.
import type { Edit } from '../edits.js'
import { cleanBlock } from './blocks.js'
import { exifWithoutPosition } from './exif.js'
import type { Dimensions, Format } from './format.js'
import type { Reader, Span } from './reader.js'
import { xmpWithoutPosition } from './xmp.js'

const MAX_BOXES = 10_000
/** The version and flags that many boxes open with. */
const VERSION_BYTES = 4

interface Box extends Span {
  type: string
}

/** Reads the numbers of one box in turn. */
class Fields {
  readonly version: number
  readonly flags: number
  #at = 0

  constructor(private readonly bytes: Buffer) {
    this.version = this.next(1)
    this.flags = this.next(3)
  }

  next(length: number): number {
    let value = 0
    for (let n = 0; n < length; n++) value = value * 256 + this.bytes.readUInt8(this.#at++)
    return value
  }

  /** An item's number, or a count of items, which is wider from some version of each box on. */
  item(wideFrom: number): number {
    return this.next(this.version < wideFrom ? 2 : 4)
  }
}

async function boxesIn(reader: Reader, parent: Span | undefined, skip = 0): Promise<Box[]> {
  const boxes: Box[] = []
  if (!parent) return boxes
  const end = Math.min(parent.start + parent.length, reader.size)
  for (let at = parent.start + skip; at + 8 <= end && boxes.length < MAX_BOXES;) {
    const head = await reader.read(at, 16)
    const stated = head.readUInt32BE(0)
    const headBytes = stated === 1 ? 16 : 8
    const size = stated === 1 ? Number(head.readBigUInt64BE(8)) : stated || end - at
    if (size < headBytes) break
    boxes.push({
      type: head.toString('latin1', 4, 8),
      start: at + headBytes,
      length: size - headBytes,
    })
    at += size
  }
  return boxes
}

const named = (type: string, boxes: Box[]) => boxes.find((box) => box.type === type)

async function fieldsOf(reader: Reader, box: Box | undefined): Promise<Fields | undefined> {
  return box && new Fields(await reader.readMetadata(box))
}

async function open(reader: Reader): Promise<{ top: Box[]; meta: Box[] }> {
  const top = await boxesIn(reader, { start: 0, length: reader.size })
  return { top, meta: await boxesIn(reader, named('meta', top), VERSION_BYTES) }
}

async function propertiesOfMainImage(reader: Reader, meta: Box[]): Promise<Box[]> {
  const main = (await fieldsOf(reader, named('pitm', meta)))?.item(1)
  const section = await boxesIn(reader, named('iprp', meta))
  const properties = await boxesIn(reader, named('ipco', section))
  const links = await fieldsOf(reader, named('ipma', section))
  if (!links) return []
  const [indexBytes, indexMask] = links.flags & 1 ? [2, 0x7fff] : [1, 0x7f]
  for (let left = Math.min(links.next(4), MAX_BOXES); left > 0; left--) {
    const item = links.item(1)
    const indexes = Array.from({ length: links.next(1) }, () => links.next(indexBytes) & indexMask)
    if (item === main) return indexes.flatMap((index) => properties[index - 1] ?? [])
  }
  return []
}

async function measure(reader: Reader): Promise<Dimensions | undefined> {
  const { top, meta } = await open(reader)
  let size: Dimensions | undefined
  for (const { type, start } of await propertiesOfMainImage(reader, meta)) {
    const data = await reader.read(start, 16)
    const ratio = (at: number) => Math.round(data.readUInt32BE(at) / data.readUInt32BE(at + 4))
    if (type === 'ispe') size ??= { width: data.readUInt32BE(4), height: data.readUInt32BE(8) }
    // A crop, then a turn by some quarters. EXIF orientation does not count in this format.
    if (type === 'clap') size = { width: ratio(0), height: ratio(8) }
    if (type === 'irot' && data.readUInt8(0) % 2 === 1) {
      size = size && { width: size.height, height: size.width }
    }
  }
  // An animation is kept as a film. That it has more than one frame is all that we need.
  return size && named('moov', top) ? { ...size, frames: 2 } : size
}

/** Where the bytes of each of some items are. */
async function locate(reader: Reader, meta: Box[], wanted: Set<number>) {
  const places = new Map<number, Span[]>()
  const fields = await fieldsOf(reader, named('iloc', meta))
  if (!fields) return places
  const widths = fields.next(2)
  const widthAt = (shift: number) => (widths >> shift) & 0xf
  const hasMethods = fields.version > 0
  for (let left = Math.min(fields.item(2), MAX_BOXES); left > 0; left--) {
    const item = fields.item(2)
    const isInMeta = hasMethods && (fields.next(2) & 0xf) === 1
    fields.next(2)
    const base = fields.next(widthAt(4)) + (isInMeta ? (named('idat', meta)?.start ?? 0) : 0)
    const count = fields.next(2)
    if (count > 1) reader.countMetadata(count * 16)
    const spans = Array.from({ length: count }, () => {
      fields.next(hasMethods ? widthAt(0) : 0)
      return { start: base + fields.next(widthAt(12)), length: fields.next(widthAt(8)) }
    })
    if (wanted.has(item)) places.set(item, spans)
  }
  return places
}

async function hidePosition(reader: Reader): Promise<Edit[]> {
  const { meta } = await open(reader)
  const list = named('iinf', meta)
  const countBytes = (await fieldsOf(reader, list))?.version === 0 ? 2 : 4
  const [exif, xmp] = [new Set<number>(), new Set<number>()]
  for (const { start, length } of await boxesIn(reader, list, VERSION_BYTES + countBytes)) {
    const entry = await reader.read(start, Math.min(length, 256))
    const item = new Fields(entry).item(3)
    if (entry.includes('Exif')) exif.add(item)
    if (entry.includes('application/rdf+xml')) xmp.add(item)
  }

  const edits: Edit[][] = []
  for (const [item, spans] of await locate(reader, meta, new Set([...exif, ...xmp]))) {
    const clean = xmp.has(item) ? xmpWithoutPosition : exifWithoutPosition
    edits.push(await cleanBlock(reader, spans, clean))
  }
  return edits.flat()
}

/** The brand may be the file's own, or one that it lists as compatible. */
const branded = (brands: string) => new RegExp(`^.{4}ftyp(?:.{4})*?(?:${brands})`, 's')

export const avif: Format = { name: 'avif', signature: branded('avif|avis'), measure, hidePosition }

/** Not taken as an upload, since few browsers show it, but it is what many phones store. */
export const heic: Format = { name: 'heic', signature: branded('hei[cx]|mif1'), hidePosition }
