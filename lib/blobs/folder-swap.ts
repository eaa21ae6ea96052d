// Whole folders change places by renaming, through a hidden workspace beside them:
// `new` is the folder being written, `old/NAME` the one it replaces, `removed` one on its way out.
import { randomUUID } from 'node:crypto'
import { existsSync, renameSync } from 'node:fs'
import { readdir, rename, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { makeFolderSynced, syncFolder, writeSynced } from '../disk/durable.js'
import { makeFolder } from '../disk/folders.js'
import { isMissing, unlessMissing } from '../disk/missing.js'
import { inParallel } from '../disk/parallel.js'
import { checkFolderPaths, type FolderFile } from './blobs.js'

const WORKSPACE_PREFIX = '.aerie-swap-'

export function replaceFolder(folder: string, files: FolderFile[]): Promise<void> {
  return inWorkspace(dirname(folder), async (workspace) => {
    await writeFolder(join(workspace, 'new'), files)
    await makeFolderSynced(join(workspace, 'old'))
    // In one tick, so that no request of this process finds the folder missing.
    try {
      renameSync(folder, join(workspace, 'old', basename(folder)))
    } catch (error) {
      if (!isMissing(error)) throw error
    }
    renameSync(join(workspace, 'new'), folder)
  })
}

export function removeFolder(folder: string): Promise<void> {
  return inWorkspace(dirname(folder), async (workspace) => {
    await unlessMissing(rename(folder, join(workspace, 'removed')))
  })
}

export async function recoverFolders(parent: string): Promise<void> {
  for (const name of (await unlessMissing(readdir(parent))) ?? []) {
    if (name.startsWith(WORKSPACE_PREFIX)) await clearWorkspace(join(parent, name))
  }
}

async function inWorkspace(parent: string, work: (workspace: string) => Promise<void>) {
  const workspace = join(parent, WORKSPACE_PREFIX + randomUUID())
  await makeFolderSynced(workspace)
  try {
    await work(workspace)
  } finally {
    await clearWorkspace(workspace)
  }
}

/** A folder that has made way for one that never arrived goes back to its place. */
async function clearWorkspace(workspace: string): Promise<void> {
  const parent = dirname(workspace)
  const displaced = (await unlessMissing(readdir(join(workspace, 'old')))) ?? []
  for (const name of existsSync(join(workspace, 'new')) ? displaced : []) {
    const place = join(parent, name)
    if (!existsSync(place)) await rename(join(workspace, 'old', name), place)
  }
  await syncFolder(parent)
  await rm(workspace, { recursive: true, force: true })
}

async function writeFolder(root: string, files: FolderFile[]): Promise<void> {
  checkFolderPaths(files)
  const folders = new Set([root])
  for (const { path } of files) {
    for (let at = dirname(path); at !== '.'; at = dirname(at)) folders.add(join(root, at))
  }
  for (const folder of folders) await makeFolder(folder)
  await inParallel(files, (file) => writeSynced(join(root, file.path), file.read()))
  await inParallel([...folders], syncFolder)
}
