import { fork } from 'node:child_process'
import { constants, setPriority } from 'node:os'
import type { FastifyInstance } from 'fastify'
import type { ExportRequest } from '../../lib/export/options.js'
import type { Progress, Summary } from '../../lib/export/report.js'
import { workerModule } from '../../lib/package.js'
import { DATA_FILTER } from '../renderer.js'
import type { ChildJob, ChildReport } from './child.js'
import { hasPortableMarkdown, portableConfig } from './open.js'

interface BackgroundJob {
  request: ExportRequest
  onProgress: (progress: Progress) => void
  /** Ends a build that has a process of its own. */
  signal: AbortSignal
}

/** Runs one build for a server, in another process if that would give the same pages. */
export async function buildInBackground(
  app: FastifyInstance,
  job: BackgroundJob,
): Promise<Summary> {
  if (job.signal.aborted) throw new Error('The server stopped before the build began.')
  const isPortable = !app.hooks.hasFilter(DATA_FILTER) && hasPortableMarkdown(app.config)
  return isPortable ? buildInChild(app, job) : buildHere(app, job)
}

/** A process of the lowest priority gets only the time that requests leave over. */
function buildInChild({ config }: FastifyInstance, job: BackgroundJob): Promise<Summary> {
  const { request, onProgress, signal } = job
  const { url, execArgv } = workerModule('plugins/export/child')
  const child = fork(url, { execArgv, signal })
  return new Promise((resolve, reject) => {
    child.on('error', (error) => signal.aborted || reject(error))
    child.on('close', () => reject(new Error('The build ended before it was done.')))
    child.on('message', (report: ChildReport) => {
      if ('progress' in report) onProgress(report.progress)
      else if ('summary' in report) resolve(report.summary)
      else reject(new Error(report.error))
    })
    if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW)
    child.send({ config: portableConfig(config), request } satisfies ChildJob)
  })
}

/** Filters and plugins that are functions exist only in this process. */
async function buildHere(
  { config, hooks }: FastifyInstance,
  { request, onProgress }: BackgroundJob,
): Promise<Summary> {
  const { exportSite } = await import('./export-site.js')
  const delegate = (data: object, template: string) =>
    hooks.applyFilters(DATA_FILTER, data, template)
  return exportSite({
    ...{ config, request, onProgress, isOperator: false },
    extend: async (renderer) => renderer.hooks.addFilter(DATA_FILTER, delegate),
  })
}
