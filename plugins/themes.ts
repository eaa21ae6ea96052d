import type { Readable } from 'node:stream'
import fp from 'fastify-plugin'
import type { BlobEntry, ByteRange } from '../lib/blobs/blobs.js'
import { withAnswer } from '../lib/errors.js'
import type { Encoding } from '../lib/http/compression.js'
import { textSetting } from '../lib/site/settings.js'
import { ThemeCatalog } from '../lib/themes/catalog.js'
import { ThemeNotFoundError, UnknownThemeSettingError } from '../lib/themes/errors.js'
import { ThemeInstaller } from '../lib/themes/installer.js'
import type { ThemePackage } from '../lib/themes/package.js'
import { findFolderProblems, findTemplateProblems } from '../lib/themes/problems.js'
import { ServedFiles } from '../lib/themes/served-files.js'
import { shelvesOf, THEMES } from '../lib/themes/shelves.js'
import { describePublicFile, listPublicFiles } from '../lib/themes/theme-files.js'
import type { ActiveTheme, Theme } from '../lib/themes/theme.js'
import type { Actor } from '../schemas/event.js'
import type { Json } from '../schemas/json.js'
import type { AccessMode } from './source.js'

/** What these return is shared: copy it before handing it to code that may change it. */
export interface Themes {
  /** In the order of their names. */
  list(): Theme[]
  find(name: string): Theme | undefined
  /** The same object until the theme's templates or theme.json change, or another is chosen. */
  active(): ActiveTheme
  /** `listener` is called in the tick in which `active` starts to give another object. */
  onChange(listener: () => void): void
  /** False while requests wait for a change to be taken in. */
  readonly isCurrent: boolean
  /** Looks at the folders now, whether or not a change was reported. */
  refresh(): Promise<void>
  switchTo(name: string, actor?: Actor): Promise<Theme>

  /** Whether the theme is in `content/themes`, and so may be updated and deleted. */
  isInstalled(name: string): boolean
  /** Throws what `update` or `remove` would. */
  assertChangeable(name: string, action: 'delete' | 'update'): void
  install(themePackage: ThemePackage): Promise<Theme>
  update(name: string, themePackage: ThemePackage): Promise<Theme>
  remove(name: string): Promise<void>

  /** The files that anyone may fetch: the assets and the screenshot, by their path in the theme. */
  publicFiles(name: string): AsyncIterable<BlobEntry>
  describePublicFile(name: string, path: string): Promise<BlobEntry | undefined>
  readPublicFile(name: string, path: string, range?: ByteRange): Promise<Readable | undefined>
  /** A described file as a visitor gets it. Undefined if that is as it is stored. */
  rewritePublicFile(name: string, file: BlobEntry, encoding?: Encoding): Promise<Buffer | undefined>
}

declare module 'fastify' {
  interface FastifyInstance {
    themes: Themes
  }
}

export default fp<AccessMode>(
  async (app, { readOnly = false }) => {
    const { blobs, source, settings, problems, log } = app
    const listeners: (() => void)[] = []
    const shelves = shelvesOf(app.config.dir, blobs)
    const chosenName = () => textSetting(settings.get(), 'activeTheme')
    const catalog = new ThemeCatalog({ shelves, chosenName, log, onScan })
    const installer = new ThemeInstaller({ catalog, shelves, blobs, source })
    const served = new ServedFiles(app.config.basePath)
    const found = (name: string) => catalog.found.themes.get(name)

    function onScan(hasNewActive: boolean): void {
      if (hasNewActive) for (const listener of listeners) listener()
      problems.log('themes', findFolderProblems(catalog, chosenName()))
    }

    /** Looks again first, since the theme may have been copied in this very moment. */
    async function usableTheme(name: Json, NotFound: new () => Error): Promise<Theme> {
      await catalog.rescan()
      const theme = typeof name === 'string' ? found(name) : undefined
      if (theme?.isUsable) return theme.theme
      const problem = catalog.found.faults.find((fault) => fault.name === name)?.problem
      if (!problem) throw new NotFound()
      throw withAnswer(new NotFound(), {
        fields: { message: `${problem.file}: ${problem.message}` },
      })
    }

    app.addHook('onClose', async () => {
      await installer.drain()
      await catalog.close()
    })
    if (!readOnly) {
      await blobs.recover(THEMES)
      catalog.watch()
      app.addHook('onRequest', (_request, _reply, done) => {
        const pending = catalog.catchUp()
        if (pending) void pending.then(() => done())
        else done()
      })
    }
    await catalog.rescan()

    // The settings follow the source before we do, so a save resolves with its theme in use.
    source.follow(async () => catalog.catchUp())
    settings.addRule(async ({ activeTheme }) => {
      if (activeTheme !== undefined) await usableTheme(activeTheme, UnknownThemeSettingError)
    })
    problems.addFinder(async () => [
      ...findFolderProblems(catalog, chosenName()),
      ...(await findTemplateProblems(catalog)),
    ])

    const themes: Themes = {
      get isCurrent() {
        return catalog.catchUp() === undefined
      },
      list: () => [...catalog.found.themes.values()].map(({ theme }) => theme),
      find: (name) => found(name)?.theme,
      onChange: (listener) => void listeners.push(listener),
      refresh: () => catalog.rescan(),

      active() {
        if (catalog.active) return catalog.active
        throw new Error('There is no usable theme, not even the bundled one: reinstall Aerie.')
      },

      async switchTo(name, actor) {
        const theme = await usableTheme(name, ThemeNotFoundError)
        await settings.update({ activeTheme: name }, actor).catch((error: unknown) => {
          // The theme was deleted while we waited for the write lock.
          throw error instanceof UnknownThemeSettingError ? new ThemeNotFoundError() : error
        })
        return theme
      },

      isInstalled: (name) => found(name)?.origin === 'installed',
      assertChangeable: (name, action) => installer.assertChangeable(name, action),
      install: (themePackage) => installer.install(themePackage),
      update: (name, themePackage) => installer.update(name, themePackage),
      remove: (name) => installer.remove(name),

      async *publicFiles(name) {
        const theme = found(name)
        if (theme) yield* listPublicFiles(theme)
      },

      async describePublicFile(name, path) {
        const theme = found(name)
        return theme && describePublicFile(theme, path)
      },

      async readPublicFile(name, path, range) {
        const entry = await themes.describePublicFile(name, path)
        return entry && found(name)?.folder.read(path, range)
      },

      async rewritePublicFile(name, file, encoding) {
        const theme = found(name)
        return theme && served.bytesOf(theme, file, encoding)
      },
    }
    app.decorate('themes', themes)
  },
  {
    name: 'themes',
    dependencies: ['config', 'source', 'blobs', 'settings', 'problems'],
    fastify: '5.x',
  },
)
