import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import type { FastifyInstance } from 'fastify'
import type { Config } from '../../lib/config/index.js'
import { makeFolder } from '../../lib/disk/folders.js'
import { tryLock } from '../../lib/disk/process-lock.js'
import { ensureStateFolder } from '../../lib/disk/state-folder.js'
import {
  type ExportRequest,
  lastExportFile,
  resolveExportOptions,
} from '../../lib/export/options.js'
import type { Progress, Summary } from '../../lib/export/report.js'
import { asWriteFailure } from '../../lib/export/write-failure.js'
import { Build } from './build.js'
import { exportCacheOf, openForExport } from './open.js'

export interface ExportJob {
  config: Config
  request: ExportRequest
  /** Whether the request comes from the shell. */
  isOperator: boolean
  /** Adds the site's plugins, or their filters, to the app that renders. */
  extend?: (app: FastifyInstance) => PromiseLike<unknown>
  onProgress: (progress: Progress) => void
}

const LOCK_POLL_MS = 200

/** Exports a site. The builds of one site run one at a time, in whatever process they start. */
export async function exportSite(job: ExportJob): Promise<Summary> {
  const { config, onProgress } = job
  const onIndexProgress = (done: number) => onProgress({ step: 'reading', done, total: 0 })
  let unlock: (() => void) | undefined
  try {
    unlock = await waitForTurn(config, onProgress)
    const app = await openForExport(config, { onIndexProgress })
    return await exportFrom(app, job).finally(() => app.close())
  } catch (error) {
    throw asWriteFailure(error, config.stateDir)
  } finally {
    unlock?.()
  }
}

async function exportFrom(app: FastifyInstance, job: ExportJob): Promise<Summary> {
  const { config, request, isOperator, extend, onProgress } = job
  await extend?.(app)
  // Without its settings or its menu the whole site would come out wrong.
  const damage = [app.settings.damage(), app.menu.damage()].find(Boolean)
  if (damage) throw new Error(`Nothing was exported: mend ${damage.file} first. ${damage.message}`)

  const options = resolveExportOptions(request, app.settings.get(), config, isOperator)
  const summary = await new Build(app, options, onProgress).run().catch((error: unknown) => {
    throw asWriteFailure(error, options.outputDir)
  })
  await writeFile(lastExportFile(config), new Date().toISOString()).catch((error: unknown) => {
    throw asWriteFailure(error, config.stateDir, 'The site was exported, but that is not recorded')
  })
  const unread = app.documents.index.problems.ofFiles().filter(({ level }) => level === 'error')
  const leftOut = unread.map(({ file, message }) => `${file} was left out. ${message}`)
  return { ...summary, warnings: [...leftOut, ...summary.warnings] }
}

async function waitForTurn(
  config: Config,
  onProgress: ExportJob['onProgress'],
): Promise<() => void> {
  await ensureStateFolder(config.stateDir)
  await makeFolder(exportCacheOf(config))
  for (;;) {
    const unlock = tryLock(join(config.stateDir, 'export.lock'))
    if (unlock) return unlock
    onProgress({ step: 'waiting', done: 0, total: 0 })
    await pause(LOCK_POLL_MS)
  }
}
