import { withPlainLetters } from '../text/plain-letters.js'

/** Scripts written without spaces, and Korean, whose particles join their words. */
export const UNSPACED_CLASS = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\u30fc]`
const UNSPACED = new RegExp(UNSPACED_CLASS, 'gu')

/** Putting marks in order takes quadratic time, and by Unicode's own rule no text has more than 30. */
const TOO_MANY_MARKS = /([\p{M}\uff9e\uff9f]{30})[\p{M}\uff9e\uff9f]+/gu

export const isAscii = (text: string): boolean => Buffer.byteLength(text) === text.length

/** Takes away what a reader does not count as a difference: case, Latin accents, Unicode form. */
export function fold(text: string): string {
  if (isAscii(text)) return text.toLowerCase()
  const lowered = text
    .replace(TOO_MANY_MARKS, '$1')
    .normalize('NFKD')
    .replace(/(?<=[\p{sc=Latin}\p{sc=Greek}])\p{M}+|\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFC')
    .toLowerCase()
  return withPlainLetters(lowered).replaceAll('ς', 'σ')
}

export const isUnspaced = (character: string): boolean => character.search(UNSPACED) === 0

/**
 * Text as the full-text index takes it: words between ASCII separators. Each character of an
 * unspaced script is a word, so a phrase of them is found anywhere, with no dictionary.
 */
export function searchable(text: string): string {
  if (isAscii(text)) return text
  return fold(text)
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ')
    .replace(UNSPACED, ' $& ')
}

/** A prefix is looked up by merging all the words that have it. No language comes near this many. */
const MOST_WORDS_PER_INITIAL = 30_000

/** `searchable` text, without the further words of an initial that has too many different ones. */
export function withBoundedVocabulary(words: string): string {
  if (words.length < 4 * MOST_WORDS_PER_INITIAL) return words
  const known = new Map<string, Set<string>>()
  return words.toLowerCase().replace(/[a-z\d\x80-\uffff]+/g, (word) => {
    const alike = known.get(word.charAt(0)) ?? new Set()
    known.set(word.charAt(0), alike)
    if (alike.size < MOST_WORDS_PER_INITIAL) alike.add(word)
    return alike.has(word) ? word : ''
  })
}

/** What was typed, as one phrase of words for each run between spaces. */
export function phrasesOf(query: string): string[][] {
  const phrases = query
    .split(/\s+/)
    .map(
      (run) =>
        searchable(run)
          .toLowerCase()
          .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [],
    )
    .filter((words) => words.length > 0)
  // A repeat finds nothing more, and ranking pays for each. The last phrase is a prefix, so no repeat.
  const earlier = new Map(phrases.slice(0, -1).map((words) => [words.join(' '), words]))
  return [...earlier.values(), ...phrases.slice(-1)]
}

/** An FTS5 query for all the phrases, the last as a prefix. Quoting leaves no operator alive. */
export function matchExpression(phrases: string[][]): string {
  return `${phrases.map((words) => `"${words.join(' ')}"`).join(' ')}*`
}

const WORDS_A_MINUTE = 200
const UNSPACED_CHARACTERS_A_MINUTE = 500

/** `text` has single spaces between its words. */
export function minutesToRead(text: string): number {
  let words = 1
  for (let at = text.indexOf(' '); at !== -1; at = text.indexOf(' ', at + 1)) words++
  const characters = isAscii(text) ? 0 : text.length - text.replace(UNSPACED, '').length
  return words / WORDS_A_MINUTE + characters / UNSPACED_CHARACTERS_A_MINUTE
}
