import pLimit from 'p-limit'
import type { Blobs } from '../blobs/blobs.js'
import type { Source } from '../source/source.js'
import type { ThemeCatalog } from './catalog.js'
import { ActiveThemeError, ReadOnlyThemeError, ThemeNotFoundError } from './errors.js'
import type { ThemePackage } from './package.js'
import { type Shelf, THEMES } from './shelves.js'
import { freeNameFor, textIn, type Theme, themeOf } from './theme.js'

const READ_ONLY_KINDS = {
  site: "a theme in the site's own themes folder",
  bundled: 'a bundled theme',
}

export interface InstallerOptions {
  catalog: ThemeCatalog
  shelves: Shelf[]
  blobs: Blobs
  source: Source
}

/** Changes the installed themes, one change at a time. Each shows by the time it resolves. */
export class ThemeInstaller {
  readonly #turns = pLimit(1)

  constructor(private readonly options: InstallerOptions) {}

  install(themePackage: ThemePackage): Promise<Theme> {
    return this.#lock(async () => {
      const taken = await Promise.all(
        this.options.shelves.map(({ store }) => store.namesIn(THEMES)),
      )
      const name = freeNameFor(textIn(themePackage.info, 'title') ?? '', taken.flat())
      return this.#store(name, themePackage)
    })
  }

  update(name: string, themePackage: ThemePackage): Promise<Theme> {
    return this.#lock(async () => {
      await this.options.catalog.rescan()
      this.assertChangeable(name, 'update')
      return this.#store(name, themePackage)
    })
  }

  remove(name: string): Promise<void> {
    const { catalog, blobs, source } = this.options
    // Under the site's write lock, so that nobody can switch to the theme as it goes.
    return this.#lock(() =>
      source.exclusively(async () => {
        await catalog.rescan()
        this.assertChangeable(name, 'delete')
        await blobs.removeFolder(`${THEMES}/${name}`)
        await catalog.rescan()
      }),
    )
  }

  /** A name that passes is one that a scan found, so it is safe in a path. */
  assertChangeable(name: string, action: 'delete' | 'update'): void {
    const { active, found } = this.options.catalog
    if (name === active?.name) throw new ActiveThemeError(action)
    const origin = found.themes.get(name)?.origin
    if (!origin) throw new ThemeNotFoundError()
    if (origin !== 'installed') throw new ReadOnlyThemeError(action, READ_ONLY_KINDS[origin])
  }

  /** Resolves once the changes that were asked for are done. */
  drain(): Promise<void> {
    return this.#turns(() => undefined)
  }

  #lock<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.#turns(() => this.options.blobs.exclusively(THEMES, work))
  }

  async #store(name: string, { info, files }: ThemePackage): Promise<Theme> {
    await this.options.blobs.replaceFolder(`${THEMES}/${name}`, files)
    await this.options.catalog.rescan()
    return themeOf(name, info)
  }
}
