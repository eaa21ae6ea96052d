import { differences, type Edit } from '../edits.js'
import type { Reader, Span } from './reader.js'

/** Gives a block of metadata without its position, and of the same length. */
export type Cleaner = (block: Buffer) => Buffer | Promise<Buffer>

/** The edits that clean one block of metadata, which may lie in several pieces. */
export async function cleanBlock(reader: Reader, spans: Span[], clean: Cleaner): Promise<Edit[]> {
  const pieces: { start: number; bytes: Buffer }[] = []
  for (const span of spans)
    pieces.push({ start: span.start, bytes: await reader.readMetadata(span) })
  const cleaned = await clean(Buffer.concat(pieces.map(({ bytes }) => bytes)))
  let at = 0
  return pieces.flatMap(({ start, bytes }) =>
    differences(bytes, cleaned.subarray(at, (at += bytes.length)), start),
  )
}
