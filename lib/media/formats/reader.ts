import { describeSize, kibibytes, mebibytes } from '../../sizes.js'
import { collect, type Content, whole } from '../content.js'
import { TooMuchMetadataError } from '../errors.js'

export const MAX_METADATA_BYTES = mebibytes(16)
/** What the smallest block of metadata counts as, so that their number is bounded too. */
const LEAST_BLOCK_BYTES = kibibytes(4)
/** It doubles with each read, since a read may be a request to a bucket. */
const WINDOW_BYTES = { first: kibibytes(64), most: mebibytes(1) }

export interface Span {
  start: number
  length: number
}

/** Reads here and there in a file, with only a small window of it in memory. */
export class Reader {
  #window: Buffer = Buffer.alloc(0)
  #windowStart = 0
  #windowBytes = WINDOW_BYTES.first
  #metadataBytes = 0

  constructor(private readonly content: Content) {}

  get size(): number {
    return this.content.size
  }

  /** For headers, whose length is known to be small. Gives fewer bytes at the end of the file. */
  async read(start: number, length: number): Promise<Buffer> {
    const end = Math.min(start + length, this.size)
    if (start >= end) return Buffer.alloc(0)
    if (start < this.#windowStart || end > this.#windowStart + this.#window.length) {
      const windowEnd = Math.min(Math.max(end, start + this.#windowBytes), this.size)
      this.#window = await collect(this.content.stream({ start, end: windowEnd - 1 }))
      this.#windowStart = start
      this.#windowBytes = Math.min(this.#windowBytes * 2, WINDOW_BYTES.most)
    }
    return this.#window.subarray(start - this.#windowStart, end - this.#windowStart)
  }

  /** For blocks whose length the file states, and which must therefore be bounded. */
  async readMetadata({ start, length }: Span): Promise<Buffer> {
    this.countMetadata(Math.min(length, this.size - start))
    return this.read(start, length)
  }

  countMetadata(length: number): void {
    this.#metadataBytes += Math.max(length, LEAST_BLOCK_BYTES)
    if (this.#metadataBytes <= MAX_METADATA_BYTES) return
    throw new TooMuchMetadataError(describeSize(MAX_METADATA_BYTES))
  }

  /** Each place in the file at which one of some Latin-1 texts begins. */
  async *search(texts: string[]): AsyncGenerator<{ at: number; text: string }> {
    const reach = Math.max(...texts.map((text) => text.length)) - 1
    let tail: Buffer = Buffer.alloc(0)
    let at = 0
    for await (const chunk of whole(this.content)) {
      const seam = Buffer.concat([tail, chunk.subarray(0, reach)])
      for (const text of texts) {
        for (const index of placesOf(text, seam)) {
          const isAcross = index < tail.length && index + text.length > tail.length
          if (isAcross) yield { at: at - tail.length + index, text }
        }
        for (const index of placesOf(text, chunk)) yield { at: at + index, text }
      }
      tail = (chunk.length > reach ? chunk : seam).subarray(-reach)
      at += chunk.length
    }
  }
}

function* placesOf(text: string, bytes: Buffer): Generator<number> {
  let index = -1
  while ((index = bytes.indexOf(text, index + 1, 'latin1')) !== -1) yield index
}
