const TAB = 9
const LINE_FEED = 10
const CARRIAGE_RETURN = 13
const SPACE = 32
const GREATER_THAN = 62

/** On the stack of containers, a list item is the indent of its content, and a quote is this. */
const QUOTE = 0

const LINE_END = /[\r\n]/g
const LIST_MARKER = /(?:[-+*]|\d{1,9}[.)])(?![^ \t\r\n])/y
const RULE =
  /(?:\*[ \t]*\*[ \t]*\*[* \t]*|-[ \t]*-[ \t]*-[- \t]*|_[ \t]*_[ \t]*_[_ \t]*)(?![^\r\n])/y
/** Only such an item may interrupt a paragraph. */
const FIRST_ITEM = /(?:[-+*]|1[.)])[ \t]+[^ \t\r\n]/y
const UNDERLINE = /(?:=+|-+)[ \t]*(?![^\r\n])/y
const HEADING_MARKER = /#{1,6}(?![^ \t\r\n])/y
const OPENING_FENCE = /`{3,}(?=[^`\r\n]*(?![^\r\n]))(?!`)|~{3,}/y
const CLOSING_FENCE = /(?:`+|~+)(?=[ \t]*(?![^\r\n]))/y

/** `fence` is the line that opens or closes fenced code, and `code` one between them. */
export type LineKind =
  'blank' | 'text' | 'heading' | 'underline' | 'rule' | 'fence' | 'code' | 'indented'

/**
 * Steps through a body's lines in linear time, following quotes, lists and code as CommonMark
 * does. It is a cursor and not an iterator, since a body may have millions of lines.
 */
export class LineScanner {
  number = 0
  kind: LineKind = 'blank'
  /** Where the line starts, where it goes on after quote and list markers, and where it ends. */
  start = 0
  contentStart = 0
  end = -1
  /** Whether the line goes on with the paragraph of the line before. */
  continues = false

  readonly #source: string
  readonly #hasReturns: boolean
  readonly #maxDepth: number
  readonly #containers: number[] = []
  #innermostQuote = -1
  #fence = ''
  #column = 0
  #indent = 0

  /** Markers past `maxDepth` levels are read as text. */
  constructor(source: string, maxDepth: number) {
    this.#source = source
    this.#hasReturns = source.includes('\r')
    this.#maxDepth = maxDepth
  }

  /** How many quotes and list items hold the line. */
  get depth(): number {
    return this.#containers.length
  }

