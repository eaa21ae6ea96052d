import type { FastifyInstance } from 'fastify'
import type { Config } from '../../lib/config/index.js'
import type { ExportOptions } from '../../lib/export/options.js'
import type { PlannedPage } from '../../lib/export/plan.js'
import { openForExport } from './open.js'
import { type MadeFile, PageMaker } from './page-maker.js'

export interface Batch {
  config: Config
  options: ExportOptions
  /** What the build's own `PageMaker` has. */
  setting: string
  pages: PlannedPage[]
}

// This module is the whole of a thread that serves one build, so its state is that build's.
let opening: Promise<{ app: FastifyInstance; maker: PageMaker }> | undefined

async function open({ config, options }: Batch) {
  const app = await openForExport(config, { isIndexReady: true })
  return { app, maker: new PageMaker(app, options) }
}

/** Undefined if the theme or the settings have changed since the build began. */
export default async function makePages(batch: Batch): Promise<MadeFile[] | undefined> {
  const { maker } = await (opening ??= open(batch))
  return maker.setting === batch.setting ? maker.make(batch.pages) : undefined
}

export async function close(): Promise<void> {
  await opening?.then(
    ({ app }) => app.close(),
    () => undefined,
  )
}
