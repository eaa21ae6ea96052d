import { letRequestsIn } from './time-slices.js'

/** Each copy, encoding or parse of a text of this length takes a few milliseconds. */
const LARGE = 256 * 1024

export function isLarge(value: unknown): boolean {
  return (typeof value === 'string' || value instanceof Uint8Array) && value.length > LARGE
}

/** Await this between two passes over a text, so that requests wait for one at most. */
export function pauseIfLarge(value: unknown): Promise<void> | undefined {
  return isLarge(value) ? letRequestsIn() : undefined
}

/** `toString`, with pauses if there is much to decode. */
export async function decodeGently(bytes: Buffer): Promise<string> {
  if (!isLarge(bytes)) return bytes.toString()
  await letRequestsIn()
  const text = bytes.toString()
  await letRequestsIn()
  return text
}

/** `Buffer.from`, with pauses. The bytes share their memory with nothing else. */
export async function encodeGently(text: string): Promise<Buffer> {
  await letRequestsIn()
  // Measuring a text that was joined from parts copies it.
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(text))
  await letRequestsIn()
  bytes.write(text)
  await letRequestsIn()
  return bytes
}
