import { access, constants, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { messageOf } from '../errors.js'
import { diskFaultOf } from './faults.js'
import { makeFolder } from './folders.js'
import { statOf } from './walk.js'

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
  const ignoreFile = join(dir, '.gitignore')
  try {
    await makeFolder(dir, 0o700)
    await access(dir, constants.W_OK)
    // A full disk leaves the file empty.
    if (!statOf(ignoreFile)?.size) await writeFile(ignoreFile, '*\n')
  } catch (cause) {
    const fault = diskFaultOf(cause) ?? messageOf(cause)
    throw new Error(
      `${dir} cannot be written (${fault}): set AERIE_STATE_DIR to a folder that can.`,
      { cause },
    )
  }
}
