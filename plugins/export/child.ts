import { once } from 'node:events'
import { sentenceFor } from '../../lib/errors.js'
import type { Progress, Summary } from '../../lib/export/report.js'
import { type ExportJob, exportSite } from './export-site.js'

// The process in which a server runs a build: it gets one job, and ends when that is done.

export type ChildJob = Pick<ExportJob, 'config' | 'request'>
export type ChildReport = { progress: Progress } | { summary: Summary } | { error: string }

const REPORT_EVERY_MS = 100

const send = (report: ChildReport) => new Promise((resolve) => process.send?.(report, resolve))

let reportedAt = -Infinity
function onProgress(progress: Progress): void {
  if (performance.now() - reportedAt < REPORT_EVERY_MS) return
  reportedAt = performance.now()
  void send({ progress })
}

process.once('disconnect', () => process.exit())
const [job] = (await once(process, 'message')) as [ChildJob]
await exportSite({ ...job, isOperator: false, onProgress }).then(
  (summary) => send({ summary }),
  (error: unknown) => send({ error: sentenceFor(error) }),
)
process.disconnect()
