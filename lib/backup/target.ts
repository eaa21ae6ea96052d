import { existsSync, readdirSync } from 'node:fs'
import { rm, rmdir } from 'node:fs/promises'
import { dirname, join, relative, sep } from 'node:path'
import { CONFIG_FILE } from '../config/index.js'
import { contains, realPathOf } from '../disk/containment.js'
import { makeFolder } from '../disk/folders.js'
import { undoMoves } from '../disk/moves.js'
import { tryLock } from '../disk/process-lock.js'
import { ensureStateFolder, STATE_FILES } from '../disk/state-folder.js'
import { isClutter, statOf, walk } from '../disk/walk.js'
import type { Job } from './job.js'
import { CONTENT, OWN_THEMES, SITE_STATE } from './layout.js'
import { clearWorkspace } from './replacement.js'

/** What a folder that is made ready for a site may hold, besides dot files. */
const PREPARATIONS = [CONFIG_FILE, 'package.json', 'package-lock.json']

/** The folders that a restore writes to, and the locks that keep others out meanwhile. */
export class Target {
  readonly journal: string
  readonly #made: string[] = []
  #unlockRestore: (() => void) | undefined
  #unlockServer: (() => void) | undefined

  constructor(private readonly job: Job) {
    this.journal = this.inState(STATE_FILES.restoreJournal)
  }

  inState(name: string): string {
    return join(this.job.site.stateDir, name)
  }

  /** Throws unless a site may be restored here. From then on no server that ran here can start. */
  check(): void {
    const { site, force } = this.job
    for (const folder of [site.dir, join(site.dir, CONTENT), site.stateDir]) {
      if (statOf(folder)?.isFile()) throw new Error(`${folder} is a file, and must be a folder`)
    }
    this.#checkStateFolder()
    this.#keepServerOut()
    // What a restore that was cut short has left says nothing until it has been undone.
    const occupant = force || existsSync(this.journal) ? undefined : this.#findOccupant()
    if (occupant) throw new Error(`${occupant} is in the way, and only --force replaces a site`)
  }

  /** Takes the target for this restore alone, and undoes one that was cut short. */
  async claim(): Promise<void> {
    const { dir, stateDir } = this.job.site
    const missing = [...missingFolders(dir), ...missingFolders(stateDir)]
    await makeFolder(dir)
    this.#made.push(...missing)
    await ensureStateFolder(stateDir)
    this.#unlockRestore = tryLock(this.inState(STATE_FILES.restoreLock))
    if (!this.#unlockRestore) throw new Error(`another restore into ${dir} is running`)
    await undoMoves(this.journal)
    await this.clearWorkspaces()
    this.check()
  }

  /** Returns the folders that hold what was set aside. */
  async clearWorkspaces(): Promise<string[]> {
    const { dir, stateDir } = this.job.site
    const kept = []
    for (const folder of [dir, join(dir, CONTENT), join(dir, OWN_THEMES), stateDir]) {
      kept.push(await clearWorkspace(folder))
    }
    return kept.filter((folder) => folder !== undefined)
  }

  /** After a failure, this also takes away all that the restore has made. */
  async release(isRestored: boolean): Promise<void> {
    this.#unlockServer?.()
    if (!this.#unlockRestore) return
    // While there is a journal, the workspaces hold what undoing it needs.
    const isUndone = !isRestored && !existsSync(this.journal)
    try {
      if (isUndone) await this.clearWorkspaces()
    } finally {
      this.#unlockRestore()
      await rm(this.inState(STATE_FILES.restoreLock), { force: true })
    }
    if (isUndone) await this.#removeMadeFolders()
  }

  async #removeMadeFolders(): Promise<void> {
    const { stateDir } = this.job.site
    if (this.#made.includes(stateDir)) await rm(this.inState('.gitignore'), { force: true })
    // A folder that someone has put a file in since stays.
    for (const folder of this.#made.toSorted().reverse()) await rmdir(folder).catch(() => undefined)
  }

  /** The lock's file is never made here, since it also says that a site has been served. */
  #keepServerOut(): void {
    const lock = this.inState(STATE_FILES.serverLock)
    if (this.#unlockServer || !existsSync(lock)) return
    this.#unlockServer = tryLock(lock)
    if (this.#unlockServer) return
    throw new Error(`a server or another restore is using ${dirname(lock)}, so stop it first`)
  }

  #checkStateFolder(): void {
    const { dir, stateDir } = this.job.site
    const content = join(dir, CONTENT)
    const way = relative(realPathOf(content), realPathOf(stateDir))
    if (!contains(content, stateDir) || isClutter(way.split(sep)[0] ?? '')) return
    throw new Error(`the state folder ${stateDir} lies among the content that a restore replaces`)
  }

  #findOccupant(): string | undefined {
    const { site, file } = this.job
    const names = existsSync(site.dir) ? readdirSync(site.dir) : []
    const places = [
      ...names
        .filter((name) => !isClutter(name) && !PREPARATIONS.includes(name))
        .map((name) => join(site.dir, name))
        .filter((place) => place !== site.stateDir),
      ...SITE_STATE.precious.map((name) => this.inState(name)),
    ]
    for (const place of places) {
      for (const { path, stats } of walk(place, '')) {
        const found = join(place, path)
        if (stats.isFile() && !contains(file, found)) return found
      }
    }
    return undefined
  }
}

function missingFolders(folder: string): string[] {
  return existsSync(folder) ? [] : [folder, ...missingFolders(dirname(folder))]
}
