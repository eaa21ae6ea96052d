import { CAN_CLOSE, CAN_OPEN, CodeSpans, endOfRun, rolesOfRun } from './inline-syntax.js'
import { LineScanner } from './line-scanner.js'
import type { MarkdownRemark } from './types.js'

/** Elements that stay open until their end tag, unlike `p`, `li` or `br`. */
const CONTAINER_TAG =
  /<\/?(?:article|aside|blockquote|center|details|div|dl|figure|footer|header|nav|ol|section|table|ul)(?![^\s/>])/iy

/**
 * Finds the first place where a body nests deeper than `maxNesting`. Quotes and lists, brackets,
 * emphasis and HTML containers are each counted by themselves. Linear, and needs no parser.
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
      if (what) return excess(what, blockLine + countLineEnds(markdown, blockStart, inline.index))
      blockStart = -1
    }
    if (lines.depth > maxNesting) return excess('Quotes or lists', lines.number)
    if (lines.kind !== 'text') continue
    if (blockStart < 0) {
      blockStart = lines.contentStart
      blockLine = lines.number
    }
    blockEnd = lines.end
  }
  return undefined
}

/** Measures brackets and emphasis by the pairs that close: a mark left open is only text. */
class Pairs {
  #open = 0
  /** The fewest that were open since the peak, against which closed pairs are counted. */
  #peak = 0

  reset(): void {
    this.#open = this.#peak = 0
  }

  open(count: number): void {
    this.#open += count
    this.#peak = Math.max(this.#peak, this.#open)
  }

  /** Returns how deep the pair that closes last is filled. */
  close(count: number): number {
    this.#open = Math.max(0, this.#open - count)
    const height = this.#peak - this.#open
    if (this.#open === 0) this.#peak = 0
    return height
  }

  get isOpen(): boolean {
    return this.#open > 0
  }
}

class InlineDepth {
  /** Where the scan stopped. */
  index = 0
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

    for (let index = start; index < end; index++) {
      const code = text.charCodeAt(index)
      if (code > 96 && code !== 126) continue
      this.index = index
      switch (code) {
        case 92: // \
          index++
          break
        case 91: // [
          this.#brackets.open(1)
          break
        case 93: // ]
          if (this.#brackets.close(1) > this.#limit) return 'Brackets'
          break
        case 60: // <
          if (this.#passTag(index) > this.#limit) return 'HTML elements'
          break
        case 96: {
          const runEnd = endOfRun(text, index)
          const closer = (codeSpans ??= new CodeSpans(text, end)).findCloser(runEnd, runEnd - index)
          index = (closer < 0 ? runEnd : closer + runEnd - index) - 1
          break
        }
        case 42: // *
        case 95: // _
        case 126: {
          const runEnd = endOfRun(text, index)
          if (this.#passEmphasis(index, runEnd) > this.#limit) return 'Emphasis marks'
          index = runEnd - 1
        }
      }
    }
    return undefined
  }

  #passEmphasis(start: number, end: number): number {
    const roles = rolesOfRun(this.#text, start, end)
    // Two marks make one level of strong emphasis.
    const levels = Math.ceil((end - start) / 2)
    if (roles & CAN_CLOSE && this.#emphasis.isOpen) return this.#emphasis.close(levels)
    if (roles & CAN_OPEN) this.#emphasis.open(levels)
    return 0
  }

  #passTag(index: number): number {
    const next = this.#text.charCodeAt(index + 1)
    if (next !== 47 && next < 65) return 0
    CONTAINER_TAG.lastIndex = index
    if (!CONTAINER_TAG.test(this.#text)) return 0
    return (this.#openTags = Math.max(0, this.#openTags + (next === 47 ? -1 : 1)))
  }
}

function countLineEnds(text: string, start: number, end: number): number {
  let count = 0
  for (let index = start; index < end; index++) {
    const code = text.charCodeAt(index)
    if (code === 10 || (code === 13 && text.charCodeAt(index + 1) !== 10)) count++
  }
  return count
}
