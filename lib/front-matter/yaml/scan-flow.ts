import { lineEnd, matchAt, skipBlanks } from '../../text/lines.js'
import { type FrontMatterLimits, tooDeep } from '../faults.js'
import { type Dialect, isNullable, type Path, type Role, roleAt } from '../keys.js'
import type { Mend } from './mask.js'
import {
  fold,
  opensComment,
  overruns,
  readAetherItem,
  readQuoted,
  withoutComment,
} from './scalars.js'

export interface FlowContext {
  text: string
  dialect: Dialect
  limits: FrontMatterLimits
  anchors: Set<string>
  /** The column of the key or dash that the collection belongs to. */
  column: number
}

const PLAIN = /[^,[\]{}]+/y
const BLANKS = /[^\S\n]*/y
const WIKI_LINK = /\[\[[^[\]\n]*\]\]/y
const PROPERTY = /(?:&([\w-]+)|!![a-z]+)[ \t]+/y
const NOT_PLAIN = /^(?:[@`%*!&|>#]|[-?](?:\s|$))/

/** Finds the end of a `[…]` or `{…}` and what to mend in it. Undefined if it is not one after all. */
export function scanFlow(context: FlowContext, start: number, path: Path) {
  const scanner = new FlowScanner(context, start)
  return scanner.collection(path) ? { end: scanner.at, mends: scanner.mends } : undefined
}

class FlowScanner {
  readonly mends: Mend[] = []
  private readonly text: string

  constructor(
    private readonly context: FlowContext,
    public at: number,
  ) {
    this.text = context.text
  }

  collection(path: Path): boolean {
    const { text } = this
    const { limits, dialect } = this.context
    if (path.length >= limits.frontMatterDepth) throw tooDeep(limits, this.at)
    const closer = text[this.at++] === '[' ? ']' : '}'
    const itemPath = [...path, closer === ']' ? 0 : '']
    const role = roleAt(itemPath, dialect)
    while (this.skipSpace(role)) {
      if (text[this.at] === closer) {
        this.at++
        return true
      }
      const key = this.node(itemPath)
      if (key === undefined || !this.skipSpace()) return false
      if (text[this.at] === ':') {
        this.at++
        if (!this.skipSpace()) return false
        const isEmpty = text[this.at] === ',' || text[this.at] === closer
        const valuePath = [...(closer === ']' ? itemPath : path), key]
        if (!isEmpty && (this.node(valuePath) === undefined || !this.skipSpace())) return false
      }
      if (text[this.at] === ',') this.at++
      else if (text[this.at] !== closer) return false
    }
    return false
  }

  /** Passes one value and returns its text, which matters if it is a key. */
  private node(path: Path): string | undefined {
    const { text } = this
    const { dialect, anchors } = this.context
    const role = roleAt(path, dialect)
    const property = matchAt(PROPERTY, text, this.at)
    if (property?.[1]) anchors.add(property[1])
    const start = (this.at += property?.[0].length ?? 0)

    if (text[start] === '"' || text[start] === "'") {
      const isAether = dialect === 'aether' && text[start] === '"'
      const scalar = isAether ? readAetherItem(text, start) : readQuoted(text, start)
      if (!scalar) return undefined
      this.mends.push({ start, ...scalar })
      this.at = scalar.end
      return scalar.value
    }
    const link = role === 'prose' ? matchAt(WIKI_LINK, text, start)?.[0] : undefined
    if (!link && (text[start] === '[' || text[start] === '{')) {
      return this.collection(path) ? '' : undefined
    }

    let written = link ?? withoutComment(matchAt(PLAIN, text, start)?.[0] ?? '', role)
    if (overruns(written)) return undefined
    const colon = role === 'prose' ? -1 : written.search(/:(?:\s|$)/)
    written = written.slice(0, colon === -1 ? undefined : colon).trimEnd()
    if (written === '') return undefined
    this.at += written.length

    const isAlias = written[0] === '*' && anchors.has(written.slice(1))
    const isNull = (written === 'null' || written === '~') && isNullable(path, dialect)
    const isText = role !== 'any' || NOT_PLAIN.test(written) || written.includes('\n')
    if (isText && !isAlias && !isNull) {
      this.mends.push({ start, end: this.at, value: fold(written), style: 'plain' })
    }
    return written
  }

  /** Passes white space and comments. False if the collection has been left open. */
  private skipSpace(role: Role = 'any'): boolean {
    const { text } = this
    const { column } = this.context
    let isLineStart = false
    for (;;) {
      this.skipBlanks()
      if (text[this.at] === '#' && (isLineStart || opensComment(text, this.at, role))) {
        this.at = lineEnd(text, this.at)
      }
      if (text[this.at] !== '\n') return this.at < text.length
      const line = text.slice(this.at, lineEnd(text, this.at + 1))
      if (column >= 0 ? overruns(line) : line.startsWith('\n---')) return false
      // Other parsers let these lines have any indentation, so people use any.
      const start = this.at + 1
      this.at = skipBlanks(text, start)
      this.mends.push({ start, end: this.at, spaces: column + 2 })
      isLineStart = true
    }
  }

  /** Text that is pasted from the web has no-break spaces, which YAML takes for letters. */
  private skipBlanks(): void {
    const start = this.at
    const { length } = matchAt(BLANKS, this.text, start)?.[0] ?? ''
    this.at += length
    if (this.at > skipBlanks(this.text, start)) {
      this.mends.push({ start, end: this.at, spaces: length })
    }
  }
}
