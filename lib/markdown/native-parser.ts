import type { Root } from 'mdast'
import { LineScanner } from './line-scanner.js'

export type NativeParser = (markdown: string, options: { position: boolean }) => Root

const MAX_DEPTH = 100
/** remark's own parser would take so long over more than this that the body might not be shown. */
const MAX_STOCK_LENGTH = 512 * 1024
/** satteri stops resolving references once it has repeated this much of their definitions. */
const MAX_REPEATED_BYTES = 100_000

/** Text on which satteri and remark's own parser have been seen to differ, after a quick sign of it. */
const DISPUTED_TEXT: [sign: string, pattern: RegExp][] = [
  // An emoji that touches emphasis or a bare address: a letter to one, a symbol to the other.
  ['', /[\uDC00-\uDFFF](?:[*_~]+[^\s*_~]|www\.|https?:)/i],
  ['', /[\uD800-\uDBFF](?<=[^\s*_~][*_~]+.)/],
  // Emphasis marks that touch unlike or escaped ones.
  ['_', /\*_|_[*~]/],
  ['~', /\*~|~[*_]/],
  ['\\', /\\[*_~][*_~]/],
  // A task with nothing after its box.
  ['[', /\[[ \t\nxX]\][ \t]*\n|\[\n\]/],
  // A mail address that touches a slash or a letter beyond ASCII, and a URL that touches a pipe.
  ['@', /@(?<=[/\u0080-\uFFFF][\w.+-]+@)|@\./],
  ['|', /\|(?<=(?::\/\/|www\.)[^\s|]{0,500}\|)/i],
  // A comment that runs over an indented line.
  ['<!--', /\n[ \t](?<=[^\n]<!--[^<>]{0,500}\n[ \t])/],
  // Indented text after a table or an empty list item, and a table whose header is a task.
  ['|', /\|[ \t]*\n(?: {4}|\t)/],
  ['\n\n ', /(?:^|\n)[ >]*(?:[-+*]|\d+[.)]) *\n\n /],
  ['\t', /(?:^|\n)[ >]*(?:[-+*]|\d+[.)]) *\n\n\t/],
  ['[', /\[[ xX]\][^\n[]*\n[ \t>]+[-:|][-:| ]*(?:\n|$)/],
]

const features = { gfm: true, frontmatter: false }

/** Undefined on a platform for which satteri has no binary. */
const loadSatteri = () => import('satteri').catch(() => undefined)

export async function loadNativeParser(): Promise<NativeParser | undefined> {
  const satteri = await loadSatteri()
  return (
    satteri &&
    ((markdown, { position }) => satteri.markdownToMdast(markdown, { features, position }))
  )
}

export async function loadNativeWriter(): Promise<((markdown: string) => string) | undefined> {
  const satteri = await loadSatteri()
  return satteri && ((markdown) => satteri.markdownToHtml(markdown, { features }).html)
}

/** False where the two parsers may differ. remark defines the output, so it gets those bodies. */
export function suitsNativeParser(markdown: string): boolean {
  if (markdown.length > MAX_STOCK_LENGTH) return true
  const isDisputed = DISPUTED_TEXT.some(
    ([sign, pattern]) => markdown.includes(sign) && pattern.test(markdown),
  )
  return !isDisputed && !hasDisputedLine(markdown)
}

function hasDisputedLine(markdown: string): boolean {
  const lines = new LineScanner(markdown, MAX_DEPTH)
  let startsWithTag = false
  let followsDefinition = false
  let isInInnerCode = false
  let longestDefinition = 0
  while (lines.next()) {
    // Indented code, and an underlined heading in a list or quote.
    if (lines.kind === 'indented' || (lines.kind === 'underline' && lines.depth > 0)) return true

    // Fenced code in a list or quote that is never closed.
    if (isInInnerCode && lines.kind !== 'code' && lines.kind !== 'fence') return true
    isInInnerCode = lines.kind === 'code' && lines.depth > 0

    // A definition in a list or quote, and anything but another straight after a definition.
    const first = lines.kind === 'text' ? markdown[lines.contentStart] : undefined
    const isDefinition = first === '[' && markdown.slice(lines.start, lines.end).includes(']:')
    if (isDefinition && lines.depth > 0) return true
    if (followsDefinition && !isDefinition && lines.end > lines.start) return true
    followsDefinition = isDefinition
    if (isDefinition && markdown[lines.contentStart + 1] !== '^') {
      const bytes = Buffer.byteLength(markdown.slice(lines.start, lines.end))
      longestDefinition = Math.max(longestDefinition, bytes)
    }

    // A line of HTML, unless it is part of a block of HTML that stands by itself.
    // In such a block the scanner would take a marker for a list, and lose its place.
    if (startsWithTag && lines.depth > 0) return true
    if (!lines.continues) startsWithTag = first === '<'
    if (first === '<' && (lines.depth > 0 || !startsWithTag)) return true
  }
  if (longestDefinition === 0) return false
  const repeatedBytes = longestDefinition * markdown.split(']').length
  return repeatedBytes >= Math.max(MAX_REPEATED_BYTES, markdown.length)
}
