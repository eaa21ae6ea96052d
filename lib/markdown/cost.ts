// Tells, in linear time and erring toward no, whether work is light enough to need no worker.
// The budgets are what takes a few tens of milliseconds in the worst arrangement known.
import type { ParserName } from './types.js'

/** Parsers are slow, and sometimes quadratic, in the number of marks rather than of letters. */
const BUDGETS = {
  native: { length: 64 * 1024, marks: 1500 },
  stock: { length: 12 * 1024, marks: 300 },
}
/** What may start or end a piece of syntax, and punctuation that more punctuation follows. */
const MARK = /[\n\r\0*_~`[\]<>|&\\@]|[-+.)](?=[ \t])|www\.|[!-/:-@{-~](?=[!-/:-@{-~])/gi
const SHORT_BODY = 8 * 1024
/** Short table rows are padded to the header's width. */
const MAX_CELLS = 3000
/** Each use of a link definition repeats its URL and title. */
const MAX_REPEATED_LENGTH = 256 * 1024

const HTML_BUDGET = { length: 24 * 1024, tags: 600, attributes: 1000, copies: 2000 }
/** Any `<`, with the rest of its tag if that is well formed, and its end if only text is between. */
const TAG =
  /<(?:([a-z][\w:-]*)((?:\s+[\w:.@-]+(?:="[^"<]*"|='[^'<]*'|=[^\s"'<>]+)?)*)\s*\/?>([^<]*<\/\1>)?|[a-z])/gi
const FORMATTING_TAG = /^(?:a|b|big|code|em|font|i|nobr|s|small|strike|strong|tt|u)$/i

export function isLightMarkdown(markdown: string, parser: ParserName): boolean {
  const budget = BUDGETS[parser]
  return (
    markdown.length <= budget.length &&
    count(markdown, MARK) <= budget.marks &&
    !hasWideTable(markdown) &&
    !repeatsLongDefinition(markdown)
  )
}

/** Whether satteri, with no tree handed over, is quick with it. A short body needs no count of marks. */
export function isLightForDirectWay(markdown: string): boolean {
  return markdown.length > SHORT_BODY
    ? isLightMarkdown(markdown, 'native')
    : !hasWideTable(markdown)
}

/** Whether the sanitiser is quick with this HTML. */
export function isLightHtml(html: string): boolean {
  if (html.length > HTML_BUDGET.length) return false
  let tags = 0
  let attributes = 0
  // An HTML parser copies each formatting tag that is left open into every later block.
  let leftOpen = 0
  for (const [, name, attributeText = '', end] of html.matchAll(TAG)) {
    if (name === undefined) return false
    const words = count(attributeText, /\S+/g)
    tags++
    attributes += words
    if (!end && FORMATTING_TAG.test(name)) leftOpen += 1 + words + attributeText.length / 100
  }
  return (
    tags <= HTML_BUDGET.tags &&
    attributes <= HTML_BUDGET.attributes &&
    leftOpen * tags <= HTML_BUDGET.copies
  )
}

function hasWideTable(markdown: string): boolean {
  if (!markdown.includes('|')) return false
  return blocksOf(markdown).some((block) => {
    const lines = block.includes('|') ? block.split(/[\r\n]+/) : []
    return lines.some((line) => count(line, /\|/g) * lines.length > MAX_CELLS)
  })
}

function repeatsLongDefinition(markdown: string): boolean {
  if (!markdown.includes(']:')) return false
  const uses = count(markdown, /\]/g)
  return blocksOf(markdown).some(
    (block) => block.includes(']:') && block.length * uses > MAX_REPEATED_LENGTH,
  )
}

function blocksOf(markdown: string): string[] {
  return markdown.split(/\n\r?\n/)
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0
}
