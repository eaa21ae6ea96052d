import { isDeepStrictEqual } from 'node:util'
import type { BlobWatcher } from '../blobs/blobs.js'
import type { Log } from '../log.js'
import { SharedRun } from '../shared-run.js'
import { DENIED, isDenied, type Shelf, type Survey, survey, THEMES } from './shelves.js'
import { readTemplates } from './theme-files.js'
import { type ActiveTheme, DEFAULT_THEME, LAYOUT } from './theme.js'

const RETRY_MS = 1000

export interface CatalogOptions {
  shelves: Shelf[]
  /** The name that the settings ask for. */
  chosenName: () => string | undefined
  log: Log
  /** Called after each scan, in the tick in which its result shows. */
  onScan: (hasNewActive: boolean) => void
}

/** The site's themes and the templates of the active one, in memory and kept current. */
export class ThemeCatalog {
  found: Survey = { themes: new Map(), faults: [] }
  /** Undefined only if the bundled theme is damaged, and there is no other. */
  active: ActiveTheme | undefined
  #watchers: BlobWatcher[] = []
  #scannedFor: string | undefined
  readonly #scans = new SharedRun(() => this.#scan())
  #retry: NodeJS.Timeout | undefined

  constructor(private readonly options: CatalogOptions) {}

  watch(): void {
    const { shelves, log } = this.options
    const onBlind = (err: unknown) =>
      log.warn({ err }, 'Cannot watch the themes, so edits will show late')
    const onBatch = () => this.catchUp()
    this.#watchers = shelves.map(({ store }) => store.watch(THEMES, onBatch, onBlind))
  }

  /** Undefined if nothing is pending. It never rejects: the themes last seen then stay in use. */
  catchUp(): Promise<void> | undefined {
    const isOutdated =
      this.#watchers.some((watcher) => watcher.hasChanges) ||
      this.#scannedFor !== this.options.chosenName()
    const scan = isOutdated ? this.rescan() : this.#scans.pending
    return scan?.catch(() => undefined)
  }

  /** Resolves after a scan that began no sooner than this call. Those who wait share one. */
  rescan(): Promise<void> {
    return this.#scans.run()
  }

  async close(): Promise<void> {
    for (const watcher of this.#watchers.splice(0)) watcher.close()
    await this.catchUp()
    clearTimeout(this.#retry)
  }

  async #scan(): Promise<void> {
    const { shelves, chosenName, log, onScan } = this.options
    clearTimeout(this.#retry)
    try {
      this.#scannedFor = chosenName()
      for (const watcher of this.#watchers) watcher.take()
      const found = await survey(shelves)
      const active = await loadActive(found, this.#scannedFor)
      const hasNewActive = !isDeepStrictEqual(active, this.active)
      this.found = found
      if (hasNewActive) this.active = active
      onScan(hasNewActive)
    } catch (err) {
      log.error({ err }, 'Could not read the themes')
      if (this.#watchers.length > 0) {
        this.#retry = setTimeout(() => void this.rescan().catch(() => undefined), RETRY_MS).unref()
      }
      throw err
    }
  }
}

/** The chosen theme, else the default, else the first by name. Notes those that cannot be read. */
async function loadActive({ themes, faults }: Survey, chosen = DEFAULT_THEME) {
  for (const name of new Set([chosen, DEFAULT_THEME, ...themes.keys()])) {
    const found = themes.get(name)
    if (!found?.isUsable) continue
    const { theme, folder, location } = found
    try {
      const templates = await readTemplates(folder)
      if (templates.has(LAYOUT)) return { ...theme, templates, location }
    } catch (error) {
      if (!isDenied(error)) throw error
      found.isUsable = false
      faults.push({ name, problem: { file: location, message: DENIED } })
    }
  }
  return undefined
}
