// Where a YAML scalar ends and what it says, in the cases that a strict parser gets wrong.
import { lineEnd, matchAt, skipBlanks } from '../../text/lines.js'
import { findCloser, isDashCloser } from '../fences.js'
import { knownKey, type Role } from '../keys.js'
import { yaml } from './library.js'

export interface Scalar {
  end: number
  value: string
  style: 'plain' | 'single' | 'double'
}

const COMMENT = /[ \t]#/
/** In prose, `Issue #5` is text. A comment has a space after its `#`, or more than one before. */
const PROSE_COMMENT = /\s#+(?:\s|$)|[ \t]{2}#|\t#/
const END_OF_LINE = /(?:[ \t]+#[^\n]*|[^\S\n]*)(?=\n|$)/y
const END_OF_ITEM = /\s*[,\]}:]|\s+#\s/y
const KEY_LIKE = /[\w-]+:(?=\s|$)/y
/** A plain word and a colon, then what follows on that line or the next, unless it is YAML's. */
const WORD_AND_MORE =
  /[a-z-]+:(?:[ \t]*\n)?[ \t]+(?![\w-]+:\s|(?:true|false|\d+)[ \t]*\n)([\p{L}\d(“‘][^\n]*)/uy
const ENTRY_LINE = /^\s*(?:-\s*$|(?:- )?[\w-]+:(?:\s|$))/
const QUOTED = { '"': /"(?:[^"\\]|\\[^])*"/y, "'": /'(?:[^']|'')*'(?!')/y }
const UNESCAPED_QUOTE = /(?<!\\)"/g

export function endsLine(text: string, offset: number): boolean {
  return matchAt(END_OF_LINE, text, offset) !== null
}

/** Whether the `#` at `offset`, where a value could start, opens a comment. */
export function opensComment(text: string, offset: number, role: Role): boolean {
  return role === 'any' || role === 'word' || /[\s#]/.test(text.charAt(offset + 1))
}

export function withoutComment(written: string, role: Role): string {
  const comment = written.search(role === 'any' || role === 'word' ? COMMENT : PROSE_COMMENT)
  return (comment === -1 ? written : written.slice(0, comment)).trimEnd()
}

/** Joins the lines of a plain scalar as YAML does: a break is a space, an empty line a break. */
export function fold(written: string): string {
  if (!written.includes('\n')) return written
  const lines = written.split('\n').map((line) => line.trim())
  return lines.join('\n').replace(/\n+/g, (breaks) => breaks.slice(1) || ' ')
}

/** Whether a value over several lines has run into a fence, or into the keys that follow it. */
export function overruns(written: string): boolean {
  return /\n(?:---|\.\.\.|[\w-]+:(?:\s|$))/.test(written)
}

/**
 * The rest of the line as text, with the lines below that `isInside` the same value.
 * @param canWrap whether it is running text, in which a line may open with `word:`
 */
export function readBare(
  text: string,
  start: number,
  role: Role,
  isInside: (lineStart: number) => boolean,
  canWrap: boolean,
): Scalar {
  let end: number
  for (let at = start; ;) {
    const line = text.slice(at, lineEnd(text, at))
    const written = withoutComment(line, role)
    end = at + written.length
    if (written.length < line.trimEnd().length) break
    const next = nextFilledLine(text, end)
    if (next === undefined || !isInside(next)) break
    at = skipBlanks(text, next)
    if (text[at] === '#') break
    if (isIndentedKey(text, at) && !(canWrap && runsOn(written, text, at))) break
  }
  return { end, value: fold(text.slice(start, end)).trim(), style: 'plain' }
}

/** An indented `draft: true` is a slip for YAML to report, but `Note: …` is more of the text. */
function isIndentedKey(text: string, offset: number): boolean {
  const key = matchAt(KEY_LIKE, text, offset)?.[0].slice(0, -1)
  return key !== undefined && (knownKey(key) !== undefined || /^[a-z_]/.test(key))
}

/** Whether `word: …` goes on from the line `above`. `layout: post` below a short title does not. */
function runsOn(above: string, text: string, offset: number): boolean {
  const [line = '', more] = matchAt(WORD_AND_MORE, text, offset) ?? []
  if (more === undefined || knownKey(line.slice(0, line.indexOf(':')))) return false
  return more.trimEnd().includes(' ') || above.split(' ').length >= 4
}

/** The start of the first line after that of `offset` which is not blank. */
export function nextFilledLine(text: string, offset: number): number | undefined {
  for (let at = lineEnd(text, offset) + 1; at < text.length; at = lineEnd(text, at) + 1) {
    if (text[skipBlanks(text, at)] !== '\n') return at
  }
  return undefined
}

/** A quoted scalar by the rules of YAML. If an escape is invalid, all its backslashes are literal. */
export function readQuoted(text: string, start: number): Scalar | undefined {
  const style = text[start] === '"' ? 'double' : 'single'
  const source = matchAt(QUOTED[style === 'double' ? '"' : "'"], text, start)?.[0]
  if (source === undefined || overruns(source)) return undefined
  const faults: string[] = []
  const { value } = yaml().CST.resolveAsScalar(
    { type: `${style}-quoted-scalar`, source, offset: 0, indent: 0 },
    true,
    (_, code) => faults.push(code),
  )
  const end = start + source.length
  return faults.length === 0 ? { end, value, style } : literalBetween(text, start, end - 1)
}

/** Aether escapes `"` and nothing else, and breaks lines as they are, a `---` line included. */
export function readAetherQuoted(text: string, start: number): Scalar | undefined {
  const close = matchAt(UNESCAPED_QUOTE, text, start + 1)?.index
  const quoted =
    close !== undefined && endsLine(text, close + 1) && literalBetween(text, start, close)
  if (quoted && close < lineEnd(text, start)) return quoted
  const alternative =
    readBackslashEndedLines(text, start, close ?? text.length) ?? readBackslashEnded(text, start)
  if (!quoted) return alternative

  // The quote that was found may belong to a later value, or to the body.
  if (text.slice(close + 1, lineEnd(text, close)).includes('"')) return alternative
  if (!quoted.value.includes('\n---')) return quoted
  if (findCloser(text, close, '---') === undefined) return alternative
  const next = lineEnd(text, close) + 1
  const goesOn = isDashCloser(text, next) || matchAt(KEY_LIKE, text, skipBlanks(text, next))
  return goesOn ? quoted : (alternative ?? quoted)
}

/** An item of a list between brackets, quoted by Aether. */
export function readAetherItem(text: string, start: number): Scalar | undefined {
  const close = matchAt(UNESCAPED_QUOTE, text, start + 1)?.index
  if (close !== undefined && matchAt(END_OF_ITEM, text, close + 1)) {
    return literalBetween(text, start, close)
  }
  // The item ends in a backslash, so its closing quote looked escaped.
  const reach = text.slice(start, close === undefined ? undefined : close + 1)
  const backslash = reach.search(/\\"(?:, *"$|\][ \t]*\n)/)
  return backslash === -1 ? undefined : literalBetween(text, start, start + backslash + 1)
}

/** `"C:\folder\"`: quoted text on one line whose closing quote looks escaped. */
export function readBackslashEnded(text: string, start: number): Scalar | undefined {
  const line = text.slice(start, lineEnd(text, start)).trimEnd()
  const written = line.endsWith('\\"') ? line : withoutComment(line, 'prose')
  if (!written.startsWith('"') || !written.endsWith('\\"')) return undefined
  return matchAt(UNESCAPED_QUOTE, written, 1)
    ? undefined
    : literalBetween(text, start, start + written.length - 1)
}

/**
 * The same over several lines, before the next unescaped quote at `limit`. It takes a line that
 * can be nothing but text to tell this from a value on one line, with other keys below it.
 */
function readBackslashEndedLines(text: string, start: number, limit: number): Scalar | undefined {
  let close: number | undefined
  let isOpen = false
  let isBelowKey = false
  let isBroken = false
  for (let at = lineEnd(text, start) + 1; lineEnd(text, at) <= limit && at < text.length;) {
    const line = text.slice(at, lineEnd(text, at))
    if (isDashCloser(text, at) && !(isOpen && isBroken)) break
    const endsInQuote = line.endsWith('\\"')
    if (ENTRY_LINE.test(line)) isBelowKey = true
    else if (/^[^\s#-]/.test(line)) isOpen = isBroken = true
    else if (!isBelowKey && (endsInQuote || /^\s*[^\s#]/.test(line))) isOpen = true
    if (isOpen && endsInQuote) [close, isOpen, isBelowKey] = [at + line.length - 1, false, false]
    at += line.length + 1
  }
  if (close === undefined || findCloser(text, close, '---') === undefined) return undefined
  return literalBetween(text, start, close)
}

function literalBetween(text: string, open: number, close: number): Scalar {
  const value = text.slice(open + 1, close).replaceAll('\\"', '"')
  return { end: close + 1, value, style: 'double' }
}
