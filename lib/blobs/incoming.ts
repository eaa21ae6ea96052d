// Where bytes from outside wait on local disk while they are checked.
import { randomUUID } from 'node:crypto'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { makeFolder } from '../disk/folders.js'

const FOLDER = 'incoming'

/** Runs `work` with the name of a file, which it removes afterwards. */
export async function withIncomingFile<Result>(
  ownFolder: string,
  work: (file: string) => Promise<Result>,
): Promise<Result> {
  await makeFolder(join(ownFolder, FOLDER))
  const file = join(ownFolder, FOLDER, randomUUID())
  try {
    return await work(file)
  } finally {
    await rm(file, { force: true })
  }
}

/** Removes what a crash left behind. */
export function clearIncoming(ownFolder: string): Promise<void> {
  return rm(join(ownFolder, FOLDER), { recursive: true, force: true })
}
