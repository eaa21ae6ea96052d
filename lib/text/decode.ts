import { isUtf8 } from 'node:buffer'
import { createRequire } from 'node:module'
import { asBuffer } from '../bytes.js'
import { toLineFeeds } from './line-ends.js'
import { lineNumber } from './lines.js'

const require = createRequire(import.meta.url)
const iconv = () => require('iconv-lite') as typeof import('iconv-lite')

const UTF8_MARK = [0xef, 0xbb, 0xbf]

/** Bytes in the shape of one UTF-8 character, or else a single byte. */
const NON_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g

/** Languages that Windows-1252 serves have no four special characters in a row, but punctuation. */
const OTHER_CODE_PAGE = /(?![–—…•·“”‘’«»]{4})[^\0-\x7f\xa0]{4}/

/** UTF-32 comes first, because its little-endian mark begins like that of UTF-16. */
const WIDE_MARKS = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
] as const

/** Reads UTF-8, UTF-16 or UTF-32, and anything else as Windows-1252. Drops the byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const buffer = asBuffer(bytes)
  const wide = wideEncodingOf(bytes)
  if (wide !== undefined) return withoutMarks(iconv().decode(buffer, wide))
  if (isUtf8(buffer)) return withoutMarks(buffer.toString())
  const unmarked = hasUtf8Mark(bytes) ? buffer.subarray(UTF8_MARK.length) : buffer
  return decodeMixed(unmarked) ?? decodeWindows1252(unmarked)
}

export const GARBLED = 'The file is not UTF-8, and looks garbled as Windows-1252. Save it as UTF-8.'

/** The first line that looks like Cyrillic, Greek or East Asian text in a code page of its own. */
export function findGarbledLine(bytes: Uint8Array): number | undefined {
  if (isUtf8(bytes) || wideEncodingOf(bytes) !== undefined) return undefined
  const buffer = Buffer.from(bytes)
  // Where most is UTF-8, only the bytes that are not can be garbled.
  const isMixed = decodeMixed(buffer) !== undefined
  const text = toLineFeeds(isMixed ? buffer.toString() : decodeWindows1252(buffer))
  const at = text.search(isMixed ? /\ufffd{4}/ : OTHER_CODE_PAGE)
  return at === -1 ? undefined : lineNumber(text, at)
}

export function hasUtf8Mark(bytes: Uint8Array): boolean {
  return startsWith(bytes, UTF8_MARK)
}

function wideEncodingOf(bytes: Uint8Array) {
  const marked = WIDE_MARKS.find(([, mark]) => startsWith(bytes, mark))
  if (marked) return marked[0]
  // No text opens with a NUL in every other byte, unless it is UTF-16 that lost its mark.
  if (bytes[0] && bytes[1] === 0 && bytes[2] && bytes[3] === 0) return 'utf-16le'
  if (bytes[0] === 0 && bytes[1] && bytes[2] === 0 && bytes[3]) return 'utf-16be'
  return undefined
}

/** UTF-8 with a few bytes of Windows-1252 pasted in. Undefined if it is mostly the latter. */
function decodeMixed(buffer: Buffer): string | undefined {
  const characters = decodeWindows1252(buffer)
  let lead = 0
  const text = buffer.toString('latin1').replace(NON_ASCII, (found, at: number) => {
    const sequence = buffer.subarray(at, at + found.length)
    const isValid = isUtf8(sequence)
    lead += isValid ? 1 : -1
    return isValid ? sequence.toString() : characters.slice(at, at + found.length)
  })
  return lead > 0 ? text : undefined
}

/** Node 20's own decoder takes this encoding for Latin-1, and so loses `€` and curly quotes. */
function decodeWindows1252(buffer: Buffer): string {
  // Five bytes have no character. Like Windows, keep their numbers, so that a save loses nothing.
  return iconv()
    .decode(buffer, 'windows-1252')
    .replaceAll('\ufffd', (_, index: number) => String.fromCharCode(buffer.readUInt8(index)))
}

/** Tools that add a mark without looking leave several. */
function withoutMarks(text: string): string {
  return text.replace(/^\ufeff+/, '')
}

function startsWith(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, index) => bytes[index] === byte)
}
