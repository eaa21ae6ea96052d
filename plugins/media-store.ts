import { join } from 'node:path'
import fp from 'fastify-plugin'
import { diskFaultOf } from '../lib/disk/faults.js'
import type { Upload } from '../lib/http/upload.js'
import { MediaCatalog } from '../lib/media/catalog.js'
import type { Content } from '../lib/media/content.js'
import { type IndexedEntry, type MediaEntry, toMediaFile } from '../lib/media/entry.js'
import { openMediaDatabase, renewUnlessSound } from '../lib/media/index-database.js'
import { type Added, type Keeping, MediaLibrary } from '../lib/media/library.js'
import type { MediaQuery } from '../lib/media/media-index.js'
import { Originals } from '../lib/media/originals.js'
import { Pairs } from '../lib/media/pairs.js'
import { UnfinishedWork } from '../lib/media/unfinished-work.js'
import { UploadsFolder } from '../lib/media/uploads-folder.js'
import { SharedRun } from '../lib/shared-run.js'
import { isDamage } from '../lib/sqlite/damage.js'
import type { MediaChanges, MediaFile } from '../schemas/media.js'
import type { AccessMode } from './source.js'

/** The uploaded files. A url is like `/images/a.png`: below the uploads folder, and decoded. */
export interface MediaStore {
  find(id: string): MediaFile | undefined
  findByUrl(url: string): MediaFile | undefined
  /** By url, in bounded memory. */
  all(): Iterable<MediaFile>
  /** By file name. */
  list(query: MediaQuery): { files: MediaFile[]; total: number }
  /** `listener` is called in the tick in which any answer about a file changes. */
  onChange(listener: () => void): void

  add(upload: Upload): Promise<Added>
  update(id: string, changes: MediaChanges): Promise<MediaFile>
  /** Removes the file, its sidecar and its resized copies. */
  remove(id: string, keeping?: Keeping): Promise<void>
  /** Brings back the file that was at `path`, from the folder that `remove` kept it in. */
  putBack(path: string, kept: string): Promise<MediaFile>
  /** False if `putBack` would bring nothing that is not at `path` already. */
  needsKeeping(path: string, kept: string): Promise<boolean>

  /** For what serves the files, or makes others from them. */
  readonly originals: {
    /** As the index has it. */
    known(url: string): MediaEntry | undefined
    /** As the store has it this very moment. */
    current(url: string): Promise<MediaEntry | undefined>
    /** The bytes that anyone may have, which never hold a GPS position. */
    served(entry: MediaEntry): Promise<Content>
    /** The bytes as they are stored, which are not for visitors. */
    stored(entry: MediaEntry): Content
    /** `listener` is awaited when the bytes at a path are gone or replaced. */
    onOutdated(listener: (path: string) => Promise<void>): void
  }
}

declare module 'fastify' {
  interface FastifyInstance {
    mediaStore: MediaStore
  }
}

export default fp<AccessMode>(
  async (app, { readOnly = false }) => {
    const { config, problems, hooks, log } = app
    const changeListeners: (() => void)[] = []
    const outdatedListeners: ((path: string) => Promise<void>)[] = []
    const folder = new UploadsFolder(app.blobs)
    const indexFile = readOnly ? undefined : join(app.ownFolder, 'cache', 'media.db')
    const database = await openMediaDatabase(indexFile)
    const catalog: MediaCatalog = new MediaCatalog({
      database,
      folder,
      log,
      onChange: () => changeListeners.forEach((listener) => listener()),
      async onOutdated(path) {
        for (const listener of outdatedListeners) await listener(path)
      },
      onCaughtUp: () => problems.log('media', catalog.problems()),
    })
    const { index } = catalog
    const originals = new Originals(index, folder)
    const maxMegapixels = config.limits.imageMegapixels
    const pairs = new Pairs(catalog, folder, new UnfinishedWork(app.ownFolder, 'uploads', log))
    const library = new MediaLibrary({ catalog, folder, originals, pairs, hooks, maxMegapixels })
    const fileOf = (entry: IndexedEntry | undefined) => entry && toMediaFile(entry)

    app.addHook('onClose', async () => {
      await catalog.close()
      await originals.drain()
      database.close()
    })
    if (!readOnly) {
      await pairs.recover()
      catalog.watch()
    }
    await catalog.scan().catch((error: unknown) => {
      if (diskFaultOf(error) === undefined) throw error
      return catalog.catchUpWithAll()
    })

    const repairs = new SharedRun(async () => {
      if (indexFile === undefined || !(await renewUnlessSound(database, indexFile))) return
      log.warn('The index of the uploads is damaged, and will be rebuilt from the files')
      await catalog.catchUpWithAll()
    })
    app.addHook('onError', async (_request, _reply, error) => {
      if (isDamage(error)) await repairs.run()
    })
    problems.addFinder(() => catalog.problems())

    app.decorate('mediaStore', {
      find: (id) => fileOf(index.byId(id)),
      findByUrl: (url) => fileOf(index.byUrl(url)),
      onChange: (listener) => void changeListeners.push(listener),

      *all() {
        for (const entry of index.all()) yield toMediaFile(entry)
      },

      list(query) {
        const { entries, total } = index.list(query)
        return { files: entries.map(toMediaFile), total }
      },

      add: (upload) => library.add(upload),
      update: (id, changes) => library.update(id, changes),
      remove: (id, keeping) => library.remove(id, keeping),
      putBack: (path, kept) => library.putBack(path, kept),
      needsKeeping: (path, kept) => library.needsKeeping(path, kept),

      originals: {
        known: (url) => index.byUrl(url),
        current: (url) => catalog.current(url),
        served: (entry) => originals.served(entry),
        stored: (entry) => folder.contentOf(entry),
        onOutdated: (listener) => void outdatedListeners.push(listener),
      },
    } satisfies MediaStore)
  },
  {
    name: 'media-store',
    dependencies: ['config', 'own-folder', 'blobs', 'hooks', 'problems'],
    fastify: '5.x',
  },
)
