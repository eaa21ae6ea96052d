/** What the scanners that work without a parser both need to know of inline Markdown. */

const WHITE_SPACE = /\s/
const PUNCTUATION = /[\p{P}\p{S}]/u

const HIDDEN_HTML = [
  { start: /<!--/y, end: /-->/g },
  { start: /<script(?![^\s>])/iy, end: /<\/script\s*>/gi },
  { start: /<style(?![^\s>])/iy, end: /<\/style\s*>/gi },
]

export const CAN_OPEN = 1
export const CAN_CLOSE = 2

/** If a comment, script or style sheet starts at `index`, the pattern that finds its end. */
export function findHiddenHtml(text: string, index: number): RegExp | undefined {
  if (text[index] !== '<') return undefined
  return HIDDEN_HTML.find(({ start }) => {
    start.lastIndex = index
    return start.test(text)
  })?.end
}

/** The end of the run of like characters at `start`. */
export function endOfRun(text: string, start: number): number {
  const code = text.charCodeAt(start)
  let end = start + 1
  while (end < text.length && text.charCodeAt(end) === code) end++
  return end
}

/** Whether a run of `*`, `_` or `~` can open or close emphasis, by CommonMark's flanking rules. */
export function rolesOfRun(text: string, start: number, end: number): number {
  const before = classify(start > 0 ? text.charCodeAt(start - 1) : 32)
  const after = classify(end < text.length ? text.charCodeAt(end) : 32)
  if (before === 'word' && after === 'word' && text[start] === '_') return 0
  const opens = after === 'word' || (after === 'punctuation' && before !== 'word')
  const closes = before === 'word' || (before === 'punctuation' && after !== 'word')
  return (opens ? CAN_OPEN : 0) | (closes ? CAN_CLOSE : 0)
}

function classify(code: number): 'space' | 'punctuation' | 'word' {
  if (code <= 32) return 'space'
  if (code < 128) {
    const lower = code | 32
    return (lower >= 97 && lower <= 122) || (code >= 48 && code <= 57) ? 'word' : 'punctuation'
  }
  const character = String.fromCharCode(code)
  if (WHITE_SPACE.test(character)) return 'space'
  return PUNCTUATION.test(character) ? 'punctuation' : 'word'
}

/** Finds the ends of code spans in one block, in linear time however many are left open. */
export class CodeSpans {
  readonly #text: string
  readonly #end: number
  /** Once a search has failed: where the last run of each length starts. */
  #lastRuns: Map<number, number> | undefined

  constructor(text: string, end: number) {
    this.#text = text
    this.#end = end
  }

  /** Where the first run of exactly `length` backticks from `from` on starts, or -1. */
  findCloser(from: number, length: number): number {
    if (this.#lastRuns && (this.#lastRuns.get(length) ?? -1) < from) return -1
    let seen: Map<number, number> | undefined
    for (let index = from; index < this.#end; index++) {
      if (this.#text.charCodeAt(index) !== 96) continue
      const end = endOfRun(this.#text, index)
      if (end - index === length) return index
      ;(seen ??= new Map()).set(end - index, index)
      index = end
    }
    this.#lastRuns = seen ?? new Map<number, number>()
    return -1
  }
}
