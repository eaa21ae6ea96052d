import pLimit from 'p-limit'
import { SharedWork } from '../shared-work.js'
import { type Content, digestOfChunks, whole } from './content.js'
import { type Edit, edited, parseEdits, serializeEdits } from './edits.js'
import type { MediaEntry } from './entry.js'
import { editsHidingPosition } from './formats/index.js'
import type { Finding, MediaIndex } from './media-index.js'
import { stampOf, type UploadsFolder } from './uploads-folder.js'

/** Each search holds some metadata in memory, and may read a whole file. */
const SEARCHES_AT_ONCE = 2

/**
 * Stored files as anyone may have them. A photo that came into the folder by another way than an
 * upload stays as it is there, and loses its GPS position on the way out.
 */
export class Originals {
  readonly #searches = pLimit(SEARCHES_AT_ONCE)
  readonly #work = new SharedWork<string>()

  constructor(
    private readonly index: MediaIndex,
    private readonly folder: UploadsFolder,
  ) {}

  async served(entry: MediaEntry): Promise<Content> {
    const stored = this.folder.contentOf(entry)
    const find = async () => serializeEdits(await this.#search(stored))
    return edited(stored, parseEdits(await this.#once(entry, 'edits', find)))
  }

  digestOf(entry: MediaEntry): Promise<string> {
    return this.#once(entry, 'digest', async () => digestOfChunks(whole(await this.served(entry))))
  }

  async withoutPosition(content: Content): Promise<Content> {
    return edited(content, await this.#search(content))
  }

  /** Spares a file that was stored without its position a second search. */
  markClean(entry: MediaEntry): void {
    this.index.remember(entry, 'edits', serializeEdits([]))
  }

  drain(): Promise<void> {
    return this.#work.drain()
  }

  #search(content: Content): Promise<Edit[]> {
    return this.#searches(() => editsHidingPosition(content))
  }

  async #once(entry: MediaEntry, finding: Finding, find: () => Promise<string>): Promise<string> {
    return (
      this.index.recall(entry, finding) ??
      this.#work.run(`${finding} ${stampOf(entry)} ${entry.path}`, async () => {
        const value = await find()
        this.index.remember(entry, finding, value)
        return value
      })
    )
  }
}
