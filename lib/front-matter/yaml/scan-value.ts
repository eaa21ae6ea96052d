import { lineEnd, matchAt, skipBlanks } from '../../text/lines.js'
import { invalidSyntax } from '../faults.js'
import { isNullable, knownKey, type Path, roleAt } from '../keys.js'
import type { Mend } from './mask.js'
import {
  endsLine,
  nextFilledLine,
  opensComment,
  readAetherQuoted,
  readBackslashEnded,
  readBare,
  readQuoted,
} from './scalars.js'
import { type FlowContext, scanFlow } from './scan-flow.js'

export interface ValueContext extends FlowContext {
  path: Path
  /** Below its key rather than beside it. Aether never writes that, so it is plain YAML. */
  isOnOwnLine: boolean
  mends: Mend[]
  widthOf: (indent: string) => number
}

const BLOCK_HEADER = /[|>](?:[1-9][+-]?|[+-][1-9]?)?/y
const ANCHOR = /&([^\s,[\]{}]+)(?=\s)/y
/** A standard tag, or any other that stands before something that cannot be running text. */
const TAG = /!![a-z]+(?=\s)|![^\s,[\]{}]*(?=[ \t]+["'|>[{])/y
const LONE_TAG = /![^\s,[\]{}]*(?=[ \t]*\n)/y
const NOT_PLAIN = /^(?:[@`%*!&|>,[\]{}"']|[-?:](?:\s|$))|:(?:\s|$)/

/** Passes the value that starts at `start`, noting what to mend. Returns an offset on its last line. */
export function scanValue(context: ValueContext, start: number): number {
  const { text, path, dialect, anchors } = context
  const role = roleAt(path, dialect)
  const isLiteral =
    dialect === 'aether' && (role === 'prose' || role === 'word') && !context.isOnOwnLine
  const at =
    isLiteral || (dialect === 'aether' && role === 'list') ? start : skipProperties(context, start)
  if (at >= text.length || text[at] === '\n') return at
  if (text[at] === '#' && (opensComment(text, at, role) || hasLinesBelow(context, at))) return at

  const header = matchAt(BLOCK_HEADER, text, at)?.[0]
  if (header && endsLine(text, at + header.length)) {
    const last = skipBlockScalar(context, at)
    // Aether writes the text `|` bare, and never an empty block.
    if (last > at || dialect !== 'aether') return last
  }

  const end = scanQuoted(context, at) ?? (isLiteral ? undefined : scanBrackets(context, at))
  if (end !== undefined) return end

  const canWrap = role === 'prose' && typeof path.at(-1) === 'string'
  const bare = readBare(text, at, role, (line) => isInside(context, line), canWrap)
  const { value } = bare
  if (!isLiteral && value[0] === '*' && anchors.has(value.slice(1))) return bare.end
  if ((value === 'null' || value === '~') && isNullable(path, dialect)) return bare.end
  // A line of its own is how a number or a flag is written where text is expected.
  const isText = role !== 'any' && !(context.isOnOwnLine && path.length > 1)
  if (isText || NOT_PLAIN.test(value) || bare.end > lineEnd(text, at)) {
    context.mends.push({ start: at, ...bare })
  }
  return bare.end
}

function skipProperties(context: ValueContext, start: number): number {
  const { text, anchors } = context
  let at = start
  for (const pattern of [TAG, ANCHOR, TAG, LONE_TAG]) {
    const match = matchAt(pattern, text, at)
    if (!match || (pattern === LONE_TAG && !hasLinesBelow(context, at))) continue
    if (match[1] !== undefined) anchors.add(match[1])
    at = skipBlanks(text, at + match[0].length)
  }
  return at
}

function scanQuoted(context: ValueContext, start: number): number | undefined {
  const { text } = context
  if (text[start] !== '"' && text[start] !== "'") return undefined
  const isAether = context.dialect === 'aether' && !context.isOnOwnLine
  let scalar =
    isAether && text[start] === '"' ? readAetherQuoted(text, start) : readQuoted(text, start)
  if (!scalar || !endsLine(text, scalar.end)) scalar = readBackslashEnded(text, start)
  if (!scalar) return undefined
  mendScalar(context, [{ start, ...scalar }], scalar.end)
  return scalar.end
}

function scanBrackets(context: ValueContext, start: number): number | undefined {
  const { text, path, isOnOwnLine } = context
  if ((text[start] !== '[' && text[start] !== '{') || text.startsWith('{{', start)) return undefined
  const role = roleAt(path, context.dialect)
  const dialect = isOnOwnLine ? 'yaml' : context.dialect
  const flow = scanFlow({ ...context, dialect }, start, path)
  const line = text.slice(start, lineEnd(text, start))
  if (!flow || !endsLine(text, flow.end)) {
    if (role === 'list' && dialect === 'yaml' && line[0] === '[' && !/\][ \t]*[^\s#]/.test(line)) {
      throw invalidSyntax(
        'YAML',
        `the list of "${String(path[0])}" is not written like [a, b]`,
        start,
      )
    }
    return undefined
  }

  // `title: [WIP]` is text, but several authors, or a list over several lines, are meant as one.
  const isText = role === 'prose' || role === 'word' || (role === 'list' && line[0] === '{')
  const isMeant = isOnOwnLine || flow.end > start + line.length || knownKey(path[0]) === 'author'
  if (isText && !isMeant) return undefined
  mendScalar(context, flow.mends, flow.end)
  return flow.end
}

/** Takes over the mends of a value that ends its line, and clears odd spaces after it. */
function mendScalar({ text, mends }: ValueContext, found: Mend[], end: number): void {
  for (const mend of found) mends.push(mend)
  const rest = text.slice(end, lineEnd(text, end))
  if (rest !== '' && rest.trim() === '')
    mends.push({ start: end, end: end + rest.length, spaces: 0 })
}

function skipBlockScalar(context: ValueContext, header: number): number {
  const { text, mends, widthOf } = context
  let end = header
  let indent: string | undefined
  let line = nextFilledLine(text, end)
  for (; line !== undefined && isInside(context, line); line = nextFilledLine(text, end)) {
    indent ??= text.slice(line, skipBlanks(text, line))
    if (indent.startsWith('\t') && text.startsWith(indent, line)) {
      mends.push({ start: line, end: line + indent.length, spaces: widthOf(indent) })
    }
    end = line
  }
  return end
}

function isInside({ text, column, widthOf }: ValueContext, line: number): boolean {
  return widthOf(text.slice(line, skipBlanks(text, line))) > Math.max(column, 0)
}

/** Whether the value is a map or list on the following lines. */
function hasLinesBelow(context: ValueContext, offset: number): boolean {
  const line = nextFilledLine(context.text, offset)
  if (line === undefined) return false
  const isKey = typeof context.path.at(-1) === 'string'
  return (
    isInside(context, line) ||
    (isKey && context.column === 0 && context.text.startsWith('- ', line))
  )
}
