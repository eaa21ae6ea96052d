import { setImmediate } from 'node:timers/promises'

const SLICE_MS = 10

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
