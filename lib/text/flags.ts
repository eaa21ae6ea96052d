import type { Json } from '../../schemas/json.js'
import { withoutCurlyQuotes } from './quotes.js'

const FLAG_WORDS = [
  ['true', 'false'],
  ['yes', 'no'],
  ['on', 'off'],
  ['y', 'n'],
  ['1', '0'],
]

/** Reads `true`, `"true"`, `yes` and their like; undefined for anything else. */
export function flagOf(value: Json | undefined): boolean | undefined {
  const word = wordOf(value)
  const pair = FLAG_WORDS.find((words) => words.includes(word))
  return pair && pair[0] === word
}

/** The opposite of a flag, in the same words. */
export function flipFlag(value: Json): Json {
  if (typeof value === 'number') return 1 - value
  if (typeof value !== 'string') return !value
  const word = wordOf(value)
  return FLAG_WORDS.find((words) => words.includes(word))?.find((other) => other !== word) ?? false
}

function wordOf(value: Json | undefined): string {
  if (typeof value === 'object') return ''
  // A habit from JSON or from prose must not make `published: false,` public.
  return withoutCurlyQuotes(String(value).replace(/[,;.]$/, '')).toLowerCase()
}
