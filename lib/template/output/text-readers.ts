import { type Mode, type Position, type Reader, search, skip } from './position.js'
import { beginTag, RAW_TEXT_ELEMENTS } from './tag-readers.js'

/**
 * Text and everyday tags after which the tokenizer stands where it stood before, which is nearly
 * all of a rendered body. The counts keep the pattern's own stack small.
 */
const UNEVENTFUL = new RegExp(
  `(?:[^<]+|</[a-z][a-z0-9]*>|<(?!svg|math|${[...RAW_TEXT_ELEMENTS].join('|')})[a-z][a-z0-9]*` +
    `(?: [a-z][a-z0-9-]*(?:="[^"]*")?){0,32}(?: ?/)?>){0,512}`,
  'y',
)

const CDATA = '<![CDATA['
const LETTER = /[a-z]/i
const COMMENT_END = /--!?>/g
const CDATA_END = /\]\]>/g
const END_TAG = /<\/([a-z]{1,9})(?=[\t\n\f\r />])/gi
const SCRIPT_EVENT = /<!(?=--)|-->|<\/?script(?=[\t\n\f\r />])/gi

/** The start of an end tag or of a comment's delimiter, cut off by the end of the text. */
const UNFINISHED = /(?:<\/?[a-z]*|<!-?|-(?:-!?)?|\]\]?)$/i
const LONGEST_UNFINISHED = 11

export const readText: Reader = (position, text, start) => {
  const isHtml = position.foreign.length === 0
  const at = text.indexOf('<', isHtml ? skip(UNEVENTFUL, text, start) : start)
  if (at === -1) return text.length

  const ahead = text.slice(at, at + CDATA.length)
  const isEndTag = ahead[1] === '/'
  const nameAt = isEndTag ? 2 : 1
  if (LETTER.test(ahead.charAt(nameAt))) {
    beginTag(position, isEndTag)
    return at + nameAt
  }
  if (!isHtml && ahead === CDATA) return enter(position, 'cdata', at + CDATA.length)
  if (ahead.startsWith('<!-->')) return at + 5
  if (ahead.startsWith('<!--->')) return at + 6
  if (ahead === '</' || '<!---'.startsWith(ahead) || (!isHtml && CDATA.startsWith(ahead))) {
    position.pending = ahead
    return text.length
  }
  if (ahead.startsWith('<!--')) return enter(position, 'comment', at + 4)
  return /^<[!?/]/.test(ahead) ? enter(position, 'declaration', at + 2) : at + 1
}

export const readComment: Reader = (position, text, at) => {
  const end = search(position.mode === 'cdata' ? CDATA_END : COMMENT_END, text, at)
  return end ? enter(position, 'text', end.index + end[0].length) : holdBack(position, text, at)
}

export const readDeclaration: Reader = (position, text, at) => {
  const end = text.indexOf('>', at)
  return end === -1 ? text.length : enter(position, 'text', end + 1)
}

export const readRawText: Reader = (position, text, at) => {
  const found = search(END_TAG, text, at)
  if (!found) return holdBack(position, text, at)
  const { tag } = position
  if (found[1]?.toLowerCase() === tag && tag !== 'plaintext') beginTag(position, true)
  return found.index + found[0].length
}

export const readScript: Reader = (position, text, at) => {
  const found = search(SCRIPT_EVENT, text, at)
  if (!found) return holdBack(position, text, at)
  const { mode } = position
  const event = found[0].toLowerCase()
  if (event === '-->') position.mode = 'script'
  else if (event === '<!' && mode === 'script') position.mode = 'scriptEscaped'
  else if (event === '<script' && mode === 'scriptEscaped') position.mode = 'scriptDoubleEscaped'
  else if (event === '</script' && mode === 'scriptDoubleEscaped') position.mode = 'scriptEscaped'
  else if (event === '</script') beginTag(position, true)
  return found.index + event.length
}

function enter(position: Position, mode: Mode, at: number): number {
  position.mode = mode
  return at
}

/** Ends a text in which nothing was found, keeping what the next text might complete. */
function holdBack(position: Position, text: string, at: number): number {
  const tail = text.slice(Math.max(at, text.length - LONGEST_UNFINISHED))
  position.pending = UNFINISHED.exec(tail)?.[0] ?? ''
  return text.length
}
