import { escapeHtml } from '../html-escape.js'
import { findPhrases, type Span } from './phrases.js'
import { fold, isAscii } from './words.js'

const LENGTH = 200
const LEAD = 60
/** Text is searched in pieces, so that the work ends soon after the first match. */
const PIECE = 2048
const OVERLAP = 256
/** Any visitor can ask for a snippet, so a match further in than this gets none of its own. */
const FURTHEST = 128 * 1024
const JOINS = String.raw`[\p{M}\u1160-\u11ff\uff9e\uff9f]`
const ASCII_RUN_OR_CLUSTER = new RegExp(`[ -~]+(?!${JOINS})|[^]${JOINS}*`, 'gu')

/** Escaped HTML around the first match in a text, if it has one. */
export function snippetAround(phrases: string[][], text: string): string | undefined {
  for (let start = 0; start < Math.min(text.length, FURTHEST); start += PIECE) {
    // The overlap lets a phrase cross the cut, and shows whether a word begins at it.
    const from = Math.max(0, start - OVERLAP)
    const piece = text.slice(from, start + PIECE + OVERLAP)
    if (start > 0 && !mayHold(piece, phrases)) continue
    const match = findSpans(piece, phrases).find(([at]) => from + at >= start)
    if (match) return excerpt(text, from + match[0], phrases)
  }
  return undefined
}

export const startOf = (text: string): string => excerpt(text, 0, [])

/** Many times quicker than `findSpans`, beyond ASCII. */
function mayHold(text: string, phrases: string[][]): boolean {
  const folded = fold(text)
  return phrases.some((words) => words.every((word) => folded.includes(word)))
}

/** Matches in the folded text, and answers with positions in the text as it is written. */
function findSpans(text: string, phrases: string[][]): Span[] {
  if (isAscii(text)) return findPhrases(text.toLowerCase(), phrases)
  const origins: number[] = []
  let folded = ''
  for (const { 0: piece, index } of text.matchAll(ASCII_RUN_OR_CLUSTER)) {
    const isRun = isAscii(piece)
    folded += fold(piece)
    for (let n = 0; origins.length < folded.length; n++) origins.push(isRun ? index + n : index)
  }
  const origin = (position: number) => origins[position] ?? text.length
  return findPhrases(folded, phrases).map(([start, end]) => [origin(start), origin(end)])
}

function excerpt(text: string, matchStart: number, phrases: string[][]): string {
  let start = Math.max(0, matchStart - LEAD)
  const firstSpace = text.slice(start, matchStart).indexOf(' ')
  if (start > 0 && firstSpace !== -1) start += firstSpace + 1
  let shown = text.slice(start, start + LENGTH)
  const lastSpace = shown.lastIndexOf(' ')
  if (start + LENGTH < text.length && lastSpace > LENGTH - LEAD) shown = shown.slice(0, lastSpace)
  const ellipsis = start + shown.length < text.length ? '…' : ''
  // A cut can fall inside a surrogate pair.
  if (!shown.isWellFormed()) shown = shown.replace(/\p{Surrogate}/gu, '')

  let html = start > 0 ? '…' : ''
  let done = 0
  for (const [from, to] of findSpans(shown, phrases)) {
    html += `${escapeHtml(shown.slice(done, from))}<mark>${escapeHtml(shown.slice(from, to))}</mark>`
    done = to
  }
  return html + escapeHtml(shown.slice(done)) + ellipsis
}
