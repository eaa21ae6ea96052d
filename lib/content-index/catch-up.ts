import type { Collections } from '../collections.js'
import { digestOf } from '../digest.js'
import { type DocumentLimits, isDocumentPath, UnreadableDocument } from '../document/index.js'
import { readInCollection } from '../fields/conform.js'
import type { ReadingSettings } from '../site/settings.js'
import { covers, type Source, type SourceEntry, UnreadableFileError } from '../source/source.js'
import { describeDocument } from './entry.js'
import type { IndexWriter } from './writer.js'

export interface CatchUp {
  source: Source
  writer: IndexWriter
  collections: Collections
  reading: ReadingSettings
  limits: DocumentLimits
  isServed: boolean
  pause: () => Promise<void>
  onParse: (path: string) => void
}

const ENTRIES_PER_LOOKUP = 500

/** Makes the index match the source at and below each path, parsing only what differs. */
export async function catchUp(job: CatchUp, paths: string[]): Promise<void> {
  const { folders } = job.collections
  if (paths.includes('')) {
    for (const undeclared of job.writer.foldersBeside(folders)) await dropUnseen(job, undeclared)
  }
  for (const folder of folders) {
    if (paths.some((path) => covers(path, folder))) await takeFolder(job, folder)
    for (const path of paths.filter((path) => path.startsWith(`${folder}/`))) {
      // A file that is named is compared by content, in case the clock was too coarse to tell.
      const isFile = isDocumentPath(path) && (await takeFile(job, path))
      if (!isFile) await takeFolder(job, path)
    }
  }
}

async function takeFolder(job: CatchUp, folder: string): Promise<void> {
  const entries: SourceEntry[] = []
  async function takeEntries(): Promise<void> {
    for (const path of job.writer.see(entries.splice(0))) await takeFile(job, path)
    await job.pause()
  }
  for await (const entry of job.source.list(folder)) {
    if (isDocumentPath(entry.path)) entries.push(entry)
    if (entries.length === ENTRIES_PER_LOOKUP) await takeEntries()
  }
  await takeEntries()
  await dropUnseen(job, folder)
}

async function dropUnseen(job: CatchUp, folder: string): Promise<void> {
  for (const path of job.writer.unseenBelow(folder)) {
    job.writer.remove(path)
    await job.pause()
  }
}

/** Returns whether there is a file at the path. */
async function takeFile(job: CatchUp, path: string): Promise<boolean> {
  const { source, writer, collections, reading, limits, isServed, pause } = job
  let record = { path, version: '', digest: '' }
  await pause()
  try {
    const file = await source.read(path)
    if (!file) {
      writer.remove(path)
      return false
    }
    record = { path, version: file.version, digest: digestOf(file.bytes) }
    if (record.digest === writer.digestOf(path)) {
      writer.setVersion(record)
      return true
    }
    job.onParse(path)
    const collection = collections.of(path)
    const { timezone } = reading
    const parsed = readInCollection(file.bytes, collection, { path, timezone, limits })
    const problems = parsed.warnings.map((warning) => ({ ...warning, level: 'warning' as const }))
    const entry = await describeDocument(path, parsed, { ...reading, collection, isServed, pause })
    await writer.put({ ...record, problems }, collections, entry)
  } catch (error) {
    if (!(error instanceof UnreadableDocument || error instanceof UnreadableFileError)) throw error
    const line = error instanceof UnreadableDocument ? error.line : undefined
    const problem = { line, level: 'error', message: error.message } as const
    await writer.put({ ...record, problems: [problem] }, collections)
  }
  return true
}
