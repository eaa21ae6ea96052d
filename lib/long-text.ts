import { isLarge, LARGE } from './large-texts.js'
import { letRequestsIn, mapGently, timeSlices } from './time-slices.js'

/**
 * A text that is kept in pieces. HTML can be several times as long as its Markdown, and even one
 * copy of it as a single string would hold up requests. No cut falls inside a character.
 */
export class LongText {
  constructor(readonly pieces: readonly string[]) {}

  get length(): number {
    return lengthOf(this.pieces)
  }

  /** Joined by `+`, which copies nothing until the result is read. */
  toString(): string {
    return this.pieces.reduce((whole, piece) => whole + piece, '')
  }

  toJSON(): string {
    return this.toString()
  }
}

export type AnyText = string | LongText

const lengthOf = (pieces: readonly string[]) => pieces.reduce((sum, { length }) => sum + length, 0)

export const piecesIn = (text: AnyText): readonly string[] =>
  typeof text === 'string' ? [text] : text.pieces

/** A string, unless that would be a large one. */
export function joinTexts(texts: readonly AnyText[]): AnyText {
  const pieces = texts.flatMap(piecesIn)
  return lengthOf(pieces) > LARGE ? new LongText(pieces) : pieces.join('')
}

export async function mapPieces(
  text: AnyText,
  change: (piece: string) => string | Promise<string>,
): Promise<AnyText> {
  if (typeof text === 'string') return change(text)
  await letRequestsIn()
  return new LongText(await mapGently(text.pieces, change))
}

/** Whether a cut at `index` would fall inside a surrogate pair. */
export function splitsPair(text: string, index: number): boolean {
  return index > 0 && index < text.length && (text.codePointAt(index - 1) ?? 0) > 0xffff
}

/** The same text, in slices that are not large. */
export function* slicesOf(text: AnyText): Generator<string> {
  for (const piece of piecesIn(text)) {
    for (let start = 0, end; start < piece.length; start = end) {
      end = start + LARGE - Number(splitsPair(piece, start + LARGE))
      yield piece.slice(start, end)
    }
  }
}

/** `Buffer.from`, with pauses. The bytes share their memory with nothing else. */
export async function encodeGently(text: AnyText): Promise<Buffer> {
  await letRequestsIn()
  const pause = timeSlices()
  const sizes = await mapGently(slicesOf(text), (slice) => Buffer.byteLength(slice), pause)
  const bytes = Buffer.allocUnsafeSlow(sizes.reduce((sum, size) => sum + size, 0))
  let filled = 0
  for (const slice of slicesOf(text)) {
    filled += bytes.write(slice, filled)
    await pause()
  }
  return bytes
}

/** What can be sent or hashed: a short string as it is, and any other text as bytes. */
export function toSendable(text: AnyText): string | Promise<Buffer> {
  return typeof text === 'string' && !isLarge(text) ? text : encodeGently(text)
}
