import { escapeHtml } from '../html-escape.js'
import { fold, isAscii, isUnspaced } from './words.js'

const LENGTH = 200
const LEAD = 60
/** Text is searched in pieces, so that the work ends soon after the first match. */
const PIECE = 2048
const OVERLAP = 256

type Span = [start: number, end: number]

/** Returns a function that gives escaped HTML around the first match in the first text with one. */
export function createSnippeter(phrases: string[][]): (...texts: string[]) => string {
  const pattern = patternFor(phrases)
  return (...texts) => {
    for (const text of texts) {
      for (let start = 0; start < text.length; start += PIECE) {
        // The overlap lets a phrase cross the cut, and shows whether a word begins at it.
        const from = Math.max(0, start - OVERLAP)
        const piece = text.slice(from, start + PIECE + OVERLAP)
        const match = findSpans(piece, pattern).find(([at]) => from + at >= start)
        if (match) return excerpt(text, from + match[0], pattern)
      }
    }
    return excerpt(texts.find(Boolean) ?? '', 0, pattern)
  }
}

// Phrases hold only letters, marks and digits, so nothing in them needs escaping.
function patternFor(phrases: string[][]): RegExp {
  const letter = '[\\p{L}\\p{M}\\p{N}]'
  const unspaced = '[\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}\\p{sc=Thai}ー]'
  const spaced = `(?!${unspaced})${letter}`
  const choices = phrases.map((words, index) => {
    const [first = '', last = ''] = [words[0], words.at(-1)]
    const before = isUnspaced(first) ? '' : `(?<!${spaced})`
    const after = index === phrases.length - 1 ? `(?:${spaced}){0,40}` : `(?!${spaced})`
    return before + words.join('[^\\p{L}\\p{M}\\p{N}]{0,8}') + (isUnspaced(last) ? '' : after)
  })
  return new RegExp(choices.join('|'), 'gu')
}

/** Matches in the folded text, and answers with positions in the text as it is written. */
function findSpans(text: string, pattern: RegExp): Span[] {
  const origins: number[] = []
  let folded = ''
  if (isAscii(text)) folded = fold(text)
  else {
    for (const { 0: cluster, index } of text.matchAll(/[^][\p{M}\u1160-\u11ff\uff9e\uff9f]*/gu)) {
      folded += fold(cluster)
      while (origins.length < folded.length) origins.push(index)
    }
    origins.push(text.length)
  }
  const origin = (position: number) => origins[position] ?? position
  return [...folded.matchAll(pattern)].map(({ 0: found, index }) => [
    origin(index),
    origin(index + found.length),
  ])
}

function excerpt(text: string, matchStart: number, pattern: RegExp): string {
  let start = Math.max(0, matchStart - LEAD)
  const firstSpace = text.slice(start, matchStart).indexOf(' ')
  if (start > 0 && firstSpace !== -1) start += firstSpace + 1
  let shown = text.slice(start, start + LENGTH)
  const lastSpace = shown.lastIndexOf(' ')
  if (start + LENGTH < text.length && lastSpace > LENGTH - LEAD) shown = shown.slice(0, lastSpace)
  const ellipsis = start + shown.length < text.length ? '…' : ''
  // A cut can fall inside a surrogate pair.
  shown = shown.replace(/\p{Surrogate}/gu, '')

  let html = start > 0 ? '…' : ''
  let done = 0
  for (const [from, to] of findSpans(shown, pattern)) {
    html += `${escapeHtml(shown.slice(done, from))}<mark>${escapeHtml(shown.slice(from, to))}</mark>`
    done = to
  }
  return html + escapeHtml(shown.slice(done)) + ellipsis
}
