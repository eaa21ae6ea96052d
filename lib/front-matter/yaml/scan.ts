import { lineEnd, matchAt, skipBlanks } from '../../text/lines.js'
import { type FrontMatterLimits, mergeConflict, tooDeep } from '../faults.js'
import { findCloser, isDashCloser, isMergeMarker } from '../fences.js'
import { type Dialect, type Path, roleAt } from '../keys.js'
import type { Mend } from './mask.js'
import { scanValue } from './scan-value.js'

export interface Scan {
  dialect: Dialect
  /** The offset of the closing fence, if there is one. */
  closer?: number
  /** The offset of the first line of words that belongs to no key. */
  stray?: number
  mends: Mend[]
}

/** A key or a dash that the lines below can belong to. */
interface Parent {
  column: number
  key: string | number
}

const OPENS_WITH_QUOTED_ID = /(?:[ \t]*(?:#[^\n]*)?\n)*id:[ \t]+"/y
const INDICATOR = /[-?:](?=\s|$)/y
const QUOTED_KEY = /("(?:[^"\\\n]|\\[^\n])*"|'(?:[^'\n]|'')*')[ \t]*:(?=\s|$)/y
const PLAIN_KEY = /(?:&[\w-]+ )?([^\s"'[\]{}#&*!|>](?:[^\n:#]|:(?!\s)|(?<!\s)#)*):(?=\s|$)/y
const INDENT = /[^\S\n]*/y

/**
 * Finds the closing fence of YAML front matter, and all that a strict parser would refuse or
 * misread in it. A file is Aether's if its first key is a quoted `id` and it has `createdAt`.
 */
export function scanYaml(text: string, start: number, limits: FrontMatterLimits): Scan {
  if (matchAt(OPENS_WITH_QUOTED_ID, text, start) && text.includes('\ncreatedAt:', start)) {
    const scanner = new Scanner(text, start, 'aether', limits)
    const scan = scanner.scan()
    if (scanner.hasCreatedAt) return scan
  }
  return new Scanner(text, start, 'yaml', limits).scan()
}

class Scanner {
  hasCreatedAt = false
  private stray?: number
  private readonly mends: Mend[] = []
  private readonly anchors = new Set<string>()
  private readonly parents: Parent[] = []
  private readonly tabWidth: number

  constructor(
    private readonly text: string,
    private readonly start: number,
    private readonly dialect: Dialect,
    private readonly limits: FrontMatterLimits,
  ) {
    // Where tabs and spaces are mixed, a tab stands for one step of the spaces.
    const block = text.slice(start, findCloser(text, start, '---'))
    this.tabWidth = /\n( {2,8})[^\s#]/.exec(block)?.[1]?.length ?? 2
  }

  scan(): Scan {
    const { text, dialect, mends } = this
    for (let at = this.start; at < text.length; at = lineEnd(text, this.scanLine(at)) + 1) {
      if (isDashCloser(text, at)) return { dialect, closer: at, mends, stray: this.stray }
      if (isMergeMarker(text, at)) throw mergeConflict(at)
    }
    return { dialect, mends }
  }

  /** Returns an offset on the last line that it has passed. */
  private scanLine(start: number): number {
    const { text } = this
    const indent = matchAt(INDENT, text, start)?.[0] ?? ''
    let at = start + indent.length
    let column = this.widthOf(indent)
    if (/[^ ]/.test(indent)) this.mends.push({ start, end: at, spaces: column })
    if (at >= text.length || text[at] === '\n' || text[at] === '#') return at

    let isOnOwnLine = true
    while (matchAt(INDICATOR, text, at)) {
      this.enter({ column, key: 0 }, at)
      isOnOwnLine = text[at] === '?'
      const next = this.skipSeparation(at + 1)
      column += next - at
      at = next
      if (roleAt(this.path(), this.dialect) === 'prose') return this.scanValue(at, false)
    }

    const quoted = matchAt(QUOTED_KEY, text, at)
    const match = quoted ?? matchAt(PLAIN_KEY, text, at)
    const key = quoted ? quoted[1]?.slice(1, -1) : match?.[1]?.trimEnd()
    if (!match || key === undefined || (!quoted && this.isRunningText(key, column))) {
      return this.scanValue(at, isOnOwnLine)
    }
    this.enter({ column, key }, at)
    this.hasCreatedAt ||= column === 0 && key === 'createdAt'
    return this.scanValue(this.skipSeparation(at + match[0].length), false)
  }

  /** Whether what looks like a key is the start of a text field's value: `Part two: the end`. */
  private isRunningText(key: string, column: number): boolean {
    const [parent] = this.parents
    if (!parent || this.parents.length > 1 || column <= parent.column) return false
    return key.includes(' ') && roleAt([parent.key], this.dialect) === 'prose'
  }

  private scanValue(start: number, isOnOwnLine: boolean): number {
    const { text, dialect, limits, anchors, mends, widthOf } = this
    const column = this.parents.at(-1)?.column ?? -1
    const path = this.path()
    const isStray = isOnOwnLine && (text[start - 1] === '\n' || column === -1)
    if (isStray && /[\p{L}\d]/u.test(text.charAt(start))) this.stray ??= start
    if (isStray && (column !== -1 || text[start] !== '{')) return start
    const context = { text, dialect, limits, anchors, mends, widthOf, column, path, isOnOwnLine }
    return scanValue(context, start)
  }

  /** Passes the space after a dash or colon, which is a no-break one in text pasted from the web. */
  private skipSeparation(start: number): number {
    const space = matchAt(INDENT, this.text, start)?.[0] ?? ''
    const end = start + space.length
    if (end > skipBlanks(this.text, start) || space.includes('\t')) {
      this.mends.push({ start, end, spaces: space.length })
    }
    return end
  }

  private enter(parent: Parent, offset: number): void {
    // A list may stand in the same column as its key.
    const isAbove = ({ column, key }: Parent) =>
      column < parent.column || (column === parent.column && parent.key === 0 && key !== 0)
    this.parents.length = this.parents.findLastIndex(isAbove) + 1
    this.parents.push(parent)
    // A key that is too long for one line takes a level of its own here, which the value has not.
    if (this.parents.length > 2 * this.limits.frontMatterDepth) throw tooDeep(this.limits, offset)
  }

  private path(): Path {
    return this.parents.map(({ key }) => key)
  }

  private readonly widthOf = (indent: string): number =>
    indent.includes('\t')
      ? indent.replaceAll('\t', ' '.repeat(this.tabWidth)).length
      : indent.length
}
