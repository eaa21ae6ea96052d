import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import type { ByteRange } from '../blobs/blobs.js'

/** The bytes of a file, wherever they are kept. */
export interface Content {
  size: number
  /** A file on this machine that holds exactly these bytes, if there is one. */
  file?: string
  /** Opens nothing until it is iterated. */
  stream(range: ByteRange): AsyncIterable<Buffer>
}

export function contentOfFile(file: string, size: number): Content {
  return {
    size,
    file,
    async *stream(range) {
      yield* createReadStream(file, range)
    },
  }
}

export function contentOfBuffer(buffer: Buffer): Content {
  return {
    size: buffer.length,
    async *stream({ start, end }) {
      yield buffer.subarray(start, end + 1)
    },
  }
}

export async function* whole(content: Content): AsyncGenerator<Buffer> {
  if (content.size > 0) yield* content.stream({ start: 0, end: content.size - 1 })
}

export async function collect(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  const all: Buffer[] = []
  for await (const chunk of chunks) all.push(chunk)
  return Buffer.concat(all)
}

export async function digestOfChunks(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
): Promise<string> {
  const hash = createHash('sha256')
  for await (const chunk of chunks) hash.update(chunk)
  return hash.digest('base64url')
}
