import { availableParallelism } from 'node:os'
import pLimit from 'p-limit'
import type { Tinypool } from 'tinypool'
import { workerModule } from '../package.js'
import { pack, unpack } from './packing.js'
import type { PipelineSettings } from './pipeline.js'
import { type Job, type Outcome, refusal } from './types.js'
import { MEMORY_LIMIT_MIB } from './watchdog.js'

const IDLE_TIMEOUT_MS = 10_000

export interface WorkerTask {
  settings: PipelineSettings
  /** A packed `Job`. */
  job: Uint8Array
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
    const pool = await (starting ??= startPool(size))
    const answer = (await pool.run(task, { signal })) as Uint8Array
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

async function startPool(size: number): Promise<Tinypool> {
  const { Tinypool } = await import('tinypool')
  // The server's own flags stay behind: --inspect, --watch or --eval would break a worker.
  const { url, execArgv } = workerModule('lib/markdown/worker')
  const pool = new Tinypool({
    runtime: 'child_process',
    filename: url.href,
    execArgv: [...execArgv, `--max-old-space-size=${MEMORY_LIMIT_MIB}`],
    env: process.env as Record<string, string>,
    serialization: 'advanced',
    minThreads: 0,
    maxThreads: size,
    idleTimeout: IDLE_TIMEOUT_MS,
  })
  // A worker that ends while it has no job loses nothing: the next job starts another.
  pool.on('error', () => undefined)
  return pool
}
