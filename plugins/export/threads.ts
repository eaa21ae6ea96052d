import { availableParallelism } from 'node:os'
import type { Tinypool } from 'tinypool'
import type { PlannedPage } from '../../lib/export/plan.js'
import { workerModule } from '../../lib/package.js'
import type { MadeFile, PageMaker } from './page-maker.js'
import type { Batch } from './worker.js'

const PAGES_PER_BATCH = 50
/** This thread hands out batches only between its own, so the others keep some in hand. */
const BATCHES_PER_THREAD = 3
/** A thread takes as long to start as about this many pages take to make. */
const PAGES_PER_THREAD = 1500

/** Makes pages on this thread, and on the other cores too if there are enough and `job` is given. */
export async function makeOnAllCores(
  maker: PageMaker,
  pages: PlannedPage[],
  job: Pick<Batch, 'config' | 'options'> | undefined,
  onMade: (files: MadeFile[]) => void,
): Promise<void> {
  const wanted = Math.min(availableParallelism() - 1, Math.floor(pages.length / PAGES_PER_THREAD))
  const pool = job && wanted > 0 ? await startPool(wanted) : undefined
  let next = 0

  async function work(make: (batch: PlannedPage[]) => Promise<MadeFile[]>): Promise<void> {
    try {
      while (next < pages.length) onMade(await make(pages.slice(next, (next += PAGES_PER_BATCH))))
    } finally {
      next = pages.length
    }
  }
  async function makeElsewhere(batch: PlannedPage[]): Promise<MadeFile[]> {
    const task = { ...job, setting: maker.setting, pages: batch }
    return ((await pool?.run(task)) as MadeFile[] | undefined) ?? maker.make(batch)
  }

  const others = Array.from({ length: pool ? wanted * BATCHES_PER_THREAD : 0 }, () =>
    work(makeElsewhere),
  )
  // Every thread has stopped writing before a failure is told, and the stage is cleared.
  const results = await Promise.allSettled([work((batch) => maker.make(batch)), ...others])
  await pool?.destroy()
  for (const result of results) if (result.status === 'rejected') throw result.reason
}

async function startPool(threads: number): Promise<Tinypool> {
  const { Tinypool } = await import('tinypool')
  const filename = workerModule('plugins/export/worker').url.href
  const pool = new Tinypool({
    filename,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: BATCHES_PER_THREAD,
    teardown: 'close',
  })
  // For a thread that fails between batches, which loses nothing. Unheard, it would end the process.
  pool.on('error', () => undefined)
  return pool
}
