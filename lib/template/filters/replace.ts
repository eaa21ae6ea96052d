import { COST, type Meter } from '../limits.js'
import { escapeText } from '../output/escapes.js'
import { Matcher } from '../pattern/matcher.js'
import { toCharacters, toText } from '../values/conversions.js'
import {
  charactersOf,
  commonMark,
  concatenate,
  forEachPiece,
  Mark,
  type Text,
  withMark,
} from '../values/marked.js'
import { type Filter, refuse, textInput } from './filter.js'

/** A piece to insert, or the number of a group. */
type Insertion = { text: string; mark: number } | number

const PLACEHOLDER = /\$([$&1-9])/g

export const replace: Filter = (input, [pattern, replacement], { store, meter, patterns }) => {
  const subject = textInput(input)
  if (pattern === undefined || pattern === null) return refuse('a pattern', pattern)
  const program = patterns.get(toCharacters(pattern, store), meter)
  const text = charactersOf(subject, meter)
  const mark = commonMark(subject)
  const insertions = parseReplacement(toText(replacement, store), program.groups, meter)
  const result = new PieceWriter(meter)

  meter.spend(COST.object)
  const matcher = new Matcher(program, text, meter)
  let copied = 0
  while (matcher.find()) {
    result.write(text.slice(copied, matcher.start), mark)
    for (const insertion of insertions) {
      if (typeof insertion === 'number') result.write(matcher.group(insertion), mark)
      else if (mark !== Mark.html) result.write(insertion.text, insertion.mark)
      else if (insertion.mark & (Mark.raw | Mark.html)) result.write(insertion.text, mark)
      else result.write(escapeText(insertion.text, meter), mark)
    }
    copied = matcher.end
  }
  result.write(text.slice(copied), mark)
  return result.finish()
}

function parseReplacement(replacement: Text, groups: number, meter: Meter): Insertion[] {
  const insertions: Insertion[] = []
  forEachPiece(replacement, meter, (piece, pieceMark) => {
    // What is left of a JSON text may no longer be JSON.
    const mark = pieceMark === Mark.json ? Mark.plain : pieceMark
    let copied = 0
    meter.spend(COST.allocation + piece.length)
    for (const { 1: sign, index } of piece.matchAll(PLACEHOLDER)) {
      meter.spend(COST.allocation)
      // As in JavaScript, a group that the pattern lacks is ordinary text.
      if (Number(sign) > groups) continue
      insertions.push({ text: piece.slice(copied, sign === '$' ? index + 1 : index), mark })
      if (sign !== '$') insertions.push(sign === '&' ? 0 : Number(sign))
      copied = index + 2
    }
    insertions.push({ text: piece.slice(copied), mark })
  })
  return insertions
}

/** Builds a string in which neighbours with one mark are one piece. */
class PieceWriter {
  #finished: Text = ''
  #parts: string[] = []
  #mark: number = Mark.plain
  #length = 0

  constructor(private readonly meter: Meter) {}

  write(text: string, mark: number): void {
    this.meter.spend(COST.item + text.length)
    if (text === '') return
    this.#length += text.length
    this.meter.checkLength(this.#length)
    if (mark !== this.#mark) this.finish()
    this.#mark = mark
    this.#parts.push(text)
  }

  finish(): Text {
    const piece = withMark(this.#parts.join(''), this.#mark)
    this.#parts = []
    return (this.#finished = concatenate(this.#finished, piece, this.meter))
  }
}