  /** Moves to the next line; false at the end of the body. */
  next(): boolean {
    const source = this.#source
    const isCrLf = this.#at(this.end) === CARRIAGE_RETURN && this.#at(this.end + 1) === LINE_FEED
    const start = this.end + (isCrLf ? 2 : 1)
    if (start >= source.length) return false
    this.number++
    this.start = this.contentStart = start
    this.end = this.#findEnd(start)
    this.#column = this.#indent = 0
    this.#skipSpace()

    const inParagraph = this.kind === 'text'
    const matched = this.#matchContainers()
    if (matched < this.depth) this.#fence = ''
    this.continues = false
    if (this.#fence !== '') this.#readFencedLine()
    else if (inParagraph && matched === this.depth && this.#isUnderline()) this.kind = 'underline'
    else this.#readBlockStart(matched, inParagraph)
    return true
  }

  #findEnd(start: number): number {
    if (!this.#hasReturns) {
      const end = this.#source.indexOf('\n', start)
      return end === -1 ? this.#source.length : end
    }
    // A regular expression is faster on all but the shortest lines.
    for (let index = start; index < start + 8; index++) {
      const code = this.#at(index)
      if (code === LINE_FEED || code === CARRIAGE_RETURN || code < 0) return index
    }
    LINE_END.lastIndex = start
    return LINE_END.test(this.#source) ? LINE_END.lastIndex - 1 : this.#source.length
  }

  /** Passes the markers and indents that go on with open containers, and counts those. */
  #matchContainers(): number {
    for (let level = 0; level < this.depth; level++) {
      const width = this.#containers[level] ?? QUOTE
      if (this.contentStart === this.end) {
        return level > this.#innermostQuote ? this.depth : this.#containers.indexOf(QUOTE, level)
      }
      if (width === QUOTE) {
        if (!this.#passQuoteMarker()) return level
      } else if (this.#indent >= width) this.#indent -= width
      else return level
    }
    return this.depth
  }

  #readFencedLine(): void {
    this.kind = 'code'
    if (this.#indent > 3 || this.#at(this.contentStart) !== this.#fence.charCodeAt(0)) return
    if (this.#match(CLOSING_FENCE) < this.#fence.length) return
    this.kind = 'fence'
    this.#fence = ''
  }

  #readBlockStart(matched: number, inParagraph: boolean): void {
    // As in remark, this holds for every marker of the line, and not just for the first.
    const interrupts = inParagraph && matched === this.depth
    let level = matched
    let isRule = false
    let lastMarker = -1
    while (this.#indent < 4 && this.#mayBeMarker()) {
      // What was no rule before a marker is none after it, and a second look would be quadratic.
      const marker = this.#at(this.contentStart)
      isRule = marker !== lastMarker && this.#match(RULE) > 0
      lastMarker = marker
      if (isRule || level >= this.#maxDepth) break
      const width = this.#passQuoteMarker() ? QUOTE : this.#passListMarker(interrupts)
      if (width === undefined) break
      this.#closeFrom(level)
      if (width === QUOTE) this.#innermostQuote = level
      this.#containers.push(width)
      level++
    }

    const mayContinue = inParagraph && level === matched
    if (this.contentStart === this.end) this.kind = 'blank'
    else if (this.#indent > 3) this.kind = mayContinue ? 'text' : 'indented'
    else if (isRule) this.kind = 'rule'
    else if (this.#isHeading()) this.kind = 'heading'
    else this.kind = this.#openFence() ? 'fence' : 'text'

    // A paragraph's later lines may leave out the markers of its containers.
    this.continues = mayContinue && this.kind === 'text'
    if (!this.continues) this.#closeFrom(level)
  }

  #mayBeMarker(): boolean {
    const code = this.#at(this.contentStart)
    return (code >= 42 && code <= GREATER_THAN) || code === 95
  }

  #isUnderline(): boolean {
    return this.#indent < 4 && this.#mayBeMarker() && this.#match(UNDERLINE) > 0
  }

  #isHeading(): boolean {
    return this.#source[this.contentStart] === '#' && this.#match(HEADING_MARKER) > 0
  }

  #openFence(): boolean {
    const character = this.#source[this.contentStart]
    if (character !== '`' && character !== '~') return false
    this.#fence = character.repeat(this.#match(OPENING_FENCE))
    return this.#fence !== ''
  }

  #passQuoteMarker(): boolean {
    if (this.#indent > 3 || this.#at(this.contentStart) !== GREATER_THAN) return false
    this.#pass(1)
    this.#indent = Math.max(0, this.#indent - 1)
    return true
  }

  /** Returns the indent of the new item's content, if an item starts here. */
  #passListMarker(interrupts: boolean): number | undefined {
    const length = this.#match(LIST_MARKER)
    if (length === 0 || (interrupts && this.#match(FIRST_ITEM) === 0)) return undefined
    const before = this.#indent
    this.#pass(length)
    const gap = this.#indent > 4 || this.contentStart === this.end ? 1 : this.#indent
    this.#indent = Math.max(0, this.#indent - gap)
    return before + length + gap
  }

  #closeFrom(level: number): void {
    while (this.depth > level) this.#containers.pop()
    if (this.#innermostQuote >= level) this.#innermostQuote = this.#containers.lastIndexOf(QUOTE)
  }

  #pass(length: number): void {
    this.contentStart += length
    this.#column += length
    this.#indent = 0
    this.#skipSpace()
  }

  #skipSpace(): void {
    for (let code; (code = this.#at(this.contentStart)) === SPACE || code === TAB;) {
      const width = code === TAB ? 4 - (this.#column % 4) : 1
      this.#column += width
      this.#indent += width
      this.contentStart++
    }
  }

  /** The length of what a sticky pattern matches at the cursor. */
  #match(pattern: RegExp): number {
    pattern.lastIndex = this.contentStart
    return pattern.test(this.#source) ? pattern.lastIndex - this.contentStart : 0
  }

  #at(index: number): number {
    return index >= 0 && index < this.#source.length ? this.#source.charCodeAt(index) : -1
  }
}
