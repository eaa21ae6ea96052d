import { randomUUID } from 'node:crypto'
import { isLarge } from '../large-texts.js'
import { timeSlices } from '../time-slices.js'

/** Enough for the body of each document in a list. */
const DEEPEST = 3
const PIECE_LENGTH = 64 * 1024

const isPlain = (value: unknown): value is object =>
  Array.isArray(value) ||
  (typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype)

export function hasLongText(value: unknown, levels = DEEPEST): boolean {
  if (typeof value === 'string') return isLarge(value)
  return (
    levels > 0 && isPlain(value) && Object.values(value).some((it) => hasLongText(it, levels - 1))
  )
}

/**
 * The JSON that `serialize` gives, as bytes. It sees only a mark for each long text, and those are
 * then written in pieces, with pauses.
 */
export async function serializeGently(
  answer: unknown,
  serialize: (answer: unknown) => string,
): Promise<Buffer> {
  const [mark, texts] = [randomUUID(), [] as string[]]
  function marked(value: unknown, levels: number): unknown {
    if (!hasLongText(value, levels)) return value
    if (typeof value === 'string') return mark + String(texts.push(value) - 1)
    if (Array.isArray(value)) return value.map((item) => marked(item, levels - 1))
    const entries = Object.entries(value as object)
    return Object.fromEntries(entries.map(([key, item]) => [key, marked(item, levels - 1)]))
  }

  const [pieces, pause] = [[] as Buffer[], timeSlices()]
  const parts = serialize(marked(answer, DEEPEST)).split(new RegExp(`${mark}(\\d+)`))
  for (const [place, part] of parts.entries()) {
    const text = place % 2 === 0 ? undefined : texts[Number(part)]
    if (text === undefined) pieces.push(Buffer.from(part))
    // The halves of a surrogate pair that is cut are both escaped, and so read as one again.
    for (let start = 0; text && start < text.length; start += PIECE_LENGTH) {
      pieces.push(Buffer.from(JSON.stringify(text.slice(start, start + PIECE_LENGTH)).slice(1, -1)))
      await pause()
    }
  }
  return Buffer.concat(pieces)
}
