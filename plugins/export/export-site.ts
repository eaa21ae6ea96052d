import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import type { FastifyInstance } from 'fastify'
import type { Config } from '../../lib/config/index.js'
import { tryLock } from '../../lib/disk/process-lock.js'
import { ensureStateFolder } from '../../lib/disk/state-folder.js'
import {
  type ExportRequest,
  lastExportFile,
  resolveExportOptions,
} from '../../lib/export/options.js'
import { Build, type Progress, type Summary } from './build.js'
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
  const { config, request, isOperator, extend, onProgress } = job
  const unlock = await waitForTurn(config, onProgress)
  try {
    const onIndexProgress = (done: number) => onProgress({ step: 'reading', done, total: 0 })
    const app = await openForExport(config, { onIndexProgress })
    try {
      await extend?.(app)
      // Without its settings or its menu the whole site would come out wrong.
      const damage = [app.settings.damage(), app.menu.damage()].find(Boolean)
      if (damage)
        throw new Error(`Nothing was exported: mend ${damage.file} first. ${damage.message}`)

      const options = resolveExportOptions(request, app.settings.get(), config, isOperator)
      const summary = await new Build(app, options, onProgress).run()
      await writeFile(lastExportFile(config), new Date().toISOString())
      const unread = app.documents.index.problems.ofFiles().filter(({ level }) => level === 'error')
      const leftOut = unread.map(({ file, message }) => `${file} was left out. ${message}`)
      return { ...summary, warnings: [...leftOut, ...summary.warnings] }
    } finally {
      await app.close()
    }
  } finally {
    unlock()
  }
}

async function waitForTurn(
  config: Config,
  onProgress: ExportJob['onProgress'],
): Promise<() => void> {
  await ensureStateFolder(config.stateDir)
  await mkdir(exportCacheOf(config), { recursive: true })
  for (;;) {
    const unlock = tryLock(join(config.stateDir, 'export.lock'))
    if (unlock) return unlock
    onProgress({ step: 'waiting', done: 0, total: 0 })
    await pause(LOCK_POLL_MS)
  }
}
