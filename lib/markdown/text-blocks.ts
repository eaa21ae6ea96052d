import { findHiddenHtml } from './inline-syntax.js'
import { LineScanner } from './line-scanner.js'

const MAX_DEPTH = 100

const HEADING_MARKER = /^#{1,6}(?:[ \t]+|$)/
const UNDERLINE = /^(?:=+|-+)[ \t]*$/
const DEFINITION = /^\[(?!\^)[^[\]]+\]:[ \t]*(?:<[^<>]*>|\S+)(?:[ \t]+["'(].*)?[ \t]*$/
const ID_SUFFIX = /\{#[^\s{}]+\}$/

/**
 * One piece of a body: a paragraph or heading without its markers, a line of some other kind, or
 * `hidden`, a line that readers never see (an underline, a link definition, a table's dashes).
 */
export interface TextBlock {
  kind: 'prose' | 'row' | 'fence' | 'code' | 'indented' | 'rule' | 'blank' | 'hidden'
  /** The indent, and the quote and list markers, before the first line. */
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

  while (lines.next() && lines.number <= maxLines) {
    const prefix = markdown.slice(lines.start, lines.contentStart)
    const text = markdown.slice(lines.contentStart, lines.end)
    const isHidden = lines.start < hiddenUntil
    if (!isHidden && lines.kind === 'text' && text.startsWith('<')) {
      hiddenUntil = findEndOfHiddenHtml(markdown, lines.contentStart)
      if (hiddenUntil === Infinity) break
    }
    inTable &&= lines.continues

    let kind: TextBlock['kind'] = lines.kind === 'text' ? 'prose' : lines.kind
    const isHeading = kind === 'prose' && HEADING_MARKER.test(text)
    if (paragraph && !isHidden && (lines.continues || kind === 'rule') && UNDERLINE.test(text)) {
      paragraph.text = withoutIdSuffix(paragraph.text)
      kind = 'hidden'
    } else if (paragraph && !isHidden && lines.continues && isDelimiterRow(text, lastLine)) {
      if (paragraph.text.length > lastLine.length) {
        yield { ...paragraph, text: paragraph.text.slice(0, -lastLine.length - 1) }
      }
      paragraph = { kind: 'row', prefix: '', text: lastLine }
      inTable = true
      kind = 'hidden'
    } else if (paragraph && (isHidden || (lines.continues && !isHeading))) {
      lastLine = withoutQuoteMarkers(prefix) + text
      paragraph.text += `\n${lastLine}`
      continue
    } else if (kind === 'prose' && !isHeading) {
      if (inTable) kind = 'row'
      else if (DEFINITION.test(text)) kind = 'hidden'
    }

    if (paragraph) yield paragraph
    paragraph = undefined
    if (isHeading) {
      inTable = false
      yield { kind, prefix, text: headingText(text) }
    } else if (kind === 'prose') paragraph = { kind, prefix, text: (lastLine = text) }
    else yield { kind, prefix, text }
  }
  if (paragraph) yield paragraph
}

export function withoutQuoteMarkers(prefix: string): string {
  return prefix.includes('>') ? prefix.replace(/ {0,3}> ?/g, '') : prefix
}

function findEndOfHiddenHtml(markdown: string, start: number): number {
  const end = findHiddenHtml(markdown, start)
  if (end === undefined) return -1
  end.lastIndex = start
  return end.test(markdown) ? end.lastIndex : Infinity
}

function isDelimiterRow(text: string, header: string): boolean {
  return header.includes('|') && /^[-|: \t]+$/.test(text) && text.includes('-')
}

function headingText(line: string): string {
  const text = line.replace(HEADING_MARKER, '').trimEnd()
  return withoutIdSuffix(text.endsWith('#') ? text.replace(/(?:^|[ \t])#+$/, '') : text)
}

function withoutIdSuffix(heading: string): string {
  const text = heading.trimEnd()
  return text.endsWith('}') ? text.replace(ID_SUFFIX, '').trimEnd() : text
}
