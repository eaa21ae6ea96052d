// Files and folders change places by renaming, through a hidden workspace in the folder that holds
// them, which is therefore on the same disk: `new` is what arrives, `old` what makes way and is
// kept, and `stale` what makes way and is not.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { readdir, rename, rm, writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { syncFolder } from '../disk/durable.js'
import { unlessMissing } from '../disk/missing.js'
import { isTaken, type Move, moveAll } from '../disk/moves.js'

const WORKSPACE = '.aerie-restore'
const KEPT_PREFIX = '.aerie-replaced-'

/** Several files and folders, on any disks, that are replaced all together or not at all. */
export class Replacement {
  readonly #arriving = new Map<string, string>()
  readonly #leaving = new Map<string, string>()

  /** Where to prepare what will be at `path`. What is there now will be kept aside. */
  stage(path: string): string {
    const staged = this.#arriving.get(path) ?? placeFor(path, 'new')
    this.#arriving.set(path, staged)
    return staged
  }

  setAside(path: string): void {
    if (isTaken(path)) this.#leaving.set(path, placeFor(path, 'old'))
  }

  discard(path: string): void {
    if (isTaken(path)) this.#leaving.set(path, placeFor(path, 'stale'))
  }

  async commit(journal: string): Promise<void> {
    for (const path of this.#arriving.keys()) if (!this.#leaving.has(path)) this.setAside(path)
    const moves: Move[] = [
      ...[...this.#leaving].map(([from, to]) => ({ from, to })),
      ...[...this.#arriving].map(([to, from]) => ({ from, to })),
    ]
    await moveAll(moves, journal)
  }
}

function placeFor(path: string, role: 'new' | 'old' | 'stale'): string {
  const workspace = join(dirname(path), WORKSPACE)
  if (!existsSync(workspace)) {
    mkdirSync(workspace, { mode: 0o700 })
    writeFileSync(join(workspace, '.gitignore'), '*\n')
  }
  mkdirSync(join(workspace, role), { recursive: true, mode: 0o700 })
  return join(workspace, role, basename(path))
}

/** Removes a folder's workspace. Returns where what it had set aside is now, if anything. */
export async function clearWorkspace(folder: string): Promise<string | undefined> {
  const workspace = join(folder, WORKSPACE)
  const old = join(workspace, 'old')
  let kept: string | undefined
  if ((await unlessMissing(readdir(old)))?.length) {
    kept = join(folder, KEPT_PREFIX + new Date().toISOString().replace(/[-:]/g, ''))
    await writeFile(join(old, '.gitignore'), '*\n')
    await rename(old, kept)
    await syncFolder(folder)
  }
  await unlessMissing(rm(workspace, { recursive: true }))
  return kept
}
