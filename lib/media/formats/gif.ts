import type { Dimensions, Format } from './format.js'
import type { Reader } from './reader.js'

const BLOCKS = { extension: 0x21, frame: 0x2c }
const RUN_BYTES = 16 * 1024

const paletteBytes = (flags = 0) => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0)

/** Data comes in runs that each open with their length, up to an empty one. */
async function endOfData(reader: Reader, start: number): Promise<number> {
  for (let at = start; ;) {
    const bytes = await reader.read(at, RUN_BYTES)
    if (bytes.length === 0) return at
    let index = 0
    for (let length = bytes[0]; length !== undefined; length = bytes[index]) {
      index += 1 + length
      if (length === 0) return at + index
    }
    at += index
  }
}

async function measure(reader: Reader): Promise<Dimensions | undefined> {
  const header = await reader.read(0, 13)
  const size = { width: header.readUInt16LE(6), height: header.readUInt16LE(8), frames: 0 }
  for (let at = header.length + paletteBytes(header[10]); ;) {
    const block = await reader.read(at, 10)
    if (block[0] === BLOCKS.extension) {
      at = await endOfData(reader, at + 2)
    } else if (block[0] === BLOCKS.frame && block.length === 10) {
      size.frames++
      // Browsers enlarge a canvas that is too small for its first frame.
      if (size.frames === 1) {
        size.width = Math.max(size.width, block.readUInt16LE(1) + block.readUInt16LE(5))
        size.height = Math.max(size.height, block.readUInt16LE(3) + block.readUInt16LE(7))
      }
      at = await endOfData(reader, at + block.length + paletteBytes(block[9]) + 1)
    } else {
      return size
    }
  }
}

export const gif: Format = { name: 'gif', signature: /^GIF8[79]a/, measure }
