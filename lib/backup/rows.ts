// A row of State as one line of JSON, which suits any database.
import { isJsonObject } from '../json.js'
import type { SqlValue } from '../sqlite/connection.js'

export type Row = Record<string, SqlValue>

const NEWLINE = 0x0a

export function encodeRow(row: Row): Buffer {
  const cells = Object.entries(row).map(([column, value]) => [column, encodeValue(value)])
  return Buffer.from(`${JSON.stringify(Object.fromEntries(cells))}\n`)
}

function encodeValue(value: SqlValue) {
  if (Buffer.isBuffer(value)) return { base64: value.toString('base64') }
  if (typeof value !== 'bigint') return value
  return Number.isSafeInteger(Number(value)) ? Number(value) : { integer: String(value) }
}

/** Holds one row in memory at a time. */
export async function* decodeRows(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Row> {
  const begun: Uint8Array[] = []
  for await (let chunk of chunks) {
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE)) {
      yield decodeRow(Buffer.concat([...begun.splice(0), chunk.subarray(0, end)]))
      chunk = chunk.subarray(end + 1)
    }
    if (chunk.length > 0) begun.push(chunk)
  }
  if (begun.length > 0) yield decodeRow(Buffer.concat(begun))
}

function decodeRow(line: Buffer): Row {
  const row = parseQuietly(line.toString())
  if (!isJsonObject(row)) throw new Error('it is not a JSON object')
  const cells = Object.entries(row).map(([column, value]) => [column, decodeValue(value, column)])
  return Object.fromEntries(cells) as Row
}

/** The parser's own error would quote the line, which may hold a secret. */
function parseQuietly(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

function decodeValue(value: unknown, column: string): SqlValue {
  if (value === null || typeof value === 'string') return value
  // The driver would store a number as a float.
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value
  const { base64, integer } = isJsonObject(value) ? value : {}
  if (typeof base64 === 'string') return Buffer.from(base64, 'base64')
  if (typeof integer === 'string') return BigInt(integer)
  throw new Error(`the value of ${column} is of no known kind`)
}

/** Orders tables so that each comes after those that it refers to. */
export function parentsFirst(tables: Iterable<string>, parentsOf: (table: string) => string[]) {
  const [waiting, sorted] = [new Set(tables), [] as string[]]
  function place(table: string): void {
    if (!waiting.delete(table)) return
    parentsOf(table).forEach(place)
    sorted.push(table)
  }
  waiting.forEach(place)
  return sorted
}
