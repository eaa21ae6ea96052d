// satteri can write HTML itself, several times as fast as remark can from satteri's tree. remark
// still defines the output: this takes only bodies for which the two are known to agree, and then
// spells the result as remark does. test/lib/markdown/direct.test.ts holds them equal.
import { isLightForDirectWay } from './cost.js'
import { HeadingIds } from './heading-ids.js'
import { loadNativeWriter, suitsNativeParser } from './native-parser.js'
import { findExcessNesting } from './nesting.js'
import { normalize } from './normalize.js'
import type { Heading, RenderedMarkdown } from './types.js'

/** Undefined for a body that needs the whole pipeline. */
export type DirectRenderer = (markdown: string) => RenderedMarkdown | undefined

/** A definition, a footnote, or a heading's own id. */
const NEEDS_TREE = [']:', '[^', '{#']
const REFERENCE = /&(?:#|\w+;)/
const HEADING = /<h([1-6])>(.*?)<\/h\1>/gs
const ATTRIBUTE = /="([^"]*)"/g
/** A URL with a scheme that the sanitiser has to look at, or with a colon that may make one. */
const UNUSUAL_URL = / (?:href|src)="(?!https?:|mailto:|tel:)[^"/]*:/
/** Without one, a tag is all that stands between `<` and `>`. */
const BRACKET_IN_ATTRIBUTE = /="[^"]*[<>]/
const ESCAPE = /&(?:amp|lt|gt|quot|#x27|#x60);/g
const TAG_OR_ESCAPE = new RegExp(
  `<(?:a|img|code) [^>&']*[&'][^>]*>|<t[hd] [^>]*>|${ESCAPE.source}`,
  'g',
)
const CHARACTERS: Record<string, string> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&#x27;': "'",
  '&#x60;': '`',
}

const unescaped = (html: string) => html.replace(ESCAPE, (escape) => CHARACTERS[escape] ?? escape)
const reference = (character: string) => `&#x${character.charCodeAt(0).toString(16).toUpperCase()};`
const countOf = (text: string, part: string) => text.split(part).length - 1

export async function loadDirectRenderer(maxNesting: number): Promise<DirectRenderer | undefined> {
  const write = await loadNativeWriter()
  if (!write) return undefined
  return (typed) => {
    if (NEEDS_TREE.some((sign) => typed.includes(sign)) || !isLightForDirectWay(typed))
      return undefined
    const markdown = normalize(typed)
    if (!suitsNativeParser(markdown) || findExcessNesting(markdown, maxNesting)) return undefined
    const html = write(markdown)
    const isPlain =
      !mayHoldRawHtml(markdown, html) && !UNUSUAL_URL.test(html) && !BRACKET_IN_ATTRIBUTE.test(html)
    return isPlain ? withHeadingIds(html) : undefined
  }
}

/** Without raw HTML, each `<` of the body comes out escaped. */
function mayHoldRawHtml(markdown: string, html: string): boolean {
  if (!markdown.includes('<')) return false
  return REFERENCE.test(markdown) || countOf(markdown, '<') !== countOf(html, '&lt;')
}

function withHeadingIds(plain: string): RenderedMarkdown | undefined {
  const ids = new HeadingIds()
  const headings: Heading[] = []
  let html = ''
  let done = 0
  for (const { 1: depth, 2: inner = '', index } of plain.matchAll(HEADING)) {
    // What these add to a heading's text shows only in the tree.
    if (/<(?:img|br)/.test(inner)) return undefined
    const text = unescaped(inner.replace(/<[^>]*>/g, ''))
      .replace(/\s+/g, ' ')
      .trim()
    const id = ids.claimFor(text)
    headings.push({ depth: Number(depth), id, text })
    html += `${plain.slice(done, index + 3)} id="${id}"`
    done = index + 3
  }
  return { html: inRemarksSpelling(html + plain.slice(done)), headings }
}

/** remark escapes other characters than satteri, and by number. */
function inRemarksSpelling(html: string): string {
  const inAttribute = (_: string, value: string) =>
    `="${unescaped(value).replace(/["&'`]/g, reference)}"`
  return html.replace(TAG_OR_ESCAPE, (found) => {
    if (found.startsWith('&')) return unescaped(found).replace(/[<&]/, reference)
    if (found.startsWith('<t')) return found.replace('style="text-align: ', 'align="')
    return found.replace(ATTRIBUTE, inAttribute)
  })
}
