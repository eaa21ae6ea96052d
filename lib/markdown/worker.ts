// The entry point of a worker process.
import { createPipeline } from './pipeline.js'
import { startWatchdog } from './watchdog.js'
import type { TimedOutcome, WorkerTask } from './worker-pool.js'

startWatchdog()

export default async function convert(task: WorkerTask): Promise<TimedOutcome> {
  const pipeline = await createPipeline(task.settings)
  const start = performance.now()
  const outcome = await pipeline.convert(task.job)
  return { ...outcome, elapsedMs: performance.now() - start }
}
