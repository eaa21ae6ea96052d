import { existsSync } from 'node:fs'
import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'

/** The names in the state folder that a server shares with backups and restores. */
export const STATE_FILES = {
  database: 'state.db',
  journal: 'journal.json',
  serverLock: 'server.lock',
  writeLock: 'write.lock',
  pauseLock: 'pause.lock',
  restoreLock: 'restore.lock',
  restoreJournal: 'restore.json',
} as const

/** Makes the folder for accounts and caches: private to its owner, and out of git. */
export async function ensureStateFolder(dir: string): Promise<void> {
  await mkdir(dir, { recursive: true, mode: 0o700 })
  const ignoreFile = join(dir, '.gitignore')
  if (!existsSync(ignoreFile)) await writeFile(ignoreFile, '*\n')
}
