import { decodeHTMLStrict } from 'entities/decode'
import {
  CAN_CLOSE,
  CAN_OPEN,
  CodeSpans,
  endOfRun,
  findHiddenHtml,
  rolesOfRun,
} from './inline-syntax.js'

// Every pattern stops at the character that starts its like, so failed attempts stay linear.
const MARK = /[\\`*_~[\]<&]/g
const ESCAPE = /\\[!-/:-@[-`{-~\n]/y
const REFERENCE = /&#?\w{1,32};/y
const AUTOLINK = /<(?:[a-z][a-z\d+.-]{1,31}:[^\s<>]*|[^\s<>@]+@[^\s<>@]+)>/iy
const TAG =
  /<\/?[a-z][a-z\d-]*(?:\s+[\w:.@-]+(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+))?){0,100}\s*\/?>|<[!?][a-z[][^<>]*>/iy
const ALT_ATTRIBUTE = /\salt\s*=\s*(?:"([^"]*)"|'([^']*)')/i
const DESTINATION =
  /\(\s*(?:(?:<[^<>\n]*>|(?=[^\s)])[^\s()]*(?:\([^\s()]*\)[^\s()]*){0,16})(?:\s+(?:"[^"]*"|'[^']*'|\([^()]*\)))?\s*)?\)/y
const LABEL = /\[[^[\]]{0,999}\]/y
/** Tags that do not part words, as a cell or a line break does. */
const INLINE_TAG =
  /^<\/?(?:a|abbr|b|code|del|em|i|ins|kbd|mark|s|small|span|strong|sub|sup|u|wbr)[\s/>]/i

export interface StripOptions {
  /** `words` keeps code and alt text. `preview` drops them, and keeps backslashes and footnotes. */
  style: 'words' | 'preview'
  isDefined(label: string): boolean
}

/** An open bracket or run of emphasis marks, and the piece of output that spells it. */
interface Opener {
  piece: number
  index: number
}

/** Reduces one block's inline Markdown to its text, reading no more than `maxMarks` marks. */
export function stripInline(text: string, options: StripOptions, maxMarks = Infinity): string {
  MARK.lastIndex = 0
  return MARK.test(text) ? new InlineStripper(text, options).run(maxMarks) : text
}

class InlineStripper {
  readonly #text: string
  readonly #options: StripOptions
  readonly #keepsWords: boolean
  readonly #codeSpans: CodeSpans
  readonly #pieces: string[] = []
  readonly #brackets: Opener[] = []
  readonly #emphasis: Record<string, Opener[] | undefined> = {}
  readonly #neverClosed = new Set<RegExp>()

  constructor(text: string, options: StripOptions) {
    this.#text = text
    this.#options = options
    this.#keepsWords = options.style === 'words'
    this.#codeSpans = new CodeSpans(text, text.length)
  }

  run(maxMarks: number): string {
    const text = this.#text
    let index = 0
    for (let marks = 0; marks < maxMarks; marks++) {
      MARK.lastIndex = index
      if (!MARK.test(text)) return this.#pieces.join('') + text.slice(index)
      const mark = MARK.lastIndex - 1
      this.#pieces.push(text.slice(index, mark))
      index = this.#readMark(mark)
    }
    return this.#pieces.join('')
  }

  /** Each reader writes what is to be seen of the markup at `index`, and returns its end. */
  #readMark(index: number): number {
    switch (this.#text[index]) {
      case '\\':
        return this.#readAs(ESCAPE, index, (escape) =>
          this.#keepsWords ? escape.slice(1) : escape,
        )
      case '&':
        return this.#readAs(REFERENCE, index, decodeHTMLStrict)
      case '<':
        return this.#readHtml(index)
      case '`':
        return this.#readCode(index)
      case '[':
        this.#brackets.push({ piece: this.#pieces.length, index })
        return this.#keep(index, index + 1)
      case ']':
        return this.#readLinkEnd(index)
      default:
        return this.#readEmphasis(index)
    }
  }

  #readAs(pattern: RegExp, index: number, textOf: (markup: string) => string): number {
    const markup = this.#match(pattern, index)
    if (markup === undefined) return this.#keep(index, index + 1)
    this.#pieces.push(textOf(markup))
    return index + markup.length
  }

  #readHtml(index: number): number {
    const endOfHidden = findHiddenHtml(this.#text, index)
    if (endOfHidden && !this.#neverClosed.has(endOfHidden)) {
      endOfHidden.lastIndex = index
      if (endOfHidden.test(this.#text)) return endOfHidden.lastIndex
      this.#neverClosed.add(endOfHidden)
    }
    return this.#match(AUTOLINK, index) === undefined
      ? this.#readAs(TAG, index, (tag) => (this.#keepsWords ? wordsOfTag(tag) : ''))
      : this.#readAs(AUTOLINK, index, (link) => link.slice(1, -1))
  }

  #readCode(index: number): number {
    const end = endOfRun(this.#text, index)
    const closer = this.#codeSpans.findCloser(end, end - index)
    if (closer < 0) return this.#keep(index, end)
    if (this.#keepsWords) this.#keep(end, closer)
    return closer + end - index
  }

  #readLinkEnd(index: number): number {
    const opener = this.#brackets.pop()
    if (opener === undefined) return this.#keep(index, index + 1)
    const pieces = this.#pieces
    const label = this.#match(LABEL, opener.index)?.slice(1, -1)
    const target = this.#match(DESTINATION, index + 1) ?? this.#findReference(opener, label, index)

    if (target === undefined) {
      const isFootnote = this.#keepsWords && label !== undefined && /^\^\S+$/.test(label)
      if (!isFootnote) return this.#keep(index, index + 1)
      this.#dropFrom(opener.piece)
      return index + 1
    }
    pieces[opener.piece] = ''
    const before = pieces[opener.piece - 1] ?? ''
    if (before.endsWith('!')) {
      pieces[opener.piece - 1] = before.slice(0, -1)
      if (!this.#keepsWords) this.#dropFrom(opener.piece)
    }
    return index + 1 + target.length
  }

  /** What follows a reference link's text: its `[label]`, or '' if the text is the label. */
  #findReference(opener: Opener, text: string | undefined, index: number): string | undefined {
    if (text?.startsWith('^')) return undefined
    const label = this.#match(LABEL, index + 1)
    if (label !== undefined && !label.startsWith('[^')) {
      // The definition may lie outside the slice at hand, so only `grid[x][y]` needs one.
      const followsWord = /[\w\]]/.test(this.#text[opener.index - 1] ?? '')
      if (!followsWord || this.#options.isDefined(label.slice(1, -1))) return label
    }
    return text !== undefined && this.#options.isDefined(text) ? '' : undefined
  }

  #readEmphasis(index: number): number {
    const end = endOfRun(this.#text, index)
    const mark = this.#text.charAt(index)
    const roles = mark === '~' && end - index > 2 ? 0 : rolesOfRun(this.#text, index, end)
    const openers = (this.#emphasis[mark] ??= [])
    let start = index

    for (let opener; roles & CAN_CLOSE && start < end && (opener = openers.at(-1));) {
      const open = this.#pieces[opener.piece] ?? ''
      const used = Math.min(open.length, end - start)
      this.#pieces[opener.piece] = open.slice(used)
      if (used === open.length) openers.pop()
      start += used
    }
    if (roles & CAN_OPEN && start < end) openers.push({ piece: this.#pieces.length, index })
    return this.#keep(start, end)
  }

  #dropFrom(piece: number): void {
    this.#pieces.length = piece
    for (const openers of Object.values(this.#emphasis)) {
      while ((openers?.at(-1)?.piece ?? -1) >= piece) openers?.pop()
    }
  }

  #keep(start: number, end: number): number {
    this.#pieces.push(this.#text.slice(start, end))
    return end
  }

  #match(pattern: RegExp, index: number): string | undefined {
    pattern.lastIndex = index
    return pattern.test(this.#text) ? this.#text.slice(index, pattern.lastIndex) : undefined
  }
}

function wordsOfTag(tag: string): string {
  if (INLINE_TAG.test(tag)) return ''
  const alt = ALT_ATTRIBUTE.exec(tag)
  return alt ? ` ${decodeHTMLStrict(alt[1] ?? alt[2] ?? '')} ` : ' '
}
