// EXIF is laid out as a TIFF file: directories of 12-byte entries that point at each other.
import { collect, contentOfBuffer, whole } from '../content.js'
import { differences, type Edit, edited, inOrder, overwrite } from '../edits.js'
import type { Dimensions, Format } from './format.js'
import { Reader, type Span } from './reader.js'
import { xmpWithoutPosition } from './xmp.js'

const SIGNATURE = /^(II\*\0|MM\0\*)/
const TAGS = { gpsVersion: 0, orientation: 0x112, xmp: 0x2bc, exif: 0x8769, gps: 0x8825 }
const ENTRY_BYTES = 12
/** The bytes that one value takes, by the number of its type. */
const VALUE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4]
/** Real files have a handful of directories, and about thirty short GPS entries. */
const MOST = { directories: 16, gpsEntries: 64, gpsValueBytes: 1024 }

interface Entry {
  tag: number
  bytes: Buffer
  /** The value read as one short number, and as a place in the file. */
  short: number
  pointer: number
  valueBytes: number
}

interface Directory extends Span {
  entries: Entry[]
  /** The four bytes that point at the next directory. */
  link: Buffer
}

class Tiff {
  private constructor(
    readonly reader: Reader,
    private readonly header: Buffer,
  ) {}

  static async open(reader: Reader): Promise<Tiff | undefined> {
    const header = await reader.read(0, 8)
    const isTiff = header.length === 8 && SIGNATURE.test(header.toString('latin1'))
    return isTiff ? new Tiff(reader, header) : undefined
  }

  get firstDirectory(): number {
    return this.number(this.header, 4, 4)
  }

  /** Zero where the bytes run out. */
  number(bytes: Buffer, at: number, length: number): number {
    if (at + length > bytes.length) return 0
    return this.#isLittleEndian ? bytes.readUIntLE(at, length) : bytes.readUIntBE(at, length)
  }

  encodeCount(count: number): Buffer {
    const bytes = Buffer.from([count >> 8, count])
    return this.#isLittleEndian ? bytes.reverse() : bytes
  }

  async directoryAt(start: number): Promise<Directory> {
    const count = this.number(await this.reader.read(start, 2), 0, 2)
    const table = await this.reader.read(start, 2 + count * ENTRY_BYTES + 4)
    const entries: Entry[] = []
    let at = 2
    for (; entries.length < count && at + ENTRY_BYTES <= table.length; at += ENTRY_BYTES) {
      const bytes = table.subarray(at, at + ENTRY_BYTES)
      entries.push({
        bytes,
        tag: this.number(bytes, 0, 2),
        short: this.number(bytes, 8, 2),
        pointer: this.number(bytes, 8, 4),
        valueBytes: (VALUE_BYTES[this.number(bytes, 2, 2)] ?? 1) * this.number(bytes, 4, 4),
      })
    }
    return { start, length: table.length, entries, link: table.subarray(at, at + 4) }
  }

  get #isLittleEndian(): boolean {
    return this.header.toString('latin1', 0, 2) === 'II'
  }
}

async function hidePosition(reader: Reader): Promise<Edit[]> {
  const tiff = await Tiff.open(reader)
  if (!tiff) return []
  const edits: Edit[] = []
  const places = new Set([tiff.firstDirectory])
  for (const place of places) {
    const directory = await tiff.directoryAt(place)
    const entry = (tag: number) => directory.entries.find((found) => found.tag === tag)
    const [gps, xmp] = [entry(TAGS.gps), entry(TAGS.xmp)]
    if (gps?.pointer) edits.push(...(await removeGps(tiff, directory, gps)))
    if (xmp) {
      const text = await reader.readMetadata({ start: xmp.pointer, length: xmp.valueBytes })
      for (const edit of differences(text, xmpWithoutPosition(text), xmp.pointer)) edits.push(edit)
    }
    for (const next of [entry(TAGS.exif)?.pointer, tiff.number(directory.link, 0, 4)]) {
      if (next && places.size < MOST.directories) places.add(next)
    }
  }
  return edits
}

/** Nothing moves but the parent's later entries, so every other pointer stays true. */
async function removeGps(tiff: Tiff, parent: Directory, pointerEntry: Entry): Promise<Edit[]> {
  const gps = await tiff.directoryAt(pointerEntry.pointer)
  if (gps.entries.every(({ tag }) => tag === TAGS.gpsVersion)) return []

  const others = parent.entries.filter((entry) => entry !== pointerEntry).map(({ bytes }) => bytes)
  const table = Buffer.concat(
    [tiff.encodeCount(others.length), ...others, parent.link],
    parent.length,
  )
  const values = gps.entries
    .slice(0, MOST.gpsEntries)
    .filter(({ valueBytes }) => valueBytes > 4)
    .map(({ pointer, valueBytes }) => ({
      start: pointer,
      length: Math.min(valueBytes, MOST.gpsValueBytes, tiff.reader.size - pointer),
    }))
  const blanks = [gps, ...values]
    .filter(({ length }) => length > 0)
    .map(({ start, length }) => overwrite(start, Buffer.alloc(length)))
  return [overwrite(parent.start, table), ...blanks]
}

/** Each container puts a few bytes of its own before the TIFF header. */
function headerStartIn(block: Buffer): number {
  return Math.max(block.toString('latin1', 0, 256).search(/II\*\0|MM\0\*/), 0)
}

/** A block of EXIF, of the same length. */
export async function exifWithoutPosition(block: Buffer): Promise<Buffer> {
  const start = headerStartIn(block)
  const content = contentOfBuffer(block.subarray(start))
  const edits = inOrder(await hidePosition(new Reader(content)))
  if (edits.length === 0) return block
  return Buffer.concat([block.subarray(0, start), await collect(whole(edited(content, edits)))])
}

/** The size of an image once it is turned as its EXIF block says. */
export async function upright(size: Dimensions, exif: Buffer | undefined): Promise<Dimensions> {
  const tiff =
    exif && (await Tiff.open(new Reader(contentOfBuffer(exif.subarray(headerStartIn(exif))))))
  const directory = await tiff?.directoryAt(tiff.firstDirectory)
  const orientation = directory?.entries.find(({ tag }) => tag === TAGS.orientation)?.short ?? 1
  const isOnItsSide = orientation >= 5 && orientation <= 8
  return isOnItsSide ? { ...size, width: size.height, height: size.width } : size
}

/** Not taken as an upload, but scans and raw photos do get copied into the folder. */
export const tiff: Format = { name: 'tiff', signature: SIGNATURE, hidePosition }
