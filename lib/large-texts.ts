import { letRequestsIn } from './time-slices.js'

/** Each copy, encoding or parse of a text of this length takes a few milliseconds. */
export const LARGE = 256 * 1024

export function isLarge(value: unknown): boolean {
  return (typeof value === 'string' || value instanceof Uint8Array) && value.length > LARGE
}

/** Await this between two passes over a text, so that requests wait for one at most. */
export function pauseIfLarge(value: unknown): Promise<void> | undefined {
  return isLarge(value) ? letRequestsIn() : undefined
}

/** The bytes in pieces that are not large, with a pause after each. */
export async function* bytePiecesOf(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let start = 0; start < bytes.length; start += LARGE) {
    yield bytes.subarray(start, start + LARGE)
    await letRequestsIn()
  }
}

/** `toString`, with pauses if there is much to decode. */
export async function decodeGently(bytes: Buffer): Promise<string> {
  if (!isLarge(bytes)) return bytes.toString()
  await letRequestsIn()
  const text = bytes.toString()
  await letRequestsIn()
  return text
}
