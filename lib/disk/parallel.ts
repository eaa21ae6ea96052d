/** A disk syncs several files in about the time that it takes for one. */
const FILES_AT_ONCE = 8

/** After a failure nothing more is begun, and what has begun ends before this rejects. */
export async function inParallel<Item>(
  items: Iterable<Item>,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const queue = items[Symbol.iterator]()
  const failures: unknown[] = []
  async function drain(): Promise<void> {
    for (let next = queue.next(); !next.done && failures.length === 0; next = queue.next()) {
      await work(next.value).catch((error: unknown) => failures.push(error))
    }
  }
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, drain))
  if (failures.length > 0) throw failures[0]
}
