import { setImmediate } from 'node:timers/promises'

const SLICE_MS = 10

/** For long loops: awaiting the returned function lets waiting requests run every few ms. */
export function timeSlices(): () => Promise<void> {
  let sliceEnd = performance.now() + SLICE_MS
  return async () => {
    if (performance.now() < sliceEnd) return
    await setImmediate()
    sliceEnd = performance.now() + SLICE_MS
  }
}
