import { afterEndTag, afterStartTag, beforeStartTag, isForeign } from './foreign-content.js'
import { type Position, type Reader, skip } from './position.js'

/** `noscript` is not one: its content must also be safe for a browser that runs no scripts. */
export const RAW_TEXT_ELEMENTS: ReadonlySet<string> = new Set(
  'script style title textarea xmp iframe noembed noframes plaintext'.split(' '),
)
const URL_ATTRIBUTES: ReadonlySet<string> = new Set(
  'href src action formaction poster cite data xlink:href'.split(' '),
)

/** Longer than any name that matters. */
const LONGEST_NAME = 20

const SPACE = /[\t\n\f\r ]*/y
const TAG_NAME = /[^\t\n\f\r />]*/y
const ATTRIBUTE_NAME = /[^\t\n\f\r />=]*/y
const UNQUOTED_VALUE = /[^\t\n\f\r >]*/y

export function beginTag(position: Position, isEndTag: boolean): void {
  position.mode = 'tagName'
  position.tag = ''
  position.isEndTag = isEndTag
}

export const readTagName: Reader = (position, text, at) => {
  const end = skip(TAG_NAME, text, at)
  position.tag = extendName(position.tag, text.slice(at, end))
  if (end < text.length) position.mode = 'beforeAttribute'
  return end
}

export const readBeforeAttribute: Reader = (position, text, start) => {
  const at = skip(SPACE, text, start)
  const character = text[at]
  if (character === undefined) return at
  if (character === '>') return finishTag(position, false, at + 1)
  if (character === '/') {
    if (text[at + 1] === '>') return finishTag(position, true, at + 2)
    if (at + 1 === text.length) position.pending = '/'
  } else {
    position.mode = 'attributeName'
    position.attribute = character.toLowerCase()
  }
  return at + 1
}

export const readAttributeName: Reader = (position, text, at) => {
  const end = skip(ATTRIBUTE_NAME, text, at)
  position.attribute = extendName(position.attribute, text.slice(at, end))
  if (end < text.length) position.mode = 'afterAttributeName'
  return end
}

export const readAfterAttributeName: Reader = (position, text, start) => {
  const at = skip(SPACE, text, start)
  if (at === text.length) return at
  if (text[at] !== '=') {
    position.mode = 'beforeAttribute'
    return at
  }
  position.mode = 'beforeValue'
  position.url = URL_ATTRIBUTES.has(position.attribute) ? '' : undefined
  return at + 1
}

export const readBeforeValue: Reader = (position, text, start) => {
  const at = skip(SPACE, text, start)
  if (at === text.length) return at
  const quote = text[at]
  position.mode = quote === '"' ? 'doubleQuoted' : quote === "'" ? 'singleQuoted' : 'unquoted'
  return position.mode === 'unquoted' ? at : at + 1
}

export const readQuotedValue: Reader = (position, text, at) => {
  const end = text.indexOf(position.mode === 'doubleQuoted' ? '"' : "'", at)
  if (end === -1) return extendValue(position, text, at)
  position.mode = 'beforeAttribute'
  return end + 1
}

export const readUnquotedValue: Reader = (position, text, at) => {
  const end = skip(UNQUOTED_VALUE, text, at)
  if (end === text.length) return extendValue(position, text, at)
  position.mode = 'beforeAttribute'
  return end
}

function extendValue(position: Position, text: string, at: number): number {
  if (position.url !== undefined) position.url += text.slice(at)
  return text.length
}

function extendName(name: string, more: string): string {
  return name + more.slice(0, Math.max(0, LONGEST_NAME - name.length)).toLowerCase()
}

function finishTag(position: Position, closesItself: boolean, end: number): number {
  const { tag } = position
  position.mode = 'text'
  if (position.isEndTag) {
    position.foreign = afterEndTag(position.foreign, tag)
    return end
  }
  position.foreign = beforeStartTag(position.foreign, tag)
  if (RAW_TEXT_ELEMENTS.has(tag) && !isForeign(position.foreign)) {
    position.mode = tag === 'script' ? 'script' : 'rawText'
  } else if (!closesItself) {
    position.foreign = afterStartTag(position.foreign, tag)
  }
  return end
}
