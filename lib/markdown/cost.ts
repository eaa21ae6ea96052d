import type { ParserName } from './pipeline.js'

/**
 * What each parser gets through in a few tens of milliseconds, however the body is arranged.
 * Parsers are slow, and sometimes quadratic, in the number of marks, not in the number of letters.
 */
const BUDGETS = {
  native: { length: 64 * 1024, marks: 2500 },
  stock: { length: 12 * 1024, marks: 400 },
}
/** An HTML parser may reopen every unclosed tag in every later block. */
const MAX_TAGS_TIMES_LINES = 8000
/** Short table rows are padded to the header's width. */
const MAX_CELLS = 8000
/** Each use of a link definition repeats its URL and title. */
const MAX_REPEATED_LENGTH = 512 * 1024

/** Whether a body is sure to convert so quickly that it needs no worker. */
export function isLight(markdown: string, parser: ParserName): boolean {
  const budget = BUDGETS[parser]
  if (markdown.length > budget.length) return false
  const marks = count(markdown, /[\n\r*_~`[\]<>|&\\@=]|[-+.)][ \t]|www\.|:\/\//gi)
  if (marks > budget.marks) return false

  const tags = count(markdown, /<[a-z]/gi)
  if (tags > 0 && tags * (tags + marks) > MAX_TAGS_TIMES_LINES * 10) return false

  for (const block of markdown.includes('|') || markdown.includes(']:') ? blocksOf(markdown) : []) {
    const lines = block.split(/[\r\n]+/)
    const columns = Math.max(...lines.map((line) => count(line, /\|/g)))
    if (columns * lines.length > MAX_CELLS) return false
    if (block.includes(']:') && block.length * marks > MAX_REPEATED_LENGTH * 4) return false
  }
  return true
}

function blocksOf(markdown: string): string[] {
  return markdown.split(/\n\r?\n/)
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0
}
