import type { JsonObject } from '../../schemas/json.js'
import {
  type FrontMatter,
  FrontMatterError,
  objectOf,
  opensLikeFrontMatter,
  UnwritableValue,
  writeFrontMatter,
} from '../front-matter/index.js'
import { isSameJson } from '../json.js'
import { hasUtf8Mark } from '../text/decode.js'
import { lineEndOf, restoreLineEnds, toLineFeeds, withLineEnds } from '../text/line-ends.js'
import { type Asked, askedIn, readsAs, refuseOversize, withAgreeingFlags } from './asked.js'
import { bodyFor, tailWith, trimBody } from './body-edges.js'
import { applyChanges, type Changes, routeChanges } from './changes.js'
import { limitsOf, type ReadContext } from './context.js'
import { UnreadableDocument, UnstorableDocument, unstorableField } from './errors.js'
import { type DocumentFile, openFile } from './read.js'
import { standInsIn, standInsOf } from './stated.js'

export interface DocumentEdit {
  /** Under Aerie's names; null removes a field. */
  fields: JsonObject
  body?: string
}

const EMPTY_HEAD = '---\n---'

/** A file that has been put together, and read back. */
interface Draft {
  bytes: Buffer
  file: DocumentFile
}

/**
 * A new document file, with YAML front matter in the order given. Top-level nulls are dropped.
 * @throws {UnstorableDocument} if it would not read back as given
 */
export function createDocument(fields: JsonObject, body: string, context: ReadContext): Buffer {
  const empty = openFile(Buffer.from(`${EMPTY_HEAD}\n`), context)
  const asked = withAgreeingFlags(askedIn(fields, context), empty.stated)
  refuseOversize(asked, context)
  const changes = new Map([...asked].map(([name, { value }]) => [name, value]))
  const draft = compose(empty, applyChanges(empty, changes, asked), trimBody(body), '', context)
  const present = new Map([...asked].filter(([, { value }]) => value !== null))
  return verified(draft, present, context)
}

/**
 * The file with only those lines changed that the edit needs; the same bytes if it needs none.
 * @throws {UnreadableDocument} if the file cannot be read as it is
 * @throws {UnstorableDocument} if the result would not read back as asked, or the file is garbled
 */
export function editDocument(bytes: Uint8Array, edit: DocumentEdit, context: ReadContext): Buffer {
  const file = openFile(bytes, context)
  const sent = askedIn(edit.fields, context)
  const body = edit.body === undefined ? file.document.body : bodyFor(file, edit.body)
  const asked = withAgreeingFlags(sent, file.stated)
  const changed = unmet(asked, file, context)
  // A document that is sent back whole is no change, even if its flags contradict its status.
  const hasFlags = standInsIn(file.stated, 'status').every((name) => sent.has(name))
  const isSame = (hasFlags ? unmet(sent, file, context) : changed).size === 0
  if (isSame && body === file.document.body) return Buffer.from(bytes)
  refuseOversize(changed, context)
  if (file.isGarbled) {
    throw new UnstorableDocument(
      'The file is not UTF-8 and looks garbled, so a save would spoil its text. Open it in an editor with the encoding it was written in, save it as UTF-8, and try again.',
    )
  }

  // A client that sends back all that it read sends the old `date` beside a new `publishDate`.
  for (const standIn of [...changed.keys()].flatMap(standInsOf)) {
    if (!changed.has(standIn)) asked.delete(standIn)
  }
  const mark = hasUtf8Mark(bytes) ? '\ufeff' : ''
  const write = (changes: Changes) =>
    compose(file, applyChanges(file, changes, asked), body, mark, context)
  const changes = routeChanges(changed, file, context)
  const draft = write(changes)

  // A derived value that was asked to stay, such as a title whose heading changes, needs its own key.
  const drifted = unmet(asked, draft.file, context)
  if (drifted.size === 0) return draft.bytes
  for (const [name, { value }] of drifted) changes.set(name, value)
  return verified(write(changes), asked, context)
}

function unmet(asked: Asked, file: DocumentFile, context: ReadContext): Asked {
  return new Map([...asked].filter(([name, { value }]) => !readsAs(file, name, value, context)))
}

function verified({ bytes, file }: Draft, asked: Asked, context: ReadContext): Buffer {
  for (const [name, { key, value }] of unmet(asked, file, context)) {
    if (name === 'status' && value !== null)
      throw unstorableField(key, 'It must be draft or published.')
    throw unstorableField(key, 'It would not read back from the file as it was given.')
  }
  return bytes
}

/** Builds the file, and proves that it holds exactly `wanted` and `body`. */
function compose(
  old: DocumentFile,
  wanted: JsonObject,
  body: string,
  mark: string,
  context: ReadContext,
): Draft {
  if (!body.isWellFormed()) {
    throw new UnstorableDocument(
      'The body holds half of a surrogate pair, which UTF-8 cannot store.',
    )
  }
  const lineEnd = lineEndOf(/[\r\n]/.test(old.head) ? old.head : old.tail)
  let tail = tailWith(old, body, lineEnd)
  let head = old.head
  // Without front matter before it, a body could be taken for some, or for a binary file.
  const needsHead = () =>
    Object.keys(wanted).length > 0 || body.includes('\0') || opensLikeFrontMatter(toLineFeeds(tail))
  if (head === '' && needsHead()) {
    head = withLineEnds(EMPTY_HEAD, lineEnd)
    tail = (tail === '' || /^[\r\n]/.test(tail) ? lineEnd : lineEnd + lineEnd) + tail
  }
  if (head !== '') {
    const edited = writeHead(head, tail, wanted, context, old.frontMatter)
    head = /[\r\n]/.test(head) ? restoreLineEnds(head, edited) : withLineEnds(edited, lineEnd)
  }

  const bytes = Buffer.from(mark + head + tail)
  const file = readBack(bytes, context)
  if (file.document.body !== body || !isSameJson(objectOf(file.entries), wanted)) {
    throw new UnstorableDocument('The document would not read back from its file as it was given.')
  }
  return { bytes, file }
}

function writeHead(
  head: string,
  tail: string,
  wanted: JsonObject,
  context: ReadContext,
  read?: FrontMatter,
): string {
  try {
    return writeFrontMatter(toLineFeeds(head), toLineFeeds(tail), wanted, limitsOf(context), read)
  } catch (error) {
    if (error instanceof UnwritableValue)
      throw unstorableField(String(error.path[0]), error.message)
    if (error instanceof FrontMatterError) throw new UnstorableDocument(error.message)
    throw error
  }
}

function readBack(bytes: Buffer, context: ReadContext): DocumentFile {
  try {
    return openFile(bytes, context)
  } catch (error) {
    if (!(error instanceof UnreadableDocument)) throw error
    throw new UnstorableDocument(error.message, error.field)
  }
}
