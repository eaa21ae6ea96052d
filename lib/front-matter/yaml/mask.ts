import type { Span } from '../tree.js'
import type { Scalar } from './scalars.js'

/** A span that the YAML parser must not see: a scalar that is already read, or faulty spacing. */
export type Mend = Span & (Scalar | { spaces: number })

/** Front matter made fit for a strict parser, and the way back to the file. */
export interface Masked {
  source: string
  /** The scalars behind the placeholders, by their offset in `source`. */
  scalars: Map<number, Span & Scalar>
  /** Turns an offset in `source` into one in the file. */
  unmask(offset: number): number
}

/** `mends` are in the order of the text. */
export function mask(text: string, span: Span, mends: Mend[]): Masked {
  const scalars: Masked['scalars'] = new Map()
  const shifts = [{ from: 0, by: span.start }]
  let source = ''
  let at = span.start
  for (const mend of mends) {
    source += text.slice(at, mend.start)
    if ('value' in mend) scalars.set(source.length, mend)
    source += 'value' in mend ? '""' : ' '.repeat(mend.spaces)
    at = mend.end
    shifts.push({ from: source.length, by: at - source.length })
  }
  source += text.slice(at, span.end)

  function unmask(offset: number): number {
    let [low, high] = [0, shifts.length - 1]
    while (low < high) {
      const middle = Math.ceil((low + high) / 2)
      if ((shifts[middle]?.from ?? 0) <= offset) low = middle
      else high = middle - 1
    }
    return offset + (shifts[low]?.by ?? 0)
  }
  return { source, scalars, unmask }
}
