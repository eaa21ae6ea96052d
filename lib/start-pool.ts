import type { Options, Tinypool } from 'tinypool'
import { workerModule } from './package.js'

const IDLE_TIMEOUT_MS = 10_000

/**
 * Workers for the module at a path in the source, which start with a task and end when idle.
 * The server's own flags stay behind: --inspect, --watch or --eval would break a worker.
 */
export async function startPool(path: string, options: Options): Promise<Tinypool> {
  const { Tinypool } = await import('tinypool')
  const { url, execArgv } = workerModule(path)
  const pool = new Tinypool({
    ...options,
    filename: url.href,
    execArgv: [...execArgv, ...(options.execArgv ?? [])],
    minThreads: 0,
    idleTimeout: IDLE_TIMEOUT_MS,
  })
  // A worker that ends while it has no task loses nothing: the next task starts another.
  pool.on('error', () => undefined)
  return pool
}
