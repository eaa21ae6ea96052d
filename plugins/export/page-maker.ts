import type { FastifyInstance } from 'fastify'
import { toAddress, UPLOADS } from '../../lib/addresses.js'
import { digestOf } from '../../lib/digest.js'
import { messageOf } from '../../lib/errors.js'
import type { Made } from '../../lib/export/ledger.js'
import type { ExportOptions } from '../../lib/export/options.js'
import { NOWHERE, type PlannedPage } from '../../lib/export/plan.js'
import { Stage, type Written } from '../../lib/export/stage.js'
import { withWholeLists } from '../../lib/export/whole-lists.js'
import { VERSION } from '../../lib/package.js'
import { TemplateError } from '../../lib/template/index.js'
import { timeSlices } from '../../lib/time-slices.js'
import { Reads } from '../../lib/website/reads.js'
import type { Scene } from '../../lib/website/visit.js'
import { DATA_FILTER } from '../renderer.js'

export type MadeFile = Made & Written & { file: string }

const COPY_URL = new RegExp(
  `${UPLOADS}/resized/[^\\s"<>?#,]+?\\.(?:webp|avif|jpe?g|png)(?![\\w.%/-])`,
  'g',
)

export const originOf = ({ address, page = 1 }: PlannedPage): string => `${page} ${address}`

/** Renders pages into the stage, by the function that the live site uses. One for each thread. */
export class PageMaker {
  readonly scene: Scene
  readonly reads: Reads
  /** Stands for all that every page depends on. */
  readonly setting: string
  readonly #stage: Stage

  constructor(
    private readonly app: FastifyInstance,
    { outputDir, baseUrl, basePath, cleanUrls }: ExportOptions,
  ) {
    this.scene = app.website.sceneFor({ address: '/', baseUrl, basePath, exporting: { cleanUrls } })
    this.scene.content = withWholeLists(this.scene.content)
    this.reads = new Reads(this.scene.content, !app.hooks.hasFilter(DATA_FILTER))
    this.#stage = new Stage(outputDir)

    const { visit, settings, theme } = this.scene
    const { markdown, limits, images } = app.config
    const site = [visit, settings, app.settings.forReading(), app.menu.items()]
    const look = [theme.name, theme.info, [...theme.templates].sort()]
    this.setting = digestOf(JSON.stringify([VERSION, markdown, limits, images, site, look]))
  }

  async make(pages: PlannedPage[]): Promise<MadeFile[]> {
    const made: MadeFile[] = []
    const pause = timeSlices()
    for (const page of pages) {
      made.push(await this.#makePage(page))
      await pause()
    }
    return made
  }

  async #makePage(planned: PlannedPage): Promise<MadeFile> {
    const { file, address, page } = planned
    const noted = new Map<string, string>()
    const visit = { ...this.scene.visit, address, page }
    const answer = await this.app.website
      .answer({ ...this.scene, visit, content: this.reads.noting(noted) })
      .catch((cause: unknown) => this.#blame(planned, cause))
    const text = answer.body.toString()
    const copies = new Set(text.includes('/resized/') ? text.match(COPY_URL) : [])
    return {
      file,
      origin: originOf(planned),
      reads: [...noted],
      copies: [...copies].map(toAddress),
      // Nothing tells us when a site's own Markdown plugin has been changed.
      expiresAt: this.app.config.markdown.plugins.length > 0 ? 0 : answer.expiresAt,
      ...this.#stage.write(file, text),
    }
  }

  #blame({ address, page }: PlannedPage, cause: unknown): never {
    const name = address === NOWHERE ? 'The 404 page' : address + (page ? ` (page ${page})` : '')
    const folder = cause instanceof TemplateError ? `${this.scene.theme.location}/` : ''
    throw new Error(`${name} cannot be exported: ${folder}${messageOf(cause)}`, { cause })
  }
}
