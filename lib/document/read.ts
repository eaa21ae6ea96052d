import type { JsonObject } from '../../schemas/json.js'
import {
  type Entry,
  type FrontMatter,
  FrontMatterError,
  parseFrontMatter,
  type Path,
  readFrontMatter,
  spellingAt,
} from '../front-matter/index.js'
import { decodeText, findGarbledLine, GARBLED } from '../text/decode.js'
import { originalOffset, toLineFeeds } from '../text/line-ends.js'
import { lineNumber } from '../text/lines.js'
import { findConflict } from './body.js'
import { trimBody } from './body-edges.js'
import { limitsOf, type ReadContext } from './context.js'
import { UnreadableDocument } from './errors.js'
import { deriveFields, type DocumentDates } from './fields.js'
import { type Stated, statedIn } from './stated.js'

export interface Remark {
  /** The line in the file, from 1. */
  line?: number
  message: string
}

const LOCATED_FIELDS = ['id', 'slug', 'parentPage', 'status']

export interface ParsedDocument {
  /** The front matter under Aerie's names. It has no derived `id` or `slug`, and no defaults. */
  fields: JsonObject
  /** Markdown, without the white space at both ends, except the indentation of opening code. */
  body: string
  dates: DocumentDates
  /** Where some keys stand in the file, and as `body` where that starts. */
  lines: Partial<Record<string, number>>
  warnings: Remark[]
}

/** A document with the pieces of its file, which `head + tail` give back. */
export interface DocumentFile {
  document: ParsedDocument
  frontMatter?: FrontMatter
  entries: Entry[]
  stated: Stated
  /** Up to the closing fence; empty if there is no front matter. */
  head: string
  tail: string
  /** Whether it seems to be in a code page that was not read right. */
  isGarbled?: true
}

/**
 * Reads one document file, as `docs/files.md` describes.
 * @throws {UnreadableDocument} and nothing else, whatever the bytes are
 */
export function readDocument(bytes: Uint8Array, context: ReadContext): ParsedDocument {
  return openFile(bytes, context).document
}

/** Tells how a readable file writes its unquoted values. It parses only when it is first asked. */
export function spellingsIn(bytes: Uint8Array, context: ReadContext) {
  let text: string | undefined
  let parsed: ReturnType<typeof parseFrontMatter>
  return (path: Path): string | undefined => {
    text ??= toLineFeeds(decodeText(bytes))
    parsed ??= parseFrontMatter(text, limitsOf(context))
    return parsed && spellingAt(text, parsed.root, path)
  }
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
    const line = findGarbledLine(bytes)
    if (line !== undefined) {
      file.document.warnings.push({ line, message: GARBLED })
      file.isGarbled = true
    }
    return file
  } catch (error) {
    if (!(error instanceof FrontMatterError)) throw error
    throw new UnreadableDocument(error.message, lineNumber(text, error.offset), error.key)
  }
}

function takeApart(original: string, text: string, context: ReadContext): DocumentFile {
  const frontMatter = readFrontMatter(text, limitsOf(context))
  const { entries = [], bodyStart = 0, swallowed } = frontMatter ?? {}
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
  if (swallowed !== undefined) {
    warnings.push({
      line: lineNumber(text, swallowed),
      message: `This looks like body text, but the front matter runs on to line ${lineNumber(text, bodyStart)}, so it is not shown. If it is, close the front matter with --- above it.`,
    })
  }
  const { fields, dates } = deriveFields(stated, markdown, context, ({ start }, message) => {
    warnings.push({ line: lineNumber(text, start), message })
  })

  const lines: ParsedDocument['lines'] = {}
  for (const name of [...LOCATED_FIELDS, ...(context.locate ?? [])]) {
    const entry = stated.get(name)
    if (entry) lines[name] = lineNumber(text, entry.start)
  }
  lines.body = lineNumber(text, bodyStart + Math.max(0, markdown.search(/\S/)))

  const split = original === text ? bodyStart : originalOffset(original, bodyStart)
  const [head, tail] = [original.slice(0, split), original.slice(split)]
  // Spaces between a closing brace and text on its line are no indentation.
  const body = trimBody(head === '' ? tail : tail.replace(/^[ \t]+/, ''))
  const document = { fields, body, dates, lines, warnings }
  return { document, frontMatter, entries, stated, head, tail }
}
