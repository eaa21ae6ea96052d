// What passes between the server and a worker. The channel copies a message several times in one
// go, so long texts and lists travel compressed, and in parts that are unpacked one at a time.
import { promisify } from 'node:util'
import { deflateRaw, inflateRaw } from 'node:zlib'
import { decodeGently, isLarge, pauseIfLarge } from '../large-texts.js'
import { LongText, slicesOf } from '../long-text.js'
import { mapGently } from '../time-slices.js'

const ITEMS_PER_PART = 2000
const [compress, expand] = [promisify(deflateRaw), promisify(inflateRaw)]

interface Bulk<Part> {
  kind: 'string' | 'LongText' | 'list'
  parts: Part[]
}

export interface Packed {
  /** JSON, with `{ bulk: n }` for each thing that was taken out. */
  shell: string
  bulks: Bulk<Uint8Array>[]
}

export async function pack(value: object): Promise<Packed> {
  const taken: Bulk<unknown>[] = []
  // `this[key]` is the value before its `toJSON`.
  const shell = JSON.stringify(value, function (this: Record<string, unknown>, key, own: unknown) {
    const bulk = bulkOf(this[key])
    return bulk ? { bulk: taken.push(bulk) - 1 } : own
  })
  const bulks = await mapGently(taken, async ({ kind, parts }) => ({
    kind,
    parts: await mapGently(parts, (part) => compress(JSON.stringify(part), { level: 1 })),
  }))
  return { shell, bulks }
}

function bulkOf(value: unknown): Bulk<unknown> | undefined {
  if (value instanceof LongText) return { kind: 'LongText', parts: [...value.pieces] }
  if (typeof value === 'string' && isLarge(value))
    return { kind: 'string', parts: [...slicesOf(value)] }
  if (!Array.isArray(value) || value.length <= ITEMS_PER_PART) return undefined
  const parts = Array.from({ length: Math.ceil(value.length / ITEMS_PER_PART) }, (_, n): unknown =>
    value.slice(n * ITEMS_PER_PART, (n + 1) * ITEMS_PER_PART),
  )
  return { kind: 'list', parts }
}

export async function unpack<Value>({ shell, bulks }: Packed): Promise<Value> {
  const restored = await mapGently(bulks, async ({ kind, parts }) => {
    const values = await mapGently(parts, unpackPart)
    if (kind === 'list') return values.flat()
    const text = new LongText(values as string[])
    return kind === 'string' ? text.toString() : text
  })
  return JSON.parse(shell, (_key, value: { bulk?: number } | null) =>
    value?.bulk === undefined ? value : restored[value.bulk],
  ) as Value
}

async function unpackPart(part: Uint8Array): Promise<unknown> {
  // One tag, with an image in it, can make a part of megabytes.
  const json = await decodeGently(await expand(part))
  const value: unknown = JSON.parse(json)
  await pauseIfLarge(json)
  return value
}
