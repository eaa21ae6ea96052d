import { mkdirSync } from 'node:fs'
import { open, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { syncFolder } from '../disk/durable.js'
import { inParallel } from '../disk/parallel.js'
import { hasCode } from '../errors.js'
import type { BackupArchive } from './archive.js'
import { entryOfFile, type FileRecord } from './manifest.js'

/** Writes each file of an archive, durably and with its time and mode, to a name that is free. */
export async function unpackFiles(
  archive: BackupArchive,
  placeOf: (path: string) => string,
  onFile: () => void,
): Promise<void> {
  const folders = new Set<string>()
  await inParallel(archive.manifest.files, async (record) => {
    const file = placeOf(record.path)
    if (!folders.has(dirname(file))) addFolder(dirname(file), folders)
    await unpackFile(archive, record, file).catch((error: unknown) => {
      if (!hasCode(error, 'EEXIST')) throw error
      throw new Error(`this disk cannot tell ${record.path} from another name in the archive`)
    })
    onFile()
  })
  await inParallel(folders, syncFolder)
}

function addFolder(folder: string, made: Set<string>): void {
  const first = mkdirSync(folder, { recursive: true }) ?? folder
  for (let at = folder; at.length >= first.length; at = dirname(at)) made.add(at)
}

async function unpackFile(archive: BackupArchive, record: FileRecord, file: string) {
  const handle = await open(file, 'wx', 0o600)
  try {
    await writeFile(handle, archive.read(entryOfFile(record.path)))
    await handle.chmod(record.mode)
    // The half keeps rounding from losing a microsecond. As a number, a time before 1970 means now.
    const seconds = String((record.modifiedUs + 0.5) / 1e6)
    await handle.utimes(seconds, seconds)
    await handle.sync()
  } finally {
    await handle.close()
  }
}
