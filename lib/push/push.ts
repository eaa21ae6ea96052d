import { setMaxListeners } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import pLimit from 'p-limit'
import type { LocalFile, Unreadable } from './files.js'
import { sendFile } from './send.js'
import type { Target } from './target.js'
import { judgeError, judgeReply, type Stored, type Verdict } from './verdict.js'

const FIRST_BACKOFF_MS = 500
const LONGEST_BACKOFF_MS = 30_000
/** A job had better fail than hang for as long as a server cares to ask. */
const LONGEST_RETRY_AFTER_MS = 5 * 60_000

export type Result = { file: string } & (Stored | { status: 'failed'; error: string })

export interface Progress {
  files: number
  totalFiles: number
  bytes: number
  totalBytes: number
}

export interface PushOptions {
  concurrency: number
  /** How often one file is tried again. */
  retries: number
  /** Hears each result, in the order of the files. Once the push stops, only stored ones. */
  onResult?: (result: Result) => void
  onProgress?: (progress: Progress) => void
  /** How to pause between tries. It must end when `signal` aborts. */
  wait?: (ms: number, signal: AbortSignal) => Promise<void>
}

export interface PushReport {
  /** One for each file, in their order. */
  results: Result[]
  /** Why the push stopped early, if it did. */
  stopped?: string
}

/** Uploads the files. Each goes with `dedupe`, so trying one again never stores it twice. */
export async function pushFiles(
  target: Target,
  files: (LocalFile | Unreadable)[],
  { concurrency, retries, onResult, onProgress, wait = pause }: PushOptions,
): Promise<PushReport> {
  const report: PushReport = { results: [] }
  const stopping = new AbortController()
  const { signal } = stopping
  setMaxListeners(0, signal)

  const sizes = files.flatMap((each) => ('size' in each ? each.size : []))
  const totalBytes = sizes.reduce((sum, size) => sum + size, 0)
  const progress = { files: 0, totalFiles: sizes.length, bytes: 0, totalBytes }

  async function sendWithRetries(path: string, onSent: (bytes: number) => void): Promise<Verdict> {
    for (let retry = 0; report.stopped === undefined; retry++) {
      const verdict = await sendFile(target, path, { signal, onSent }).then(
        (reply) => judgeReply(reply, target.site),
        (error: unknown) => judgeError(error, target.site),
      )
      if (verdict.status !== 'failed') return verdict
      if (signal.aborted) break
      const { retryAfterMs } = verdict
      if (retryAfterMs === undefined || retry === retries) return verdict
      if (retryAfterMs > LONGEST_RETRY_AFTER_MS) {
        const minutes = Math.ceil(retryAfterMs / 60_000)
        return { ...verdict, error: `${verdict.error} Try again in ${minutes} minutes.` }
      }
      onSent(0)
      await wait(Math.max(retryAfterMs, backoff(retry)), signal)
    }
    return { status: 'failed', error: report.stopped ?? '' }
  }

  async function push({ file, path, size }: LocalFile): Promise<Result> {
    let counted = 0
    function count(bytes: number): void {
      progress.bytes += bytes - counted
      counted = bytes
      onProgress?.({ ...progress })
    }
    const verdict = await sendWithRetries(path, count)
    progress.files++
    count(size)
    if (verdict.status !== 'failed') return { file, ...verdict }
    if (verdict.stopsAll) {
      report.stopped ??= verdict.error
      stopping.abort()
    }
    return { file, status: 'failed', error: verdict.error }
  }

  const limit = pLimit(concurrency)
  const pending = files.map(async (each): Promise<Result> => {
    if ('size' in each) return limit(push, each)
    return { file: each.file, status: 'failed', error: each.error }
  })
  for (const next of pending) {
    const result = await next
    report.results.push(result)
    if (!signal.aborted || result.status !== 'failed') onResult?.(result)
  }
  return report
}

/** Doubles each time, with some jitter, so that parallel uploads do not come back together. */
function backoff(retry: number): number {
  return Math.min(FIRST_BACKOFF_MS * 2 ** retry, LONGEST_BACKOFF_MS) * (1 + Math.random() / 4)
}

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal }).catch(() => undefined)
}
