import { promisify } from 'node:util'
import { constants, crc32, deflate, inflate } from 'node:zlib'
import { hasCode } from '../../errors.js'
import type { Edit } from '../edits.js'
import type { Cleaner } from './blocks.js'
import { exifWithoutPosition, upright } from './exif.js'
import type { Dimensions, Format } from './format.js'
import { MAX_METADATA_BYTES, type Reader, type Span } from './reader.js'
import { xmpWithoutPosition } from './xmp.js'

/** A chunk has its length and type before its data, and a checksum after. */
const [HEAD_BYTES, CHECKSUM_BYTES] = [8, 4]
const TEXT_TYPES = ['tEXt', 'zTXt', 'iTXt']

async function* chunksOf(reader: Reader): AsyncGenerator<Span & { type: string }> {
  for (let at = 8; at + HEAD_BYTES <= reader.size;) {
    const head = await reader.read(at, HEAD_BYTES)
    const [length, type] = [head.readUInt32BE(0), head.toString('latin1', 4)]
    if (!/^[a-z]{4}$/i.test(type)) return
    yield { type, start: at + HEAD_BYTES, length }
    at += HEAD_BYTES + length + CHECKSUM_BYTES
  }
}

async function measure(reader: Reader): Promise<Dimensions | undefined> {
  let size: Dimensions | undefined
  let exif: Buffer | undefined
  for await (const chunk of chunksOf(reader)) {
    const data = await reader.read(chunk.start, 8)
    if (chunk.type === 'IDAT') break
    if (chunk.type === 'IHDR') size = { width: data.readUInt32BE(0), height: data.readUInt32BE(4) }
    if (chunk.type === 'acTL' && size) size.frames = data.readUInt32BE(0)
    if (chunk.type === 'eXIf') exif = await reader.readMetadata(chunk)
  }
  return size && upright(size, exif)
}

async function hidePosition(reader: Reader): Promise<Edit[]> {
  const edits: Edit[] = []
  for await (const chunk of chunksOf(reader)) {
    const { type } = chunk
    if (type !== 'eXIf' && !TEXT_TYPES.includes(type)) continue
    const data = await reader.readMetadata(chunk)
    const cleaned = await (type === 'eXIf'
      ? exifWithoutPosition(data)
      : cleanText(reader, type, data))
    if (cleaned?.equals(data)) continue
    const start = chunk.start - HEAD_BYTES
    const length = Math.min(HEAD_BYTES + data.length + CHECKSUM_BYTES, reader.size - start)
    edits.push({ start, length, bytes: cleaned ? encodeChunk(type, cleaned) : Buffer.alloc(0) })
  }
  return edits
}

function encodeChunk(type: string, data: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.from(`size${type}`), data, Buffer.alloc(CHECKSUM_BYTES)])
  chunk.writeUInt32BE(data.length)
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -CHECKSUM_BYTES)), chunk.length - CHECKSUM_BYTES)
  return chunk
}

/** The data of a text chunk without a position, or undefined if the whole chunk must go. */
async function cleanText(reader: Reader, type: string, data: Buffer): Promise<Buffer | undefined> {
  const keywordEnd = data.indexOf(0)
  const keyword = data.toString('latin1', 0, Math.min(keywordEnd, 80))
  // ImageMagick repeats each EXIF entry as a chunk of its own.
  if (/^exif:gps/i.test(keyword)) return undefined
  const clean = cleanerFor(keyword)
  if (!clean) return data

  const isPacked = type === 'zTXt' || (type === 'iTXt' && data[keywordEnd + 1] === 1)
  const textStart =
    type === 'iTXt'
      ? data.indexOf(0, data.indexOf(0, keywordEnd + 3) + 1) + 1
      : keywordEnd + (isPacked ? 2 : 1)
  const text = isPacked ? await unpack(reader, data.subarray(textStart)) : data.subarray(textStart)
  if (!text) return undefined
  const cleaned = await clean(text)
  if (cleaned.equals(text)) return data
  const stored = isPacked ? await promisify(deflate)(cleaned) : cleaned
  return Buffer.concat([data.subarray(0, textStart), stored])
}

async function unpack(reader: Reader, packed: Buffer): Promise<Buffer | undefined> {
  const options = { maxOutputLength: MAX_METADATA_BYTES, finishFlush: constants.Z_SYNC_FLUSH }
  let text: Buffer | undefined
  try {
    text = await promisify(inflate)(packed, options)
  } catch (error) {
    if (hasCode(error, 'ERR_BUFFER_TOO_LARGE')) reader.countMetadata(Infinity)
  }
  // Damaged text counts for the most that was unpacked before the damage showed.
  reader.countMetadata(text?.length ?? Math.min(packed.length * 1024, MAX_METADATA_BYTES / 2))
  return text
}

function cleanerFor(keyword: string): Cleaner | undefined {
  if (keyword === 'XML:com.adobe.xmp') return xmpWithoutPosition
  if (/^Raw profile type (exif|app1)$/i.test(keyword)) return inHex(exifWithoutPosition)
  return /^Raw profile type xmp$/i.test(keyword) ? inHex(xmpWithoutPosition) : undefined
}

/** ImageMagick and GIMP write a block as its name, its length, and lines of hex digits. */
function inHex(clean: Cleaner): Cleaner {
  return async (profile) => {
    const text = profile.toString('latin1')
    const header = /^\s*\S+\s+\d+\s/.exec(text.slice(0, 100))?.[0] ?? ''
    const lines = text.slice(header.length)
    const block = Buffer.from(lines.replace(/\s+/g, ''), 'hex')
    const cleaned = await clean(block)
    if (cleaned.equals(block)) return profile
    const digits = cleaned.toString('hex')
    let at = 0
    const rewritten = lines.replace(/\S+/g, (line) => digits.slice(at, (at += line.length)))
    return Buffer.from(header + rewritten, 'latin1')
  }
}

export const png: Format = { name: 'png', signature: /^\x89PNG\r\n/, measure, hidePosition }
