import type { MediaCatalog } from './catalog.js'
import type { IndexedEntry } from './entry.js'
import { FileNotFoundError } from './errors.js'
import { SIDECAR_SUFFIX } from './names.js'
import type { UnfinishedWork } from './unfinished-work.js'
import type { UploadsFolder } from './uploads-folder.js'

/**
 * Makes a file and its sidecar come and go together. The sidecar comes first and goes last, since
 * alone it is not listed. One that a failure or a crash leaves alone is removed, and no other is.
 */
export class Pairs {
  constructor(
    private readonly catalog: MediaCatalog,
    private readonly folder: UploadsFolder,
    /** Each note is the path of a file. */
    private readonly unfinished: UnfinishedWork<string>,
  ) {}

  /** `write` stores the sidecar and then the file. Neither stays unless they are also indexed. */
  async create(path: string, write: () => Promise<void>): Promise<IndexedEntry> {
    const progress = { isWritten: false }
    try {
      const entry = await this.catalog.change(path, async () => {
        await this.#change(path, write)
        progress.isWritten = true
      })
      if (!entry) throw new FileNotFoundError()
      return entry
    } catch (error) {
      if (progress.isWritten) await this.catalog.change(path, () => this.remove(path))
      throw error
    }
  }

  /** Call this within a change of the catalog. */
  remove(path: string): Promise<void> {
    return this.#change(path, () => this.folder.remove(path))
  }

  /** Clears up after a crash. Nothing may be changing the uploads yet. */
  async recover(): Promise<void> {
    await this.folder.recover()
    await this.unfinished.finishAll((path) => this.#dropLoneSidecar(path))
  }

  #change(path: string, work: () => Promise<void>): Promise<void> {
    return this.unfinished.during(path, () => work().finally(() => this.#dropLoneSidecar(path)))
  }

  async #dropLoneSidecar(path: string): Promise<void> {
    const { folder } = this
    const isLone = !(await folder.has(path)) && (await folder.has(path + SIDECAR_SUFFIX))
    if (isLone) await folder.remove(path + SIDECAR_SUFFIX)
  }
}
