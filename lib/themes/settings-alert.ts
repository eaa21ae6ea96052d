import { type FSWatcher, watch } from 'node:fs'
import { join } from 'node:path'
import { SETTINGS_FILE } from '../site/settings.js'
import { DATA_FOLDER, type Source } from '../source/source.js'

/** The source may be busy with a whole checkout, which visitors should not wait for. */
const LONGEST_WAIT_MS = 250

/**
 * The source reports an edit once the disk is quiet. This hears at once that settings.json was
 * touched, so that a theme chosen there serves the very next request.
 */
export class SettingsAlert {
  readonly #watcher: FSWatcher | undefined
  #isRaised = false
  #waiting: Promise<void> | undefined

  constructor(
    siteDir: string,
    private readonly source: Source,
  ) {
    try {
      this.#watcher = watch(join(siteDir, DATA_FOLDER), { persistent: false }, (_event, name) => {
        if (name === SETTINGS_FILE.path) this.#isRaised = true
      }).on('error', () => this.close())
    } catch {
      // The source's own report still comes, a moment later.
    }
  }

  /** Has the source take the file in. Undefined if nothing is pending. It never rejects. */
  catchUp(): Promise<void> | undefined {
    if (!this.#isRaised) return this.#waiting
    this.#isRaised = false
    const waiting = new Promise<void>((resolve) => {
      const timer = setTimeout(finish, LONGEST_WAIT_MS)
      function finish(): void {
        clearTimeout(timer)
        resolve()
      }
      // If this fails, the source tries again by itself.
      this.source.exclusively((writer) => writer.refresh([SETTINGS_FILE.path])).then(finish, finish)
    }).then(() => {
      if (this.#waiting === waiting) this.#waiting = undefined
    })
    return (this.#waiting = waiting)
  }

  close(): void {
    this.#watcher?.close()
  }
}
