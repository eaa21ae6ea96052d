import { randomUUID } from 'node:crypto'
import { LARGE } from '../large-texts.js'
import { type AnyText, LongText, slicesOf } from '../long-text.js'
import { letRequestsIn, mapGently, timeSlices } from '../time-slices.js'

/** Enough for the body of each document in a list, or in the report of a bulk action. */
const DEEPEST = 4

const isText = (value: unknown) => typeof value === 'string' || value instanceof LongText

const isPlain = (value: unknown): value is object =>
  Array.isArray(value) ||
  (typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype)

export function hasLongText(value: unknown, levels = DEEPEST): boolean {
  if (isText(value)) return value.length > LARGE
  return (
    levels > 0 && isPlain(value) && Object.values(value).some((it) => hasLongText(it, levels - 1))
  )
}

/**
 * The JSON that `serialize` gives. It sees only a mark for each long text, and those are then
 * written in slices, with pauses.
 */
export async function serializeGently(
  answer: unknown,
  serialize: (answer: unknown) => string = JSON.stringify,
): Promise<AnyText> {
  if (!hasLongText(answer)) return serialize(answer)
  const [mark, texts] = [randomUUID(), [] as AnyText[]]
  function marked(value: unknown, levels: number): unknown {
    if (!hasLongText(value, levels)) return value
    if (isText(value)) return mark + String(texts.push(value) - 1)
    if (Array.isArray(value)) return value.map((item) => marked(item, levels - 1))
    const entries = Object.entries(value as object)
    return Object.fromEntries(entries.map(([key, item]) => [key, marked(item, levels - 1)]))
  }

  await letRequestsIn()
  const [pieces, pause] = [[] as string[], timeSlices()]
  const parts = serialize(marked(answer, DEEPEST)).split(new RegExp(`${mark}(\\d+)`))
  for (const [place, part] of parts.entries()) {
    if (place % 2 === 0) pieces.push(part)
    else {
      const slices = slicesOf(texts[Number(part)] ?? '')
      pieces.push(
        ...(await mapGently(slices, (slice) => JSON.stringify(slice).slice(1, -1), pause)),
      )
    }
  }
  return new LongText(pieces)
}
