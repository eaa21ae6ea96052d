import { mkdir } from 'node:fs/promises'
import { dirname } from 'node:path'
import { hasCode } from '../errors.js'
import { statOf } from './walk.js'

/**
 * Makes a folder with its parents, and resolves to those that it made. Node's own `recursive` calls
 * a read-only or full disk ENOENT, and never ends below /proc.
 */
export async function makeFolder(folder: string, mode?: number): Promise<string[]> {
  if (statOf(folder)?.isDirectory()) return []
  const parents = folder === dirname(folder) ? [] : await makeFolder(dirname(folder))
  try {
    await mkdir(folder, mode)
  } catch (error) {
    if (!hasCode(error, 'EEXIST') || !statOf(folder)?.isDirectory()) throw error
  }
  return [...parents, folder]
}
