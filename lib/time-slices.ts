import { setImmediate } from 'node:timers/promises'

const SLICE_MS = 10
/** Each copy, encoding or parse of a text of this length takes a few milliseconds. */
const LARGE = 256 * 1024

/** It takes two turns: the first can come before the event loop has looked at the network again. */
export async function letRequestsIn(): Promise<void> {
  await setImmediate()
  await setImmediate()
}

/** For long loops: awaiting the returned function lets waiting requests run every few ms. */
export function timeSlices(): () => Promise<void> {
  let sliceEnd = performance.now() + SLICE_MS
  return async () => {
    if (performance.now() < sliceEnd) return
    await letRequestsIn()
    sliceEnd = performance.now() + SLICE_MS
  }
}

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
