import { CAN_CLOSE, CAN_OPEN, CodeSpans, endOfRun, rolesOfRun } from './inline-syntax.js'
import { LineScanner } from './line-scanner.js'
import type { MarkdownRemark } from './types.js'

const MARK = /[\\[\]<`*_~]/g
/** Elements that stay open until their end tag, unlike `p`, `li` or `br`. */
const CONTAINER_TAG =
  /<\/?(?:article|aside|blockquote|center|details|div|dl|figure|footer|header|nav|ol|section|table|ul)(?![^\s/>])/iy

/**
 * Finds the first place where a body nests deeper than `maxNesting`, without a parser. Quotes and
 * lists, brackets, emphasis and HTML containers are each counted by themselves.
 */
export function findExcessNesting(
  markdown: string,
  maxNesting: number,
): MarkdownRemark | undefined {
  const lines = new LineScanner(markdown, maxNesting + 1)
  const inline = new InlineDepth(markdown, maxNesting)
  const excess = (what: string, line: number): MarkdownRemark => ({
    line,
    message: `${what} are nested deeper than the limit of ${maxNesting} levels.`,
  })
  let blockStart = -1
  let blockEnd = 0
  let blockLine = 0

  for (let more = true; more;) {
    more = lines.next()
    if (blockStart >= 0 && !(more && lines.continues)) {
      const what = inline.findExcess(blockStart, blockEnd)
      if (what) return excess(what, blockLine + countLineEnds(markdown, blockStart, inline.mark))
      blockStart = -1
    }
    if (lines.depth > maxNesting) return excess('Quotes or lists', lines.number)
    if (lines.kind !== 'text' && lines.kind !== 'heading') continue
    if (blockStart < 0) {
      blockStart = lines.contentStart
      blockLine = lines.number
    }
    blockEnd = lines.end
  }
  return undefined
}

/** Measures brackets or emphasis by the pairs that close: a mark left open is only text. */
class Pairs {
  /** For each open mark, the depth of the pairs that have closed inside it. */
  readonly #open: number[] = []

  get isOpen(): boolean {
    return this.#open.length > 0
  }

  reset(): void {
    if (this.isOpen) this.#open.length = 0
  }

  open(count: number): void {
    for (let level = 0; level < count; level++) this.#open.push(0)
  }

  /** Returns the depth of the outermost pair that closes. */
  close(count: number): number {
    let depth = 0
    for (let level = 0; level < count && this.isOpen; level++) {
      depth = Math.max(depth, this.#open.pop() ?? 0) + 1
    }
    if (this.isOpen) this.#open.push(Math.max(depth, this.#open.pop() ?? 0))
    return depth
  }
}

class InlineDepth {
  /** Where the mark at hand is. It may lie in a later block. */
  mark = -1
  readonly #text: string
  readonly #limit: number
  readonly #brackets = new Pairs()
  readonly #emphasis = new Pairs()
  #openTags = 0

  constructor(text: string, limit: number) {
    this.#text = text
    this.#limit = limit
  }

  /** Names what nests too deep in one block of text, if anything does. */
  findExcess(start: number, end: number): string | undefined {
    const text = this.#text
    let codeSpans: CodeSpans | undefined
    this.#brackets.reset()
    this.#emphasis.reset()

    if (this.mark < start) this.#seek(start)
    while (this.mark < end) {
      let next = this.mark + 1
      switch (text[this.mark]) {
        case '\\':
          next++
          break
        case '[':
          this.#brackets.open(1)
          break
        case ']':
          if (this.#brackets.close(1) > this.#limit) return 'Brackets'
          break
        case '<':
          if (this.#passTag() > this.#limit) return 'HTML elements'
          break
        case '`': {
          next = endOfRun(text, this.mark)
          const length = next - this.mark
          const closer = (codeSpans ??= new CodeSpans(text, end)).findCloser(next, length)
          if (closer >= 0) next = closer + length
          break
        }
        default:
          next = endOfRun(text, this.mark)
          if (this.#passEmphasis(next) > this.#limit) return 'Emphasis marks'
      }
      this.#seek(next)
    }
    return undefined
  }

  #seek(from: number): void {
    MARK.lastIndex = from
    this.mark = MARK.test(this.#text) ? MARK.lastIndex - 1 : this.#text.length
  }

  #passEmphasis(end: number): number {
    const roles = rolesOfRun(this.#text, this.mark, end)
    // Two marks make one level of strong emphasis.
    const levels = Math.min(Math.ceil((end - this.mark) / 2), this.#limit + 1)
    if (roles & CAN_CLOSE && this.#emphasis.isOpen) return this.#emphasis.close(levels)
    if (roles & CAN_OPEN) this.#emphasis.open(levels)
    return 0
  }

  #passTag(): number {
    CONTAINER_TAG.lastIndex = this.mark
    if (!CONTAINER_TAG.test(this.#text)) return 0
    const step = this.#text[this.mark + 1] === '/' ? -1 : 1
    return (this.#openTags = Math.max(0, this.#openTags + step))
  }
}

function countLineEnds(text: string, start: number, end: number): number {
  return text.slice(start, end).match(/\r\n?|\n/g)?.length ?? 0
}
