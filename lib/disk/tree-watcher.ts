import { type FSWatcher, lstatSync, realpathSync, watch } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { isMissing } from './missing.js'
import { below, isClutter, statOf, walk } from './walk.js'

/** Changes are gathered until the disk is quiet, so that a checkout arrives as one batch. */
const QUIET_MS = 40
const LONGEST_WAIT_MS = 400
const ROOT_CHECK_MS = 250
/** The system drops events without a word when its queue is full, so a flood means: look at all. */
const FLOOD = 1000
/** How often to look at everything when the system refuses to watch. */
const BLIND_RESCAN_MS = 2000

/**
 * Reports changes below a folder with one system watch a folder, and nothing kept for a file.
 * It follows folders that are moved in, linked, or deleted and made again, the root included.
 */
export class TreeWatcher {
  readonly #watchers = new Map<string, FSWatcher>()
  readonly #changed = new Set<string>()
  readonly #rootCheck: NodeJS.Timeout
  #blindRescan: NodeJS.Timeout | undefined
  #batchTimer: NodeJS.Timeout | undefined
  #batchStart = 0
  #events = 0
  #rootIdentity: string

  /** `onBatch` is told when there is something to `take`. */
  constructor(
    private readonly root: string,
    private readonly onBatch: () => void,
    private readonly onBlind: (error: unknown) => void,
  ) {
    this.#watchTree('')
    this.#rootIdentity = this.#identifyRoot()
    this.#rootCheck = setInterval(() => this.#checkRoot(), ROOT_CHECK_MS).unref()
  }

  /** Whether `take` has anything to give, before `onBatch` has been told. */
  get hasChanges(): boolean {
    return this.#changed.size > 0
  }

  /** The paths that changed since the last call. New folders are watched before it returns. */
  take(): string[] {
    if (this.#events >= FLOOD) this.#changed.add('')
    const paths = [...this.#changed]
    this.#changed.clear()
    this.#events = 0
    clearTimeout(this.#batchTimer)
    this.#batchTimer = undefined
    for (const path of paths.includes('') ? [''] : paths) {
      this.#unwatchTree(path)
      this.#watchTree(path)
    }
    return paths
  }

  close(): void {
    clearInterval(this.#rootCheck)
    clearInterval(this.#blindRescan)
    clearTimeout(this.#batchTimer)
    this.#changed.clear()
    this.#events = 0
    this.#unwatchTree('')
  }

  #report(path: string): void {
    this.#changed.add(path)
    this.#events++
    const now = performance.now()
    if (!this.#batchTimer) {
      this.#batchStart = now
      this.#batchTimer = setTimeout(this.onBatch, QUIET_MS).unref()
    } else if (now - this.#batchStart < LONGEST_WAIT_MS) {
      this.#batchTimer.refresh()
    }
  }

  #watchTree(top: string): void {
    for (const { path, stats } of walk(this.root, top, { skipPlainFiles: true })) {
      if (this.#watchers.has(path)) continue
      try {
        const watcher = stats.isDirectory() ? this.#watchFolder(path) : this.#watchLink(path)
        if (watcher)
          this.#watchers.set(
            path,
            watcher.on('error', () => this.#report(path)),
          )
      } catch (error) {
        if (!isMissing(error)) this.#goBlind(error)
      }
    }
  }

  #watchFolder(path: string): FSWatcher {
    const folder = join(this.root, path)
    return watch(folder, { persistent: false }, (_event, name) => {
      // A folder that is itself moved or deleted reports its own name, and a name that is not
      // UTF-8 can be found only by listing.
      if (name === null || name === basename(folder) || name.includes('\uFFFD')) this.#report(path)
      else if (!isClutter(name)) this.#report(below(path, name))
    })
  }

  /** An edit of a linked file is an event only in the folder where the file really is. */
  #watchLink(path: string): FSWatcher | undefined {
    const link = join(this.root, path)
    if (!lstatSync(link).isSymbolicLink()) return undefined
    const target = realpathSync.native(link)
    return watch(dirname(target), { persistent: false }, (_event, name) => {
      if (name === basename(target)) this.#report(path)
    })
  }

  #unwatchTree(path: string): void {
    if (path !== '' && !this.#watchers.has(path)) return
    for (const [folder, watcher] of this.#watchers) {
      if (path !== '' && folder !== path && !folder.startsWith(`${path}/`)) continue
      watcher.close()
      this.#watchers.delete(folder)
    }
  }

  #goBlind(error: unknown): void {
    if (this.#blindRescan) return
    this.onBlind(error)
    this.#blindRescan = setInterval(() => this.#report(''), BLIND_RESCAN_MS).unref()
  }

  /** No event tells that a folder above the root was swapped, or that a missing root is back. */
  #checkRoot(): void {
    const identity = this.#identifyRoot()
    if (identity === this.#rootIdentity) return
    this.#rootIdentity = identity
    this.#report('')
  }

  #identifyRoot(): string {
    try {
      const stats = statOf(this.root)
      // A folder that is made again can get its old inode, so whether we watch it counts too.
      return stats ? `${stats.dev}:${stats.ino}:${this.#watchers.has('')}` : 'missing'
    } catch {
      return 'unreachable'
    }
  }
}
