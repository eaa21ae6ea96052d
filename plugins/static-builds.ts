import fp from 'fastify-plugin'
import pLimit from 'p-limit'
import { newId } from '../lib/accounts/secrets.js'
import { PLUGIN } from '../lib/events/actors.js'
import type { ExportRequest } from '../lib/export/options.js'
import { OwnStatus } from '../lib/export/own-status.js'
import {
  type BuildReport,
  readBuildReport,
  REPORT_EVERY_MS,
  shareBuildReport,
} from '../lib/export/shared-status.js'
import { SharedRun } from '../lib/shared-run.js'
import type { Actor, EventType } from '../schemas/event.js'
import type { JsonObject } from '../schemas/json.js'
import { buildInBackground } from './export/background.js'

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
    const { config, events, log } = app
    const oneAtATime = pLimit(1)
    /** The requests of the builds that have not begun, as JSON. */
    const waiting = new Set<string>()
    const own = new OwnStatus(config)
    const closing = new AbortController()

    const shares = new SharedRun(async () => {
      try {
        if (app.siteCluster) await shareBuildReport(app.database, await own.report())
      } catch (err) {
        log.error({ err }, 'The other nodes could not be told of a build')
      }
    })

    async function run(request: ExportRequest, actor: Actor): Promise<void> {
      waiting.delete(JSON.stringify(request))
      if (closing.signal.aborted) return
      const id = newId()
      const announce = (type: EventType, details?: JsonObject) =>
        events.report({ type, actor, subject: { id, ...details } })
      await announce('build.started')
      const sharing = setInterval(() => void shares.run(), REPORT_EVERY_MS).unref()
      try {
        const startedAt = performance.now()
        const built = await buildInBackground(app, {
          request,
          signal: closing.signal,
          onProgress: (progress) => (own.progress = progress),
        })
        const { outputDir, warnings, ...counts } = built
        for (const warning of warnings) log.warn(warning)
        log.info(counts, `Exported the site to ${outputDir}`)
        const summary = await own.noteSuccess(built, Math.round(performance.now() - startedAt))
        await announce('build.finished', { outputDir: summary.outputDir, files: summary.files })
      } catch (error) {
        const failure = own.noteFailure(error)
        log.error(failure)
        await announce('build.failed', { error: failure })
      }
      own.noteEnded()
      clearInterval(sharing)
      await shares.run()
    }

    app.addHook('onClose', async () => {
      closing.abort()
      await oneAtATime(() => undefined)
    })

    app.decorate('staticBuilds', {
      async start(request, actor = PLUGIN) {
        if (waiting.has(JSON.stringify(request))) return
        waiting.add(JSON.stringify(request))
        own.noteQueued()
        void oneAtATime(run, request, actor)
        await shares.run()
      },

      async status() {
        await shares.pending
        const shared = app.siteCluster && !own.isBuilding && (await readBuildReport(app.database))
        return shared || own.report()
      },
    } satisfies StaticBuilds)
  },
  { name: 'static-builds', dependencies: ['config', 'events', 'hooks'], fastify: '5.x' },
)
