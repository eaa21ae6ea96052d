import { lineEnd, matchAt } from '../text/lines.js'
import { FrontMatterError, mergeConflict } from './faults.js'
import { opensWithKeys, refuseDraftInComment, refuseLookalike } from './lookalikes.js'
import type { Span } from './tree.js'

export type Format = 'yaml' | 'toml' | 'json'
type Fence = '---' | '+++' | ';;;'

/** Where front matter lies: `start` to `end` is what stands between its fences. */
export interface Block extends Span {
  /** Just after the closing fence or brace. */
  bodyStart: number
}

export interface Opening {
  format: Format
  /** Undefined for a bare JSON object. */
  fence?: Fence
  /** The offset of the fence or the brace. */
  at: number
  /** The offset of what the fence encloses. */
  start: number
}

const DASHES = /---[^\S\n]*(?:([a-z]+)[^\S\n]*|(?<=\s)#[^\n]*)?(?:\n|$)/iy
/** More dashes are a rule in the body, unless a key follows at once. */
const LONG_DASHES = /-{4,}[^\S\n]*\n(?=[\w-]+:\s)/y
const PLUSES = /\+\+\+[^\S\n]*(?:\n|$)/y
const SEMICOLONS = /;;;[^\S\n]*\n(?=\s*\{)/y
const COMMENT = /(?:<!--[^]*?-->|\/\/[^\n]*)\s*/y
/** A shortcode or a template tag opens with a brace too. */
const BRACE = /\{(?:[ \t]*\n|\s*(?:"[^"\n]*"\s*:|\}[ \t]*(?:\n|$)))/y

const NEXT_CLOSER = {
  '---': /(?<=\n)(?:-{3,}|\.\.\.)(?:[ \t]+#[^\n]*|[^\S\n]*)(?=\n|$)/g,
  '+++': /(?<=\n)\+\+\+[^\S\n]*(?=\n|$)/g,
  ';;;': /(?<=\n);;;[^\S\n]*(?=\n|$)/g,
}
const DASH_CLOSER = new RegExp(NEXT_CLOSER['---'], 'y')
const MERGE_MARKER = /(?:<{7}|>{7}|\|{7}|={7})(?=\s|$)/y

const LANGUAGES = new Map<string, Format>([
  ['yaml', 'yaml'],
  ['yml', 'yaml'],
  ['toml', 'toml'],
  ['json', 'json'],
])

/**
 * How the file's front matter opens, or undefined if it has none. Comments may come first.
 * @throws {FrontMatterError} if it has some that opens in no known way
 */
export function findOpening(text: string): Opening | undefined {
  const first = text.search(/\S/)
  if (first === -1) return undefined
  let at = first
  for (let comment; (comment = matchAt(COMMENT, text, at));) at += comment[0].length

  const opening = openingAt(text, at)
  if (opening && (at === first || opensWithKeys(text, opening.start))) return opening
  refuseLookalike(text, at)
  if (at > first) refuseDraftInComment(text.slice(first, at), first)
  return undefined
}

/** Whether a body, with nothing before it, would be read or refused as front matter. */
export function opensLikeFrontMatter(text: string): boolean {
  try {
    return findOpening(text) !== undefined
  } catch (error) {
    if (error instanceof FrontMatterError) return true
    throw error
  }
}

function openingAt(text: string, at: number): Opening | undefined {
  if (matchAt(BRACE, text, at)) return { format: 'json', at, start: at }

  const pluses = matchAt(PLUSES, text, at)
  if (pluses) return { format: 'toml', fence: '+++', at, start: at + pluses[0].length }

  const semicolons = matchAt(SEMICOLONS, text, at)
  if (semicolons) return { format: 'json', fence: ';;;', at, start: at + semicolons[0].length }

  const dashes = matchAt(DASHES, text, at) ?? matchAt(LONG_DASHES, text, at)
  if (!dashes) return undefined
  const [fence, language = 'yaml'] = dashes
  const format = LANGUAGES.get(language.toLowerCase())
  if (format) return { format, fence: '---', at, start: at + fence.length }
  if (!/^(?:js|javascript|node|coffee)$/i.test(language)) return undefined
  throw new FrontMatterError('The front matter is a script. Use YAML, TOML or JSON.', at)
}

/** The offset of the first closing fence from `offset` on. */
export function findCloser(text: string, offset: number, fence: Fence): number | undefined {
  return matchAt(NEXT_CLOSER[fence], text, offset)?.index
}

/** Whether the line that starts at `offset` closes a `---` block. */
export function isDashCloser(text: string, offset: number): boolean {
  return matchAt(DASH_CLOSER, text, offset) !== null
}

export function blockBetween(text: string, start: number, closer: number): Block {
  return { start, end: closer, bodyStart: lineEnd(text, closer) }
}

export function isMergeMarker(text: string, offset: number): boolean {
  return matchAt(MERGE_MARKER, text, offset) !== null
}

/** Throws if a line of the span is a merge marker, which explains a syntax error best. */
export function refuseMergeMarkers(text: string, { start, end }: Span): void {
  for (let at = start; at < end; at = lineEnd(text, at) + 1) {
    if (isMergeMarker(text, at)) throw mergeConflict(at)
  }
}
