import { availableParallelism } from 'node:os'
import pLimit from 'p-limit'
import type { Tinypool } from 'tinypool'
import { startPool } from '../start-pool.js'
import { pack, type Packed, unpack } from './packing.js'
import type { PipelineSettings } from './pipeline.js'
import { type Job, type Outcome, refusal } from './types.js'
import { MEMORY_LIMIT_MIB } from './watchdog.js'

export interface WorkerTask {
  settings: PipelineSettings
  job: Packed
}

export interface TimedOutcome extends Outcome {
  elapsedMs: number
}

export interface WorkerPool {
  /** Rejects only when the fault is not the body's: no worker starts, or the pool is closed. */
  run(job: Job): Promise<TimedOutcome>
  close(): Promise<void>
}

/**
 * Workers are processes, not threads: a thread cannot be stopped while it is in native code, and
 * a crash there would end the server.
 */
export function createWorkerPool(settings: PipelineSettings, timeoutMs: number): WorkerPool {
  // At least two, so that one slow body does not hold up all other large ones.
  const size = Math.min(4, Math.max(2, availableParallelism()))
  // Jobs wait here and not in the pool, so that waiting does not count against their time.
  const whenFree = pLimit(size)
  let starting: Promise<Tinypool> | undefined
  let closed = false

  async function send(job: Job, signal?: AbortSignal): Promise<TimedOutcome> {
    const task: WorkerTask = { settings, job: await pack(job) }
    if (closed) throw new Error('The Markdown renderer is closed.')
    const pool = await (starting ??= startProcesses(size))
    const answer = (await pool.run(task, { signal })) as Packed
    return unpack<TimedOutcome>(answer)
  }

  async function run(job: Job): Promise<TimedOutcome> {
    const signal = AbortSignal.timeout(timeoutMs)
    try {
      return await send(job, signal)
    } catch {
      const cause = signal.aborted
        ? `Rendering takes longer than the limit of ${timeoutMs / 1000} seconds.`
        : `Rendering needs more than the limit of ${MEMORY_LIMIT_MIB} MiB of memory, or crashes the parser.`
      // If an empty body fails too, this one is not to blame, and the caller gets the error.
      await send({ markdown: '', inspect: false })
      return { ...refusal(cause), elapsedMs: timeoutMs }
    }
  }

  return {
    run: (job) => whenFree(run, job),
    async close() {
      closed = true
      await (await starting)?.destroy()
    },
  }
}

function startProcesses(size: number): Promise<Tinypool> {
  return startPool('lib/markdown/worker', {
    runtime: 'child_process',
    execArgv: [`--max-old-space-size=${MEMORY_LIMIT_MIB}`],
    env: process.env as Record<string, string>,
    serialization: 'advanced',
    maxThreads: size,
  })
}
