import { setImmediate } from 'node:timers/promises'
import pLimit from 'p-limit'
import { isLight } from './cost.js'
import type { Pipeline } from './pipeline.js'
import { isNamedByModule } from './site-plugins.js'
import { type Job, type MarkdownOptions, type Outcome, refusal } from './types.js'
import { createWorkerPool } from './worker-pool.js'

/** Inline jobs let the event loop turn whenever they have used this much of it. */
const TIME_SLICE_MS = 10
/** The longest that a body may be expected to block a site whose plugins cannot leave the server. */
const REHEARSAL_LIMIT_MS = 2000

export interface Scheduler {
  run(job: Job): Promise<Outcome>
  close(): Promise<void>
}

/** Decides where a body is converted: light ones here, all others in a worker. */
export function createScheduler(options: MarkdownOptions): Scheduler {
  const { trustHtml, maxNesting, plugins, baseDir = process.cwd(), timeoutMs = 30_000 } = options
  const settings = { trustHtml, maxNesting, plugins, baseDir }
  const portablePlugins = plugins.filter(isNamedByModule)
  const workers = createWorkerPool({ ...settings, plugins: portablePlugins }, timeoutMs)
  const oneAtATime = pLimit(1)
  let loading: Promise<Pipeline> | undefined
  let spentMs = 0

  function loadPipeline(): Promise<Pipeline> {
    loading ??= import('./pipeline.js').then(({ createPipeline }) => createPipeline(settings))
    return loading
  }

  function runInline(job: Job): Promise<Outcome> {
    return oneAtATime(async () => {
      const pipeline = await loadPipeline()
      if (spentMs > TIME_SLICE_MS) {
        spentMs = 0
        await setImmediate()
      }
      const start = performance.now()
      const outcome = await pipeline.convert(job)
      spentMs += performance.now() - start
      return outcome
    })
  }

  /** A worker shows, without the plugins that it cannot load, that the body is bearable here. */
  async function rehearseThenRunInline(job: Job): Promise<Outcome> {
    const rehearsal = await workers.run(job, 'stock')
    if (rehearsal.rendered === undefined) return rehearsal
    if (rehearsal.elapsedMs <= REHEARSAL_LIMIT_MS) return runInline(job)
    return refusal(
      'The body is too slow to render with plugins given as functions: ' +
        'name each by its module in markdown.plugins.',
    )
  }

  return {
    async run(job) {
      // The native parser bears more, so a body too heavy for it needs no parser loaded here.
      if (isLight(job.markdown, 'native')) {
        const parser = (await loadPipeline()).parserFor(job.markdown)
        if (parser === 'native' || isLight(job.markdown, parser)) return runInline(job)
      }
      return portablePlugins.length === plugins.length
        ? workers.run(job)
        : rehearseThenRunInline(job)
    },
    close: () => workers.close(),
  }
}
