// A whole file of JSON, as people save it.
import type { Json, JsonObject } from '../schemas/json.js'
import { FrontMatterError } from './front-matter/index.js'
import { editJson, nodeOf } from './front-matter/json.js'
import type { Node } from './front-matter/tree.js'
import { JsonSyntaxError, parseJsonTree } from './jsonc.js'
import { decodeText, findGarbledLine, GARBLED } from './text/decode.js'
import { restoreLineEnds, toLineFeeds } from './text/line-ends.js'
import { lineNumber } from './text/lines.js'

/** These files stay in memory, and are printed whole in answers. */
export const MAX_JSON_DEPTH = 32

export interface JsonFault {
  /** A sentence. */
  fault: string
  line?: number
}

const CONFLICT = 'The file has a merge conflict. Keep one version and remove the markers.'

/** Reads any common encoding, and comments and trailing commas unless `isStrict`. Never throws. */
export function readJsonText(bytes: Uint8Array, isStrict = false): { value: Json } | JsonFault {
  const garbledLine = findGarbledLine(bytes)
  if (garbledLine !== undefined) return { fault: GARBLED, line: garbledLine }
  const text = toLineFeeds(decodeText(bytes))
  try {
    return { value: rootOf(text, isStrict).value }
  } catch (error) {
    if (!(error instanceof JsonSyntaxError || error instanceof FrontMatterError)) throw error
    const marker = text.search(/^<{7}(?: |$)/m)
    if (marker !== -1) return { fault: CONFLICT, line: lineNumber(text, marker) }
    const isSyntax = error instanceof JsonSyntaxError
    const fault = isSyntax ? `The file is not valid JSON: ${error.message}.` : error.message
    return { fault, line: lineNumber(text, error.offset) }
  }
}

/** A readable file with `value` in it, as UTF-8. What stays keeps its layout and its comments. */
export function editJsonText(bytes: Uint8Array, value: JsonObject): Buffer {
  const original = decodeText(bytes)
  const text = toLineFeeds(original)
  const edited = editJson(text, rootOf(text, false), value, { isRoomy: true })
  return Buffer.from(restoreLineEnds(original, edited))
}

function rootOf(text: string, isStrict: boolean): Node {
  return nodeOf(parseJsonTree(text, { maxDepth: MAX_JSON_DEPTH, isStrict }), text)
}
