// A scan by patterns, not a parse, for edits that must leave every other byte as it is.
import { LARGE } from './large-texts.js'
import { type AnyText, LongText, slicesOf } from './long-text.js'

const REST_OF_TAG = String.raw`[^'"<>]*(?:(?:"[^"]*"|'[^']*')[^'"<>]*)*>`
const MARKUP = new RegExp(
  [
    String.raw`<!--[^]*?(?:-->|$)`,
    String.raw`(<(script|style|textarea)\b${REST_OF_TAG})([^]*?)(?=<\/\2|$)`,
    String.raw`<(\/?[a-z][^\s/<>"']*)(?=[\s/>])${REST_OF_TAG}`,
  ].join('|'),
  'gi',
)
const ATTRIBUTE = /(?<=[\s"'])([^\s"'<>=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+)))?/dg

/** No real tag has as many, and a made-up one must not hold up requests. */
const MOST_ATTRIBUTES = 1000

export interface Tag {
  /** In lower case, with a `/` in front for a closing tag. */
  name: string
  text: string
  start: number
  end: number
  /** What follows the opening tag of a script, a style or a textarea. */
  rawText?: string
}

export interface Attribute {
  /** In lower case. */
  name: string
  /** As it is written, character references included. */
  value: string
  start: number
  end: number
  valueStart: number
}

/** The tags of some HTML, but none that only stands in a comment or a script. */
export function* tagsIn(html: string): Generator<Tag> {
  for (const { 0: whole, 1: opening, 2: rawName, 3: rawText, 4: ownName, index } of html.matchAll(
    MARKUP,
  )) {
    const [name, text] = [rawName ?? ownName, opening ?? whole]
    if (name)
      yield { name: name.toLowerCase(), text, start: index, end: index + text.length, rawText }
  }
}

/** `offset` is where the tag starts in the text that the positions are for. */
export function attributesOf(tag: string, offset: number): Attribute[] {
  const attributes: Attribute[] = []
  for (const match of tag.matchAll(ATTRIBUTE)) {
    const form = [2, 3, 4].find((group) => match[group] !== undefined)
    const end = match.index + match[0].length
    attributes.push({
      name: (match[1] ?? '').toLowerCase(),
      value: (form && match[form]) || '',
      start: offset + match.index,
      end: offset + end,
      valueStart: offset + ((form && match.indices?.[form]?.[0]) ?? end),
    })
    if (attributes.length === MOST_ATTRIBUTES) break
  }
  return attributes
}

/** Large HTML in pieces, in which `tagsIn` finds the same tags as in the whole. */
export function cutBetweenTags(html: string): AnyText {
  if (html.length <= LARGE) return html
  const pieces: string[] = []
  let [done, textStart] = [0, 0]
  function cutText(end: number): void {
    if (end - done <= LARGE) return
    pieces.push(html.slice(done, textStart), ...slicesOf(html.slice(textStart, end)))
    done = end
  }
  for (const { 0: markup, index } of html.matchAll(MARKUP)) {
    cutText(index)
    textStart = index + markup.length
  }
  cutText(html.length)
  return new LongText([...pieces, html.slice(done)])
}
