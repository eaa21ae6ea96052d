import { decodeHTML } from 'entities/decode'
import type { Meter } from '../limits.js'
import { Position, search } from './position.js'
import { beginTag } from './tag-readers.js'
import { read } from './tokenizer.js'

const MARKUP = /<(?:\/?[a-z]|[!?]|\/[^])/gi
const SIMPLE_TAG = /<\/?(?!script|style)[a-z][a-z0-9]*>/y
const COMMENT = /<!--(?:-?>|[^]*?--!?>|[^]*)/y

/** A character of markup takes this many steps to reduce. */
const COST_PER_CHARACTER = 6

/** The words of some HTML: no tags, comments, scripts or styles, and single spaces. */
export function textOfHtml(markup: string, meter: Meter): string {
  meter.spend(markup.length * COST_PER_CHARACTER)
  const parts: string[] = []
  for (let at = 0; at < markup.length;) {
    const start = search(MARKUP, markup, at)?.index ?? markup.length
    const text = markup.slice(at, start)
    parts.push(text.includes('&') ? decodeHTML(text) : text)
    at = start < markup.length ? skipMarkup(markup, start) : start
  }
  const folded = parts.join('').replace(/[\t\n\f\r ]{2,}|[\t\n\f\r]/g, ' ')
  return folded.slice(folded.startsWith(' ') ? 1 : 0, folded.endsWith(' ') ? -1 : undefined)
}

/** The index after the tag, comment, script or style that starts at `start`. */
function skipMarkup(markup: string, start: number): number {
  const whole = search(SIMPLE_TAG, markup, start) ?? search(COMMENT, markup, start)
  if (whole) return start + whole[0].length

  const position = new Position()
  const isEndTag = markup[start + 1] === '/'
  let at = start + (isEndTag ? 2 : 1)
  if (/[a-z]/i.test(markup.charAt(at))) beginTag(position, isEndTag)
  else position.mode = 'declaration'
  while (at < markup.length && !isAtWords(position)) at = read(position, markup, at)
  return at
}

function isAtWords({ mode, tag }: Position): boolean {
  return mode === 'text' || (mode === 'rawText' && tag !== 'style')
}
