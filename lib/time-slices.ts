import { setImmediate } from 'node:timers/promises'

const SLICE_MS = 10

/** It takes two turns: the first can come before the event loop has looked at the network again. */
export async function letRequestsIn(): Promise<void> {
  await setImmediate()
  await setImmediate()
}

/** Nothing to wait for, unless the slice is used up. */
export type Pause = () => Promise<void> | undefined

/** For long work: awaiting the returned function lets waiting requests run every few ms. */
export function timeSlices(): Pause {
  let sliceEnd = performance.now() + SLICE_MS
  // Callers that run side by side share one, or each would get a whole slice in the same turn.
  let pausing: Promise<void> | undefined
  async function startNext(): Promise<void> {
    await letRequestsIn()
    sliceEnd = performance.now() + SLICE_MS
    pausing = undefined
  }
  return () => (performance.now() < sliceEnd ? undefined : (pausing ??= startNext()))
}

/** `map` with pauses, for a list of any length whose items each take a look-up. One at a time. */
export async function mapGently<Item, Result>(
  items: Iterable<Item>,
  change: (item: Item) => Result | Promise<Result>,
  pause = timeSlices(),
): Promise<Result[]> {
  const results: Result[] = []
  for (const item of items) {
    results.push(await change(item))
    await pause()
  }
  return results
}

/** `filter` with pauses. */
export async function filterGently<Item>(
  items: Item[],
  isWanted: (item: Item) => boolean,
): Promise<Item[]> {
  const verdicts = await mapGently(items, isWanted)
  return items.filter((_item, n) => verdicts[n])
}
