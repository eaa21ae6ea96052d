import { isUnspaced, UNSPACED_CLASS } from './words.js'

export type Span = [start: number, end: number]

// These are fixed, because a pattern with Unicode classes takes milliseconds to compile.
const SPACED = String.raw`(?!${UNSPACED_CLASS})[\p{L}\p{M}\p{N}]`
const WORD_START = new RegExp(`(?<!${SPACED})`, 'uy')
const WORD_END = new RegExp(`(?!${SPACED})`, 'uy')
const REST_OF_WORD = new RegExp(`(?:${SPACED}){0,40}`, 'uy')
const GAP = /[^\p{L}\p{M}\p{N}]{0,8}/uy

/** Where the phrases are in a folded text, in order and without overlap. The last may be a prefix. */
export function findPhrases(text: string, phrases: string[][]): Span[] {
  const spans: Span[] = []
  for (const words of phrases) {
    const [first = ''] = words
    for (let at = text.indexOf(first); at !== -1; at = text.indexOf(first, at + first.length)) {
      const end = endOfPhrase(text, at, words, words === phrases.at(-1))
      if (end !== undefined) spans.push([at, end])
    }
  }
  let reached = 0
  return spans
    .sort(([a], [b]) => a - b)
    .filter(([start, end]) => {
      if (start < reached) return false
      reached = end
      return true
    })
}

function endOfPhrase(text: string, start: number, words: string[], isPrefix: boolean) {
  const [first = '', ...rest] = words
  if (!isUnspaced(first) && pass(WORD_START, text, start) === undefined) return undefined
  let at = start + first.length
  for (const word of rest) {
    at = pass(GAP, text, at) ?? at
    if (!text.startsWith(word, at)) return undefined
    at += word.length
  }
  if (isUnspaced(rest.at(-1) ?? first)) return at
  return pass(isPrefix ? REST_OF_WORD : WORD_END, text, at)
}

/** Where a sticky pattern ends, if it matches at `start`. */
function pass(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start
  return pattern.test(text) ? pattern.lastIndex : undefined
}
