import type { ByteRange } from '../blobs/blobs.js'
import { type Content, whole } from './content.js'

/** Puts `bytes` in the place of `length` bytes at `start`. */
export interface Edit {
  start: number
  length: number
  bytes: Buffer
}

/** Changes that are closer than this make one edit. */
const NEAR = 32

export const overwrite = (start: number, bytes: Buffer): Edit => ({
  start,
  length: bytes.length,
  bytes,
})

/** The edits that turn one buffer, which lies at `offset`, into another of the same length. */
export function differences(before: Buffer, after: Buffer, offset: number): Edit[] {
  const edits: Edit[] = []
  if (before.equals(after)) return edits
  for (let at = 0; at < before.length; at++) {
    if (before[at] === after[at]) continue
    const first = at
    let last = at
    for (; at < before.length && at - last < NEAR; at++) if (before[at] !== after[at]) last = at
    edits.push(overwrite(offset + first, after.subarray(first, last + 1)))
    at = last
  }
  return edits
}

/** Sorts edits, and trims those that overlap, as they can in a malformed file. */
export function inOrder(edits: Edit[]): Edit[] {
  let covered = 0
  return edits
    .toSorted((a, b) => a.start - b.start)
    .flatMap(({ start, length, bytes }) => {
      const overlap = Math.max(covered - start, 0)
      if (overlap >= length) return []
      covered = start + length
      return { start: start + overlap, length: length - overlap, bytes: bytes.subarray(overlap) }
    })
}

/** Content as it reads with `edits`, which are in order. The original is left alone. */
export function edited(original: Content, edits: Edit[]): Content {
  if (edits.length === 0) return original
  return {
    size: edits.reduce((size, { length, bytes }) => size - length + bytes.length, original.size),
    stream: (range) => within(range, applying(edits, whole(original))),
  }
}

async function* applying(edits: Edit[], chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let [at, next, keptFrom] = [0, 0, 0]
  for await (const chunk of chunks) {
    const keptUpTo = (end: number) => chunk.subarray(Math.max(keptFrom - at, 0), end - at)
    const chunkEnd = at + chunk.length
    for (let edit = edits[next]; edit && edit.start < chunkEnd; edit = edits[++next]) {
      yield keptUpTo(edit.start)
      yield edit.bytes
      keptFrom = edit.start + edit.length
    }
    yield keptUpTo(chunkEnd)
    at = chunkEnd
  }
}

async function* within({ start, end }: ByteRange, chunks: AsyncIterable<Buffer>) {
  let at = 0
  for await (const chunk of chunks) {
    const wanted = chunk.subarray(Math.max(start - at, 0), end + 1 - at)
    if (wanted.length > 0) yield wanted
    at += chunk.length
    if (at > end) return
  }
}

export function serializeEdits(edits: Edit[]): string {
  return JSON.stringify(edits.map((edit) => ({ ...edit, bytes: edit.bytes.toString('base64') })))
}

export function parseEdits(text: string): Edit[] {
  const edits = JSON.parse(text) as (Omit<Edit, 'bytes'> & { bytes: string })[]
  return edits.map((edit) => ({ ...edit, bytes: Buffer.from(edit.bytes, 'base64') }))
}
