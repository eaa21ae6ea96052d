import { findHiddenHtml } from './inline-syntax.js'
import { type LineKind, LineScanner } from './line-scanner.js'

const MAX_DEPTH = 100

const DEFINITION = /^\[(?!\^)[^[\]]+\]:[ \t]*(?:<[^<>]*>|\S+)(?:[ \t]+["'(]|[ \t]*$)/
const ID_SUFFIX = /\{#[^\s{}]+\}$/

/** A paragraph or heading (`text`) without its markers, or one line of any other kind. */
export interface TextBlock {
  /** Readers never see a `hidden` line: a link definition, or a table's dashes. */
  kind: Exclude<LineKind, 'heading'> | 'row' | 'hidden'
  /** The indent and list markers before the first line. */
  prefix: string
  text: string
}

/** Cuts the first `maxLines` lines of a body into blocks, as far as they are asked for. */
export function* readTextBlocks(markdown: string, maxLines = Infinity): Generator<TextBlock> {
  const lines = new LineScanner(markdown, MAX_DEPTH)
  let paragraph: TextBlock | undefined
  /** The paragraph's last line, which a line of dashes and pipes makes a table's header. */
  let lastLine = ''
  let inTable = false
  /** A comment, script or style sheet that starts a line runs on over blank lines. */
  let hiddenUntil = -1
  let readUntil = 0

  while (lines.next() && lines.number <= maxLines) {
    readUntil = lines.end
    const prefix = withoutQuoteMarkers(markdown.slice(lines.start, lines.contentStart))
    const text = markdown.slice(lines.contentStart, lines.end)
    if (paragraph && lines.start < hiddenUntil) {
      paragraph.text += `\n${text}`
      continue
    }
    if (lines.kind === 'text') hiddenUntil = findEndOfHiddenHtml(markdown, lines.contentStart)
    if (hiddenUntil === Infinity) {
      hiddenUntil = -1
      break
    }
    inTable &&= lines.continues

    let kind: LineKind | TextBlock['kind'] = lines.kind
    if (paragraph && kind === 'underline') {
      paragraph.text = withoutIdSuffix(paragraph.text)
    } else if (paragraph && lines.continues && isDelimiterRow(text, lastLine)) {
      const above = paragraph.text.slice(0, -lastLine.length - 1)
      if (above !== '') yield { ...paragraph, text: above }
      paragraph = { kind: 'row', prefix: '', text: lastLine }
      inTable = true
      kind = 'hidden'
    } else if (paragraph && lines.continues) {
      lastLine = prefix + text
      paragraph.text += `\n${lastLine}`
      continue
    } else if (inTable) kind = 'row'
    else if (kind === 'text' && DEFINITION.test(text)) kind = 'hidden'

    if (paragraph) yield paragraph
    paragraph = undefined
    lastLine = text
    if (kind === 'text') paragraph = { kind, prefix, text }
    else if (kind === 'heading') yield { kind: 'text', prefix, text: headingText(text) }
    else yield { kind, prefix, text }
  }
  // Cut off inside a comment, a paragraph would show what the comment hides.
  if (paragraph && hiddenUntil <= readUntil) yield paragraph
}

function withoutQuoteMarkers(prefix: string): string {
  return prefix.includes('>') ? prefix.replace(/> ?/g, '') : prefix
}

function findEndOfHiddenHtml(markdown: string, start: number): number {
  const end = findHiddenHtml(markdown, start)
  if (end === undefined) return -1
  end.lastIndex = start
  return end.test(markdown) ? end.lastIndex : Infinity
}

function isDelimiterRow(text: string, header: string): boolean {
  return /^[-|: \t]+$/.test(text) && text.includes('-') && header.includes('|')
}

function headingText(line: string): string {
  const text = line.replace(/^#+/, '').trim()
  return withoutIdSuffix(text.endsWith('#') ? text.replace(/(?:^|[ \t])#+$/, '') : text)
}

function withoutIdSuffix(heading: string): string {
  const text = heading.trimEnd()
  return text.endsWith('}') ? text.replace(ID_SUFFIX, '').trimEnd() : text
}
