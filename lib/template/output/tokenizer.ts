import { Position } from './position.js'
import * as tags from './tag-readers.js'
import * as texts from './text-readers.js'

/** Text that is printed as it is, and remembers its effect on the tokenizer. */
export class Chunk {
  /** Read from element text, the last `length` characters leave the tokenizer at `end`. */
  shortcut?: { length: number; end: Position }

  constructor(readonly text: string) {}
}

/** Moves the position over more output. How the output is cut into texts makes no difference. */
export function advance(position: Position, more: string): void {
  const text = resume(position, more)
  for (let at = 0; at < text.length;) at = read(position, text, at)
}

/** As `advance`, but reads only as far as the first element text, once the rest is known. */
export function advanceOverChunk(position: Position, chunk: Chunk): void {
  const text = resume(position, chunk.text)
  let at = 0
  while (at < text.length && !(position.mode === 'text' && position.foreign.length === 0)) {
    at = read(position, text, at)
  }
  const length = text.length - at
  if (length === 0) return
  if (chunk.shortcut?.length === length) {
    position.moveTo(chunk.shortcut.end)
    return
  }
  while (at < text.length) at = read(position, text, at)
  if (length <= chunk.text.length) chunk.shortcut = { length, end: new Position().moveTo(position) }
}

function resume(position: Position, more: string): string {
  const text = position.pending + more
  position.pending = ''
  return text
}

/** One step, by the reader of the current mode. */
export function read(position: Position, text: string, at: number): number {
  switch (position.mode) {
    case 'text':
      return texts.readText(position, text, at)
    case 'doubleQuoted':
    case 'singleQuoted':
      return tags.readQuotedValue(position, text, at)
    case 'beforeAttribute':
      return tags.readBeforeAttribute(position, text, at)
    case 'tagName':
      return tags.readTagName(position, text, at)
    case 'attributeName':
      return tags.readAttributeName(position, text, at)
    case 'afterAttributeName':
      return tags.readAfterAttributeName(position, text, at)
    case 'beforeValue':
      return tags.readBeforeValue(position, text, at)
    case 'unquoted':
      return tags.readUnquotedValue(position, text, at)
    case 'rawText':
      return texts.readRawText(position, text, at)
    case 'script':
    case 'scriptEscaped':
    case 'scriptDoubleEscaped':
      return texts.readScript(position, text, at)
    case 'comment':
    case 'cdata':
      return texts.readComment(position, text, at)
    case 'declaration':
      return texts.readDeclaration(position, text, at)
  }
}
