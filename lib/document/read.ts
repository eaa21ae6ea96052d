import type { JsonObject } from '../../schemas/json.js'
import { type Entry, FrontMatterError, readFrontMatter } from '../front-matter/index.js'
import { decodeText, findGarbledText } from '../text/decode.js'
import { originalOffset, toLineFeeds } from '../text/line-ends.js'
import { lineNumber } from '../text/lines.js'
import { findConflict } from './body.js'
import { limitsOf, type ReadContext } from './context.js'
import { UnreadableDocument } from './errors.js'
import { deriveFields, type DocumentDates } from './fields.js'
import { type Stated, statedIn } from './stated.js'

export interface Remark {
  /** The line in the file, from 1. */
  line?: number
  message: string
}

const LOCATED_FIELDS = ['id', 'slug', 'parentPage', 'status'] as const

export interface ParsedDocument {
  /** The front matter under Aerie's names. It has no derived `id` or `slug`, and no defaults. */
  fields: JsonObject
  /** Markdown, without the white space at both ends. */
  body: string
  dates: DocumentDates
  /** Where each stands in the file. */
  lines: Partial<Record<(typeof LOCATED_FIELDS)[number] | 'body', number>>
  warnings: Remark[]
}

/** A document with the pieces of its file, which `head + tail` give back. */
export interface DocumentFile {
  document: ParsedDocument
  entries: Entry[]
  stated: Stated
  /** Up to the closing fence; empty if there is no front matter. */
  head: string
  tail: string
}

/**
 * Reads one document file, as `docs/files.md` describes.
 * @throws {UnreadableDocument} and nothing else, whatever the bytes are
 */
export function readDocument(bytes: Uint8Array, context: ReadContext): ParsedDocument {
  return openFile(bytes, context).document
}

export function openFile(bytes: Uint8Array, context: ReadContext): DocumentFile {
  const { fileBytes } = limitsOf(context)
  if (bytes.length > fileBytes) {
    throw new UnreadableDocument(`The file is over the limit of ${fileBytes} bytes.`)
  }
  const original = decodeText(bytes)
  const text = toLineFeeds(original)
  try {
    const file = takeApart(original, text, context)
    const garbled = findGarbledText(bytes, text)
    if (garbled !== undefined) {
      const message = 'The file is not UTF-8, and looks garbled as Windows-1252. Save it as UTF-8.'
      file.document.warnings.push({ line: lineNumber(text, garbled), message })
    }
    return file
  } catch (error) {
    if (!(error instanceof FrontMatterError)) throw error
    throw new UnreadableDocument(error.message, lineNumber(text, error.offset), error.key)
  }
}

function takeApart(original: string, text: string, context: ReadContext): DocumentFile {
  const { entries = [], bodyStart = 0 } = readFrontMatter(text, limitsOf(context)) ?? {}
  const markdown = text.slice(bodyStart)
  if (bodyStart === 0 && text.includes('\0')) {
    throw new UnreadableDocument('The file is not text: it holds NUL bytes. Save it as UTF-8.')
  }
  const conflict = findConflict(markdown)
  if (conflict !== undefined) {
    throw new UnreadableDocument(
      'The body has a merge conflict. Keep one version and remove the markers.',
      lineNumber(text, bodyStart + conflict),
    )
  }

  const stated = statedIn(entries)
  const warnings: Remark[] = []
  const { fields, dates } = deriveFields(stated, markdown, context, ({ start }, message) => {
    warnings.push({ line: lineNumber(text, start), message })
  })

  const lines: ParsedDocument['lines'] = {}
  for (const name of LOCATED_FIELDS) {
    const entry = stated.get(name)
    if (entry) lines[name] = lineNumber(text, entry.start)
  }
  lines.body = lineNumber(text, bodyStart + Math.max(0, markdown.search(/\S/)))

  const split = original === text ? bodyStart : originalOffset(original, bodyStart)
  const [head, tail] = [original.slice(0, split), original.slice(split)]
  const document = { fields, body: tail.trim(), dates, lines, warnings }
  return { document, entries, stated, head, tail }
}
