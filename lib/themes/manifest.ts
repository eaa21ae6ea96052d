import { buffer } from 'node:stream/consumers'
import type { ParseError } from 'jsonc-parser'
import type { JsonObject } from '../../schemas/json.js'
import { isJsonObject } from '../json.js'
import { jsonc } from '../jsonc.js'
import { describeSize, mebibytes } from '../sizes.js'
import { decodeText } from '../text/decode.js'

// Every theme.json stays in memory and is printed whole in answers, so both of these are bounded.
const MAX_BYTES = mebibytes(1)
const MAX_DEPTH = 32

export type ManifestReading = { info: JsonObject } | { fault: string; line?: number }

interface ManifestFile {
  size: number
  read(): AsyncIterable<Uint8Array>
}

/** Reads a theme.json in any common encoding. It applies none of the rules for packages. */
export async function readManifest(file: ManifestFile): Promise<ManifestReading> {
  if (file.size > MAX_BYTES) return unreadable(`it is larger than ${describeSize(MAX_BYTES)}`)
  const text = decodeText(await buffer(file.read()))
  if (isTooDeep(text)) return unreadable(`it is nested more than ${MAX_DEPTH} levels deep`)
  try {
    const info: unknown = JSON.parse(text)
    return isJsonObject(info) ? { info } : unreadable('it must hold one JSON object')
  } catch {
    return syntaxFault(text)
  }
}

function unreadable(cause: string, line?: number): ManifestReading {
  return { fault: `Failed to read or parse file: ${cause}.`, line }
}

function isTooDeep(text: string): boolean {
  const scanner = jsonc().createScanner(text, true)
  let depth = 0
  while (scanner.getPosition() < text.length && depth <= MAX_DEPTH) {
    scanner.scan()
    const opening = text[scanner.getTokenOffset()]
    if (opening === '{' || opening === '[') depth++
    else if (opening === '}' || opening === ']') depth = Math.max(depth - 1, 0)
  }
  return depth > MAX_DEPTH
}

/** JSON.parse does not always say where it stopped. */
function syntaxFault(text: string): ManifestReading {
  const errors: ParseError[] = []
  try {
    jsonc().parse(text, errors, { disallowComments: true })
  } catch (error) {
    // Brackets that do not match can run the parser out of stack, after the error that we want.
    if (!(error instanceof RangeError)) throw error
  }
  const [first] = errors
  if (!first) return unreadable('it is not valid JSON')
  const cause = jsonc()
    .printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
  const line = text.slice(0, first.offset).split(/\r\n?|\n/).length
  return unreadable(`${cause.toLowerCase()} on line ${line}`, line)
}
