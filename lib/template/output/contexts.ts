import type { Meter } from '../limits.js'
import { Mark } from '../values/marked.js'
import {
  cssSequence,
  escapeCss,
  escapeInTag,
  escapeJsonStrings,
  escapeScript,
  escapeText,
  htmlReference,
  scriptSequence,
} from './escapes.js'
import { textOfHtml } from './html-text.js'
import type { Position } from './position.js'
import { escapeInUrl } from './urls.js'

export type Context =
  | 'element'
  /** A comment, a title or a text area. */
  | 'words'
  | 'script'
  | 'style'
  | 'quoted'
  | 'unquoted'
  /** In a tag, but in no attribute's value. */
  | 'tag'

export function contextAt({ mode, pending, tag, foreign }: Position): Context {
  switch (mode) {
    case 'text':
      if (pending === '') return contentOf(foreign.at(-1)?.name) ?? 'element'
      return pending.startsWith('<!--') ? 'words' : 'tag'
    case 'doubleQuoted':
    case 'singleQuoted':
      return 'quoted'
    case 'rawText':
      return contentOf(tag) ?? (pending.startsWith('<') ? 'words' : 'element')
    case 'script':
    case 'scriptEscaped':
    case 'scriptDoubleEscaped':
      return 'script'
    case 'cdata':
      return contentOf(foreign.at(-1)?.name) ?? 'words'
    case 'comment':
    case 'declaration':
      return 'words'
    case 'beforeValue':
    case 'unquoted':
      return 'unquoted'
    default:
      return 'tag'
  }
}

function contentOf(element: string | undefined): Context | undefined {
  if (element === 'script' || element === 'style') return element
  return element === 'title' || element === 'textarea' ? 'words' : undefined
}

/** What a piece that is not raw prints as, when the output so far ends at `position`. */
export function escapePiece(text: string, mark: number, position: Position, meter: Meter): string {
  switch (contextAt(position)) {
    case 'element':
      return mark === Mark.html ? text : escapeText(text, meter)
    case 'quoted':
      return escapeText(forAttribute(text, mark, position, meter), meter)
    case 'unquoted':
      return escapeInTag(escapeText(forAttribute(text, mark, position, meter), meter), meter)
    case 'tag':
      return escapeInTag(escapeText(wordsOf(text, mark, meter), meter), meter)
    case 'words':
      return keepInside(escapeText(wordsOf(text, mark, meter), meter), position, htmlReference)
    case 'script':
      return keepInside(forScript(text, mark, meter), position, scriptSequence)
    case 'style':
      return keepInside(escapeCss(wordsOf(text, mark, meter), meter), position, cssSequence)
  }
}

function forAttribute(text: string, mark: number, position: Position, meter: Meter): string {
  const { attribute, url } = position
  if (attribute.startsWith('on')) return forScript(text, mark, meter)
  const words = wordsOf(text, mark, meter)
  if (url !== undefined) return escapeInUrl(words, url, meter)
  if (attribute === 'style') return escapeCss(words, meter)
  // The browser decodes this attribute and then parses it as a page.
  return attribute === 'srcdoc' ? escapeInTag(escapeText(words, meter), meter) : words
}

function forScript(text: string, mark: number, meter: Meter): string {
  return mark === Mark.json ? escapeJsonStrings(text, meter) : escapeScript(text, meter)
}

function wordsOf(text: string, mark: number, meter: Meter): string {
  return mark === Mark.html ? textOfHtml(text, meter) : text
}

/** No escape touches `/` or letters, so after a template's `<` data could spell the end tag. */
function keepInside(
  escaped: string,
  { mode, pending, tag }: Position,
  escapeCharacter: (character: string) => string,
): string {
  const isRawText = mode === 'rawText' || mode.startsWith('script')
  if (!isRawText || !pending.startsWith('<') || escaped === '') return escaped
  const spelled = (pending + escaped.slice(0, tag.length + 2)).toLowerCase()
  const tags = mode === 'scriptEscaped' ? ['</script', '<script'] : [`</${tag}`]
  const isAtRisk = tags.some((start) => start.startsWith(spelled) || spelled.startsWith(start))
  return isAtRisk ? escapeCharacter(escaped.charAt(0)) + escaped.slice(1) : escaped
}
