import { readFile, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { makeFolder } from '../disk/folders.js'

/**
 * What a file held when it could last be read, for a start that finds it damaged.
 * It is part of the cache, so one that cannot be read or written is done without.
 */
export class LastGoodCopy {
  readonly #file: string

  constructor(
    stateDir: string,
    path: string,
    private readonly readOnly: boolean,
  ) {
    this.#file = join(stateDir, 'cache', 'last-good', path)
  }

  read(): Promise<Buffer | undefined> {
    return readFile(this.#file).catch(() => undefined)
  }

  /** Undefined stands for a file that is gone. */
  async keep(bytes: Buffer | undefined): Promise<void> {
    if (this.readOnly) return
    await this.#store(bytes).catch(() => undefined)
  }

  async #store(bytes: Buffer | undefined): Promise<void> {
    if (bytes && (await this.read())?.equals(bytes)) return
    // Removed first, since an outdated copy is worse than none.
    await rm(this.#file, { force: true })
    if (!bytes) return
    await makeFolder(dirname(this.#file))
    await writeFile(this.#file, bytes)
  }
}
