import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import type { FastifyInstance } from 'fastify'
import pLimit from 'p-limit'
import { digestOf } from '../../lib/digest.js'
import { isForCaller } from '../../lib/errors.js'
import { type Ledger, type Made, readLedger, writeLedger } from '../../lib/export/ledger.js'
import type { ExportOptions } from '../../lib/export/options.js'
import { OutputFolder } from '../../lib/export/output-folder.js'
import { FileClaims, planExport, type PlannedPage } from '../../lib/export/plan.js'
import type { Progress, Summary } from '../../lib/export/report.js'
import { Stage, stampOf, type Written } from '../../lib/export/stage.js'
import { timeSlices } from '../../lib/time-slices.js'
import type { TouchTest } from '../../lib/website/reads.js'
import { DATA_FILTER } from '../renderer.js'
import { type PlannedCopy, planResizedImages, planThemeAssets, planUploads } from './copies.js'
import { exportCacheOf, hasPortableMarkdown, portableConfig } from './open.js'
import { type MadeFile, originOf, PageMaker } from './page-maker.js'
import { makeOnAllCores } from './threads.js'

/** One build: whatever the last one made and is still right stays, and the rest is made anew. */
export class Build {
  readonly #maker: PageMaker
  readonly #stage: Stage
  readonly #ledgerFile: string
  readonly #last: Ledger
  readonly #files = new Map<string, Made>()
  readonly #staged: string[] = []
  readonly #warnings: string[] = []

  constructor(
    private readonly app: FastifyInstance,
    private readonly options: ExportOptions,
    private readonly onProgress: (progress: Progress) => void,
  ) {
    this.#maker = new PageMaker(app, options)
    this.#stage = new Stage(options.outputDir)
    this.#ledgerFile = join(exportCacheOf(app.config), `${digestOf(options.outputDir)}.json`)
    this.#last = readLedger(this.#ledgerFile)
  }

  async run(): Promise<Summary> {
    const { app, options } = this
    const output = new OutputFolder(options.outputDir)
    try {
      const claims = new FileClaims(output.ignoresCase)
      const { pages, texts, warnings } = planExport(this.#maker.scene, claims)
      const rendered = await this.#render(pages)
      for (const [file, text] of texts) this.#recordPlain(file, '', this.#stage.write(file, text))

      const shown = new Set([...this.#files.values()].flatMap(({ copies }) => copies))
      const assets = await planThemeAssets(app, options.basePath)
      const copies = [...assets, ...planUploads(app), ...planResizedImages(app, shown)]
      await this.#copy(copies.filter(({ file }) => claims.take(file)))

      // First, so that a full disk stops the build here. It vouches only for files with its stamps.
      writeLedger(this.#ledgerFile, {
        setting: this.#maker.setting,
        mark: app.documents.index.changes.mark(),
        files: this.#files,
      })
      const removed = output.publish([...this.#files.keys()], this.#staged)
      const counts = { files: this.#files.size, rendered, written: this.#staged.length, removed }
      return { outputDir: options.outputDir, ...counts, warnings: [...warnings, ...this.#warnings] }
    } finally {
      output.close()
    }
  }

  async #render(pages: PlannedPage[]): Promise<number> {
    const { app, options } = this
    const hasFilter = app.hooks.hasFilter(DATA_FILTER)
    const isSameSetting = !hasFilter && this.#last.setting === this.#maker.setting
    const isTouched = this.#touchTest()
    const isRight = ({ reads, expiresAt = Infinity }: Made) =>
      isSameSetting && Date.now() < expiresAt && this.#maker.reads.areStillTrue(reads, isTouched)

    const stale: PlannedPage[] = []
    const pause = timeSlices()
    for (const page of pages) {
      if (!this.#keep(page.file, originOf(page), isRight)) stale.push(page)
      await pause()
    }

    // Functions cannot be sent to another thread, and each would read a cluster's images anew.
    const isPortable = !hasFilter && !app.siteCluster && hasPortableMarkdown(app.config)
    const job = isPortable ? { config: portableConfig(app.config), options } : undefined
    let done = 0
    await makeOnAllCores(this.#maker, stale, job, (files) => {
      for (const file of files) this.#record(file)
      this.onProgress({ step: 'rendering', done: (done += files.length), total: stale.length })
    })
    return stale.length
  }

  /** Undefined unless the index can tell all that has changed since the last build. */
  #touchTest(): TouchTest | undefined {
    const { atStart, index } = this.app.documents
    const isWholeStory =
      atStart?.markBefore === this.#last.mark && atStart.markAfter === index.changes.mark()
    const touched = isWholeStory ? atStart.touched : 'everything'
    return touched === 'everything' ? undefined : (topic) => touched.has(topic)
  }

  async #copy(copies: PlannedCopy[]): Promise<void> {
    const stale = copies.filter(({ file, origin }) => !this.#keep(file, origin))
    const limit = pLimit(availableParallelism())
    let done = 0
    const copyOne = async (copy: PlannedCopy) => {
      const { file, origin } = copy
      // An image that the live site could not resize either is no reason to hold back the rest.
      const content = await copy.open().catch((error: unknown) => {
        if (!isForCaller(error)) throw error
        this.#warnings.push(`/${file} was left out. ${error.message}`)
      })
      if (content) this.#recordPlain(file, origin, await this.#stage.copy(file, content))
      this.onProgress({ step: 'copying', done: ++done, total: stale.length })
    }
    const results = await Promise.allSettled(stale.map((copy) => limit(copyOne, copy)))
    for (const result of results) if (result.status === 'rejected') throw result.reason
  }

  /** Keeps the last build's file if it is of the same thing, is still right, and is untouched. */
  #keep(file: string, origin: string, isRight?: (made: Made) => boolean): boolean {
    const made = this.#last.files.get(file)
    if (made?.origin !== origin || isRight?.(made) === false) return false
    if (made.stamp !== stampOf(`${this.options.outputDir}/${file}`)) return false
    this.#files.set(file, made)
    return true
  }

  /** For a file that reads no content and shows no image. */
  #recordPlain(file: string, origin: string, written: Written): void {
    this.#record({ file, origin, reads: [], copies: [], ...written })
  }

  #record({ file, isStaged, ...made }: MadeFile): void {
    this.#files.set(file, made)
    if (isStaged) this.#staged.push(file)
  }
}
