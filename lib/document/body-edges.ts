// The white space around a body, in text with any line ends.
import { lineEndOf, toLineFeeds, withLineEnds } from '../text/line-ends.js'
import type { DocumentFile } from './read.js'

const CODE_INDENT = /^(?: {4}| {0,3}\t)/

/** Without the white space at both ends, except an indentation that makes the first line code. */
export function trimBody(text: string): string {
  const { indent } = leadOf(text)
  const trimmed = text.trim()
  return trimmed !== '' && CODE_INDENT.test(indent) ? indent + trimmed : trimmed
}

/** A body that was sent, as the file will hold it. A client may have been given it fully trimmed. */
export function bodyFor({ head, tail, document }: DocumentFile, sent: string): string {
  const stored = document.body
  let body = trimBody(sent)
  if (leadOf(body).indent === '' && firstLine(body) === firstLine(stored)) {
    body = leadOf(stored).indent + body
  }
  const lineEnd = lineEndOf(head + tail)
  if (lineEnd === '\n') return body
  return toLineFeeds(body) === toLineFeeds(stored) ? stored : withLineEnds(body, lineEnd)
}

/** Puts a body between the white space that surrounds the old one. */
export function tailWith(old: DocumentFile, body: string, lineEnd: string): string {
  const { head, tail, document } = old
  if (body === document.body) return tail
  const gap = head === '' ? '' : lineEnd
  if (body === '') return gap
  if (document.body === '') return gap + gap + body + lineEnd

  const { emptyLines, indent } = leadOf(tail)
  // An indentation too small for code is no part of either body, and stays with its line.
  const keepsIndent =
    !CODE_INDENT.test(indent) &&
    !CODE_INDENT.test(body) &&
    firstLine(body) === firstLine(document.body)
  const before = keepsIndent ? emptyLines + indent : emptyLines || gap
  return before + body + tail.slice(tail.trimEnd().length)
}

function leadOf(text: string): { emptyLines: string; indent: string } {
  const lead = text.slice(0, text.length - text.trimStart().length)
  const lineStart = Math.max(lead.lastIndexOf('\n'), lead.lastIndexOf('\r')) + 1
  return { emptyLines: lead.slice(0, lineStart), indent: lead.slice(lineStart) }
}

function firstLine(body: string): string | undefined {
  return body.split(/[\r\n]/, 1)[0]?.trim()
}
