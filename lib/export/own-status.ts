import { readFile } from 'node:fs/promises'
import { relative, sep } from 'node:path'
import type { BuildSummary } from '../../schemas/static.js'
import type { Config } from '../config/index.js'
import { unlessMissing } from '../disk/missing.js'
import { sentenceFor } from '../errors.js'
import { lastExportFile } from './options.js'
import type { Progress, Summary } from './report.js'
import type { BuildReport } from './shared-status.js'

const MOST_WARNINGS = 100
const WAITING: Progress = { step: 'waiting', done: 0, total: 0 }

/** How the builds of one server stand. It gives paths relative to the site. */
export class OwnStatus {
  progress = WAITING
  #unfinished = 0
  #failure: string | undefined
  #last: { endedAt?: string; summary: BuildSummary } | undefined

  constructor(private readonly config: Config) {}

  get isBuilding(): boolean {
    return this.#unfinished > 0
  }

  noteQueued(): void {
    this.#unfinished++
  }

  async noteSuccess(built: Summary, durationMs: number): Promise<BuildSummary> {
    const { outputDir, files, written, removed, warnings } = built
    const summary = {
      outputDir: relative(this.config.dir, outputDir).replaceAll(sep, '/'),
      ...{ files, written, removed, durationMs },
      warnings: warnings.slice(0, MOST_WARNINGS).map((warning) => this.#withinSite(warning)),
      warningCount: warnings.length,
    }
    this.#last = { endedAt: await this.#readLastEnd(), summary }
    this.#failure = undefined
    return summary
  }

  noteFailure(error: unknown): string {
    return (this.#failure = this.#withinSite(sentenceFor(error)))
  }

  noteEnded(): void {
    this.progress = WAITING
    this.#unfinished--
  }

  async report(): Promise<BuildReport> {
    const state: Omit<BuildReport, 'lastGenerated'> = this.isBuilding
      ? { status: 'generating', progress: this.progress }
      : { status: this.#failure === undefined ? 'ready' : 'failed', message: this.#failure }
    const ended = await this.#readLastEnd()
    // The command may have built since, and then the summary is of an older export.
    const summary = this.#last?.endedAt === ended ? this.#last?.summary : undefined
    return { ...state, lastGenerated: ended || null, summary }
  }

  #readLastEnd(): Promise<string | undefined> {
    return unlessMissing(readFile(lastExportFile(this.config), 'utf8'))
  }

  #withinSite(text: string): string {
    return text.replaceAll(this.config.dir + sep, '')
  }
}
