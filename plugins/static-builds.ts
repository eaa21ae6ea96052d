import { type ChildProcess, fork } from 'node:child_process'
import { readFile } from 'node:fs/promises'
import { constants, setPriority } from 'node:os'
import { relative, sep } from 'node:path'
import fp from 'fastify-plugin'
import pLimit from 'p-limit'
import { newId } from '../lib/accounts/secrets.js'
import { unlessMissing } from '../lib/disk/missing.js'
import { sentenceFor } from '../lib/errors.js'
import { PLUGIN } from '../lib/events/actors.js'
import { type ExportRequest, lastExportFile } from '../lib/export/options.js'
import {
  type BuildReport,
  readBuildReport,
  REPORT_EVERY_MS,
  shareBuildReport,
} from '../lib/export/shared-status.js'
import { workerModule } from '../lib/package.js'
import { SharedRun } from '../lib/shared-run.js'
import type { Actor, EventType } from '../schemas/event.js'
import type { JsonObject } from '../schemas/json.js'
import type { BuildSummary } from '../schemas/static.js'
import type { Progress, Summary } from './export/build.js'
import type { ChildJob, ChildReport } from './export/child.js'
import { hasPortableMarkdown, portableConfig } from './export/open.js'
import { DATA_FILTER } from './renderer.js'

const MOST_WARNINGS = 100

/** The exports that the server runs in the background. */
export interface StaticBuilds {
  /** The build begins when those before it have ended. The audit log names `actor`. */
  start(request: ExportRequest, actor?: Actor): Promise<void>
  /** `lastGenerated` is when the last good build ended, whether a server or the command ran it. */
  status(): Promise<BuildReport>
}

declare module 'fastify' {
  interface FastifyInstance {
    staticBuilds: StaticBuilds
  }
}

export default fp(
  async (app) => {
    const { config, events, hooks, log } = app
    const oneAtATime = pLimit(1)
    /** The requests of the builds that have not begun, as JSON. */
    const waiting = new Set<string>()
    let unfinished = 0
    let progress: Progress | undefined
    let failure: string | undefined
    let last: { endedAt?: string; summary: BuildSummary } | undefined
    let child: ChildProcess | undefined
    let isClosing = false

    const readLastEnd = () => unlessMissing(readFile(lastExportFile(config), 'utf8'))
    const withinSite = (text: string) => text.replaceAll(`${config.dir}/`, '')

    function summarise(built: Summary, startedAt: number): BuildSummary {
      const { outputDir, files, written, removed, warnings } = built
      return {
        outputDir: relative(config.dir, outputDir).replaceAll(sep, '/'),
        ...{ files, written, removed },
        durationMs: Math.round(performance.now() - startedAt),
        warnings: warnings.slice(0, MOST_WARNINGS).map(withinSite),
        warningCount: warnings.length,
      }
    }

    /** A process of the lowest priority gets only the time that requests leave over. */
    function runInChild(request: ExportRequest): Promise<Summary> {
      const { url, execArgv } = workerModule('plugins/export/child')
      const started = (child = fork(url, { execArgv }))
      return new Promise((resolve, reject) => {
        started.on('error', reject)
        started.on('close', () => reject(new Error('The build ended before it was done.')))
        started.on('message', (report: ChildReport) => {
          if ('progress' in report) progress = report.progress
          else if ('summary' in report) resolve(report.summary)
          else reject(new Error(report.error))
        })
        if (started.pid) setPriority(started.pid, constants.priority.PRIORITY_LOW)
        started.send({ config: portableConfig(config), request } satisfies ChildJob)
      })
    }

    /** Filters and plugins that are functions exist only in this process. */
    async function runHere(request: ExportRequest): Promise<Summary> {
      const { exportSite } = await import('./export/export-site.js')
      const delegate = (data: object, template: string) =>
        hooks.applyFilters(DATA_FILTER, data, template)
      return exportSite({
        ...{ config, request, isOperator: false },
        extend: async (renderer) => renderer.hooks.addFilter(DATA_FILTER, delegate),
        onProgress: (now) => (progress = now),
      })
    }

    async function build(request: ExportRequest): Promise<Summary> {
      if (isClosing) throw new Error('The server stopped before the build began.')
      const isPortable = !hooks.hasFilter(DATA_FILTER) && hasPortableMarkdown(config)
      return isPortable ? runInChild(request) : runHere(request)
    }

    async function ownStatus(): Promise<BuildReport> {
      const state: Omit<BuildReport, 'lastGenerated'> =
        unfinished > 0
          ? { status: 'generating', progress: progress ?? { step: 'waiting', done: 0, total: 0 } }
          : { status: failure === undefined ? 'ready' : 'failed', message: failure }
      const ended = await readLastEnd()
      // The command may have built since, and then the summary is of an older export.
      const summary = last?.endedAt === ended ? last?.summary : undefined
      return { ...state, lastGenerated: ended || null, summary }
    }

    const shares = new SharedRun(async () => {
      try {
        if (app.siteCluster) await shareBuildReport(app.database, await ownStatus())
      } catch (err) {
        log.error({ err }, 'The other nodes could not be told of a build')
      }
    })

    async function run(request: ExportRequest, actor: Actor): Promise<void> {
      waiting.delete(JSON.stringify(request))
      if (isClosing) return
      const id = newId()
      const report = (type: EventType, details?: JsonObject) =>
        events.report({ type, actor, subject: { id, ...details } })
      await report('build.started')
      const sharing = setInterval(() => void shares.run(), REPORT_EVERY_MS).unref()
      try {
        const startedAt = performance.now()
        const built = await build(request)
        const { outputDir, warnings, ...counts } = built
        for (const warning of warnings) log.warn(warning)
        log.info(counts, `Exported the site to ${outputDir}`)
        failure = undefined
        const summary = summarise(built, startedAt)
        last = { endedAt: await readLastEnd(), summary }
        await report('build.finished', { outputDir: summary.outputDir, files: summary.files })
      } catch (error) {
        failure = withinSite(sentenceFor(error))
        log.error(failure)
        await report('build.failed', { error: failure })
      }
      progress = undefined
      unfinished--
      clearInterval(sharing)
      await shares.run()
    }

    app.addHook('onClose', async () => {
      isClosing = true
      child?.kill()
      await oneAtATime(() => undefined)
    })

    app.decorate('staticBuilds', {
      async start(request, actor = PLUGIN) {
        if (waiting.has(JSON.stringify(request))) return
        waiting.add(JSON.stringify(request))
        unfinished++
        void oneAtATime(run, request, actor)
        await shares.run()
      },

      async status() {
        await shares.pending
        const shared = app.siteCluster && unfinished === 0 && (await readBuildReport(app.database))
        return shared || ownStatus()
      },
    } satisfies StaticBuilds)
  },
  { name: 'static-builds', dependencies: ['config', 'events', 'hooks'], fastify: '5.x' },
)
