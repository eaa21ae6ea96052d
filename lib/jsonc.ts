import { createRequire } from 'node:module'
import type { Node, ParseErrorCode } from 'jsonc-parser'

const require = createRequire(import.meta.url)

export const jsonc = () => require('jsonc-parser') as typeof import('jsonc-parser')

/** The message is the cause, as the end of a sentence. */
export class JsonSyntaxError extends Error {
  override name = 'JsonSyntaxError'

  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message)
  }
}

export interface JsonRules {
  maxDepth: number
  /** Refuses comments and trailing commas. */
  isStrict?: boolean
}

/**
 * JSON with the position of every value.
 * @throws {JsonSyntaxError} and nothing else
 */
export function parseJsonTree(text: string, { maxDepth, isStrict = false }: JsonRules): Node {
  const options = { disallowComments: isStrict, allowTrailingComma: !isStrict }
  let depth = 0
  function enter(offset: number): void {
    if (++depth <= maxDepth) return
    throw new JsonSyntaxError(`it is nested deeper than the limit of ${maxDepth} levels`, offset)
  }
  const leave = () => depth--
  function onError(code: ParseErrorCode, offset: number): never {
    throw new JsonSyntaxError(causeOf(code, text, offset), offset)
  }
  // The parser goes on after an error, and brackets that do not match then run it out of stack.
  const guards = {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: leave,
    onArrayEnd: leave,
  }
  jsonc().visit(text, { ...guards, onError }, options)
  return jsonc().parseTree(text, [], options) as Node
}

/** Names the slips that are hard to see, or that the parser has only a general word for. */
function causeOf(code: ParseErrorCode, text: string, offset: number): string {
  const name = jsonc().printParseErrorCode(code)
  const found = text.charAt(offset)
  if (found === '') return 'it ends too early'
  if (found === '\0') return 'it holds NUL bytes'
  if (/['‘’“”„]/.test(found)) return `text needs straight double quotes, not ${found}`
  if (/\s/.test(found)) return 'it has a no-break or other special space outside quotes'
  if (name === 'InvalidCommentToken') return 'it has a comment'
  if (name === 'InvalidEscapeCharacter' || name === 'InvalidUnicode') {
    return 'a backslash in text must be doubled'
  }
  if ('}]'.includes(found) && text.slice(0, offset).trimEnd().endsWith(',')) {
    return `a comma stands before the closing ${found}`
  }
  return name.replace(/\B[A-Z]/g, ' $&').toLowerCase()
}
