import type { Dimensions, Format } from './format.js'
import type { Reader } from './reader.js'

const [HEADER_BYTES, ENTRY_BYTES] = [6, 16]

/** An icon holds several sizes, of which the widest counts. A zero stands for 256. */
async function measure(reader: Reader): Promise<Dimensions | undefined> {
  const count = (await reader.read(0, HEADER_BYTES)).readUInt16LE(4)
  const entries = await reader.read(HEADER_BYTES, count * ENTRY_BYTES)
  const sizes = Array.from({ length: count }, (_, index) => ({
    width: entries.readUInt8(index * ENTRY_BYTES) || 256,
    height: entries.readUInt8(index * ENTRY_BYTES + 1) || 256,
  }))
  return sizes.sort((a, b) => b.width - a.width)[0]
}

// eslint-disable-next-line no-control-regex -- these are bytes
export const ico: Format = { name: 'ico', signature: /^\0\0\x01\0/, measure }
