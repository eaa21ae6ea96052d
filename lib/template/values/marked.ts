import { COST, type Meter } from '../limits.js'

/** Bits, so that a joined string knows at once which marks its pieces have. */
export const Mark = { plain: 1, raw: 2, html: 4, json: 8 } as const

/**
 * A string that is more than one plain piece: either one piece with a mark, or two strings joined.
 * Inside a render it is never empty, so JavaScript's truthiness holds for every value.
 */
export class Marked {
  constructor(
    readonly text: string,
    readonly marks: number,
    readonly left?: Text,
    readonly right?: Text,
  ) {}

  toString(): string {
    return this.text
  }

  toJSON(): string {
    return this.text
  }
}

/** A template's string. A JavaScript string is one plain piece. */
export type Text = string | Marked

export function isText(value: unknown): value is Text {
  return typeof value === 'string' || value instanceof Marked
}

export function withMark(text: string, mark: number): Text {
  return text === '' || mark === Mark.plain ? text : new Marked(text, mark)
}

export function marksOf(text: Text): number {
  return typeof text === 'string' ? Mark.plain : text.marks
}

export function lengthOf(text: Text): number {
  return typeof text === 'string' ? text.length : text.text.length
}

/** The characters without their marks, paying for one pass over them. */
export function charactersOf(text: Text, meter: Meter): string {
  meter.spend(lengthOf(text))
  return typeof text === 'string' ? text : text.text
}

/** Takes constant time, so a string can be built up in a loop. */
export function concatenate(left: Text, right: Text, meter: Meter): Text {
  if (left === '') return right
  if (right === '') return left
  meter.checkLength(lengthOf(left) + lengthOf(right))
  meter.spend(COST.allocation)
  return new Marked(left.toString() + right.toString(), marksOf(left) | marksOf(right), left, right)
}

/** Visits the pieces in order. Raw pieces that were joined may come as one. */
export function forEachPiece(
  text: Text,
  meter: Meter,
  visit: (characters: string, mark: number) => void,
): void {
  const waiting: Text[] = []
  for (let next: Text | undefined = text; next !== undefined; next = waiting.pop()) {
    meter.spend(COST.item)
    if (typeof next === 'string') visit(next, Mark.plain)
    else if (next.left && next.right && next.marks !== Mark.raw) waiting.push(next.right, next.left)
    else visit(next.text, next.marks)
  }
}

/** The mark that is left when the pieces are edited as one string. */
export function commonMark(text: Text): number {
  const marks = marksOf(text)
  if (marks === Mark.raw) return Mark.raw
  return marks & (Mark.plain | Mark.json) ? Mark.plain : Mark.html
}
