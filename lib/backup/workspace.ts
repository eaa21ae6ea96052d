import { existsSync } from 'node:fs'
import { mkdir, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { tryLock } from '../disk/process-lock.js'

const PREFIX = '.aerie-backup-'
const [LOCK, COPIES] = ['lock', 'copies']

export interface Workspace {
  /** An empty folder. */
  copies: string
  /** A free name, on the disk that the archive is meant for. */
  archive: string
}

/** Runs `work` with a private, hidden folder in `parent`, which no backup of the site takes in. */
export async function inWorkspace<Result>(
  parent: string,
  work: (workspace: Workspace) => Promise<Result>,
): Promise<Result> {
  await clearAbandoned(parent)
  const dir = await mkdtemp(join(parent, PREFIX))
  let unlock: (() => void) | undefined
  try {
    unlock = tryLock(join(dir, LOCK))
    await writeFile(join(dir, '.gitignore'), '*\n')
    await mkdir(join(dir, COPIES))
    return await work({ copies: join(dir, COPIES), archive: join(dir, 'archive') })
  } finally {
    unlock?.()
    await rm(dir, { recursive: true, force: true })
  }
}

/** The folder of copies is made under the lock, so a free lock beside it means a killed backup. */
async function clearAbandoned(parent: string): Promise<void> {
  for (const name of await readdir(parent)) {
    const dir = join(parent, name)
    if (!name.startsWith(PREFIX) || !existsSync(join(dir, COPIES))) continue
    try {
      const unlock = tryLock(join(dir, LOCK))
      unlock?.()
      if (unlock) await rm(dir, { recursive: true, force: true })
    } catch {
      // Another backup is clearing it too, and this one does not depend on it.
    }
  }
}
