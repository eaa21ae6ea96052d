import { createPipeline, type Pipeline } from './pipeline.js'
import type { TimedOutcome, WorkerTask } from './worker-pool.js'

/** The entry point of a worker process. */
export default async function convert(task: WorkerTask): Promise<TimedOutcome> {
  const pipeline: Pipeline = await createPipeline(task.settings)
  const start = performance.now()
  const outcome = await pipeline.convert(task.job, task.parser)
  return { ...outcome, elapsedMs: performance.now() - start }
}
