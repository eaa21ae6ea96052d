import { Worker } from 'node:worker_threads'

export const MEMORY_LIMIT_MIB = 1536

/** Plain JavaScript, since a thread would need a loader of its own to run from the sources. */
const WATCH = `
  const server = process.ppid
  setInterval(() => {
    try {
      process.kill(server, 0) // Throws if there is no such process.
      if (process.memoryUsage.rss() < ${MEMORY_LIMIT_MIB} * 2 ** 20) return
    } catch {}
    process.kill(process.pid, 'SIGKILL')
  }, 100)`

/**
 * Ends this process once it has outgrown its memory or outlived the server. That takes a thread:
 * the main one may be stuck in the native parser, whose memory no heap limit counts.
 */
export function startWatchdog(): void {
  new Worker(WATCH, { eval: true, execArgv: [] }).unref()
}
