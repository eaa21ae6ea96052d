// The entry point of a worker process.
import { pack, type Packed, unpack } from './packing.js'
import { createPipeline } from './pipeline.js'
import type { Job } from './types.js'
import { startWatchdog } from './watchdog.js'
import type { TimedOutcome, WorkerTask } from './worker-pool.js'

startWatchdog()

export default async function convert(task: WorkerTask): Promise<Packed> {
  const [pipeline, job] = [await createPipeline(task.settings), await unpack<Job>(task.job)]
  const start = performance.now()
  const outcome = await pipeline.convert(job)
  // An inspection needs only to know that there is HTML.
  if (job.inspect && outcome.rendered) outcome.rendered = { html: '', headings: [] }
  return pack({ ...outcome, elapsedMs: performance.now() - start } satisfies TimedOutcome)
}
