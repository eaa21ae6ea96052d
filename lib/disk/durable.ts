import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { hasCode } from '../errors.js'

export type Content = Uint8Array | string | AsyncIterable<Uint8Array>

/** Writes a file and waits until its bytes are on the disk. A failure leaves no file. */
export async function writeSynced(file: string, content: Content, mode?: number): Promise<void> {
  const handle = await open(file, 'w')
  try {
    if (mode !== undefined) await handle.chmod(mode)
    await writeFile(handle, content)
    await handle.datasync()
  } catch (error) {
    await rm(file, { force: true })
    throw error
  } finally {
    await handle.close()
  }
}

/** Waits until the names in a folder are on the disk: a rename is not safe before that. */
export async function syncFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return
  const handle = await open(folder, 'r')
  try {
    await handle.sync()
  } catch (error) {
    // Some network and virtual file systems cannot sync a folder.
    if (!hasCode(error, 'EINVAL', 'ENOTSUP')) throw error
  } finally {
    await handle.close()
  }
}

export async function makeFolderSynced(folder: string): Promise<void> {
  const firstMade = await mkdir(folder, { recursive: true })
  if (firstMade === undefined) return
  for (let made = folder; made.length >= firstMade.length; made = dirname(made)) {
    await syncFolder(dirname(made))
  }
}

/** Replaces a file so that a reader, or a crash, finds either the old or the new one, whole. */
export async function writeAtomically(
  file: string,
  content: Content,
  temporary: string,
): Promise<void> {
  await makeFolderSynced(dirname(file))
  await writeSynced(temporary, content)
  try {
    await rename(temporary, file)
  } catch (error) {
    await rm(temporary, { force: true })
    throw error
  }
  await syncFolder(dirname(file))
}
