import { link, lstat } from 'node:fs/promises'
import { dirname } from 'node:path'
import { makeFolderSynced, syncFolder } from '../disk/durable.js'
import { unlessMissing } from '../disk/missing.js'

/** Gives a plain file a second name. False where that cannot be done, as from one disk to another. */
export async function hardLink(file: string, name: string): Promise<boolean> {
  if (!(await unlessMissing(lstat(file)))?.isFile()) return false
  await makeFolderSynced(dirname(name))
  try {
    await link(file, name)
  } catch {
    return false
  }
  await syncFolder(dirname(name))
  return true
}
