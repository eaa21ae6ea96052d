import { setTimeout as pause } from 'node:timers/promises'
import type { BlobWatcher, OnBatch } from '../blobs/blobs.js'
import { covers } from '../source/source.js'
import { EVERYTHING } from './change-log.js'

/** A watcher that is stuck on the file store must not hold up requests that have no use for it. */
const LONGEST_WAIT_MS = 3000

interface Watch {
  root: string
  onBatch: OnBatch
  changed: Set<string>
  takingIn?: Promise<unknown>
}

/** Tells those who watch a cluster's blobs what the log has brought. */
export class BlobWatchers {
  readonly #watches = new Set<Watch>()

  add(root: string, onBatch: OnBatch): BlobWatcher {
    const changed = new Set<string>()
    const watch = { root, onBatch, changed }
    this.#watches.add(watch)
    return {
      get hasChanges() {
        return changed.size > 0
      },
      take() {
        const paths = [...changed]
        changed.clear()
        return paths
      },
      close: () => {
        this.#watches.delete(watch)
        changed.clear()
      },
    }
  }

  tell(paths: string[]): void {
    for (const watch of this.#watches) {
      const { root, changed, onBatch } = watch
      const own = paths.filter((path) => path === EVERYTHING || covers(root, path))
      if (own.length === 0) continue
      for (const path of own) changed.add(path.slice(root.length + 1))
      watch.takingIn = Promise.race([onBatch(), pause(LONGEST_WAIT_MS, undefined, { ref: false })])
    }
  }

  /** Resolves when those who watch `root`, or else all, have taken in what they were told. */
  async settled(root?: string): Promise<void> {
    for (const watch of this.#watches) if ((root ?? watch.root) === watch.root) await watch.takingIn
  }
}
