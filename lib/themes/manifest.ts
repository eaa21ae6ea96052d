import { buffer } from 'node:stream/consumers'
import type { JsonObject } from '../../schemas/json.js'
import { isJsonObject } from '../json.js'
import { type JsonFault, readJsonText } from '../json-text.js'
import { describeSize, mebibytes } from '../sizes.js'

/** Every theme.json stays in memory. */
const MAX_BYTES = mebibytes(1)

export type ManifestReading = { info: JsonObject } | JsonFault

interface ManifestFile {
  size: number
  read(): AsyncIterable<Uint8Array>
}

/**
 * Reads a theme.json in any common encoding, and applies none of the rules for packages.
 * It must be strict JSON, because themes are passed on to Aether and to registries.
 */
export async function readManifest(file: ManifestFile): Promise<ManifestReading> {
  if (file.size > MAX_BYTES) return unreadable(`It is larger than ${describeSize(MAX_BYTES)}.`)
  const reading = readJsonText(await buffer(file.read()), true)
  if ('fault' in reading) return unreadable(reading.fault, reading.line)
  const { value: info } = reading
  return isJsonObject(info) ? { info } : unreadable('It must hold one JSON object.')
}

function unreadable(cause: string, line?: number): JsonFault {
  const place = line === undefined ? '' : ` See line ${line}.`
  return { fault: `Failed to read or parse file: ${cause}${place}`, line }
}
