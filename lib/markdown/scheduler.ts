import { setImmediate } from 'node:timers/promises'
import pLimit from 'p-limit'
import { isLightMarkdown } from './cost.js'
import type { DirectRenderer } from './direct.js'
import type { Pipeline } from './pipeline.js'
import { portablePluginsOf } from './site-plugins.js'
import { type Job, type MarkdownOptions, type Outcome, refusal } from './types.js'
import { createWorkerPool } from './worker-pool.js'

/** Inline jobs let the event loop turn whenever they have used this much of it. */
const TIME_SLICE_MS = 10
/** How long one body may block a site whose plugins cannot be sent to a worker. */
const REHEARSAL_LIMIT_MS = 2000

export interface Scheduler {
  run(job: Job): Promise<Outcome>
  close(): Promise<void>
}

/** Decides where a body is converted: light ones here, all others in a worker. */
export function createScheduler(options: MarkdownOptions): Scheduler {
  const { trustHtml, maxNesting, plugins, baseDir = process.cwd(), timeoutMs = 30_000 } = options
  const settings = { trustHtml, maxNesting, plugins, baseDir }
  const portablePlugins = portablePluginsOf(plugins)
  const workers = createWorkerPool({ ...settings, plugins: portablePlugins }, timeoutMs)
  const oneAtATime = pLimit(1)
  let loadingDirect: Promise<DirectRenderer | undefined> | undefined
  let loadingPipeline: Promise<Pipeline> | undefined
  let spentMs = 0

  const directRenderer = () =>
    (loadingDirect ??= import('./direct.js').then((module) =>
      module.loadDirectRenderer(maxNesting),
    ))
  const pipeline = () =>
    (loadingPipeline ??= import('./pipeline.js').then((module) => module.createPipeline(settings)))

  function inline<Tool, Result>(
    loading: Promise<Tool>,
    work: (tool: Tool) => Result | Promise<Result>,
  ): Promise<Result> {
    return loading.then((tool) =>
      oneAtATime(async () => {
        if (spentMs > TIME_SLICE_MS) {
          spentMs = 0
          await setImmediate()
        }
        const start = performance.now()
        const result = await work(tool)
        spentMs += performance.now() - start
        return result
      }),
    )
  }

  /** A worker shows, without the plugins that it cannot load, that the body is bearable here. */
  async function rehearseThenRunInline(job: Job): Promise<Outcome> {
    const rehearsal = await workers.run({ ...job, parser: 'stock' })
    if (rehearsal.rendered === undefined) return rehearsal
    if (rehearsal.elapsedMs <= REHEARSAL_LIMIT_MS)
      return inline(pipeline(), (here) => here.convert(job))
    return refusal(
      'The body is too slow to render with plugins given as functions: ' +
        'name each by its module in markdown.plugins.',
    )
  }

  return {
    async run(job) {
      if (!job.inspect && plugins.length === 0) {
        const rendered = await inline(directRenderer(), (render) => render?.(job.markdown))
        if (rendered) return { rendered, remarks: [] }
      }
      // Loading the pipeline takes a while, and a long body would never use it here.
      const mayBeLight = isLightMarkdown(job.markdown, 'native')
      const outcome = mayBeLight && (await inline(pipeline(), (here) => here.convertIfLight(job)))
      if (outcome) return outcome
      return portablePlugins.length === plugins.length
        ? workers.run(job)
        : rehearseThenRunInline(job)
    },
    close: () => workers.close(),
  }
}
