import {
  closeSync,
  fchmodSync,
  fdatasync,
  fsync,
  openSync,
  writeFile,
  writeFileSync,
} from 'node:fs'
import { rename, rm } from 'node:fs/promises'
import { dirname } from 'node:path'
import { promisify } from 'node:util'
import { hasCode } from '../errors.js'
import { kibibytes } from '../sizes.js'
import { makeFolder } from './folders.js'

export type Content = Uint8Array | string | AsyncIterable<Uint8Array>

// Only what waits for the disk goes to the thread pool: the way there costs more than the rest.
const [append, syncData, syncAll] = [promisify(writeFile), promisify(fdatasync), promisify(fsync)]
const WRITTEN_AT_ONCE = kibibytes(256)

/** Writes a file and waits until its bytes are on the disk. A failure leaves no file. */
export async function writeSynced(file: string, content: Content, mode?: number): Promise<void> {
  const descriptor = openSync(file, 'w')
  try {
    if (mode !== undefined) fchmodSync(descriptor, mode)
    const isWhole = typeof content === 'string' || content instanceof Uint8Array
    if (isWhole && content.length <= WRITTEN_AT_ONCE) writeFileSync(descriptor, content)
    else for await (const chunk of isWhole ? [content] : content) await append(descriptor, chunk)
    await syncData(descriptor)
  } catch (error) {
    await rm(file, { force: true })
    throw error
  } finally {
    closeSync(descriptor)
  }
}

/** Waits until the names in a folder are on the disk: a rename is not safe before that. */
export async function syncFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return
  const descriptor = openSync(folder, 'r')
  try {
    await syncAll(descriptor)
  } catch (error) {
    // Some network and virtual file systems cannot sync a folder.
    if (!hasCode(error, 'EINVAL', 'ENOTSUP')) throw error
  } finally {
    closeSync(descriptor)
  }
}

export async function makeFolderSynced(folder: string): Promise<void> {
  for (const made of await makeFolder(folder)) await syncFolder(dirname(made))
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
