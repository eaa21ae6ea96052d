import { COLLECTIONS } from '../collections.js'
import { digestOf } from '../digest.js'
import {
  type DocumentLimits,
  isDocumentPath,
  readDocument,
  UnreadableDocument,
} from '../document/index.js'
import type { ReadingSettings } from '../site/settings.js'
import { covers, type Source, type SourceEntry, UnreadableFileError } from '../source/source.js'
import { describeDocument } from './entry.js'
import type { IndexWriter } from './writer.js'

export interface CatchUp {
  source: Source
  writer: IndexWriter
  reading: ReadingSettings
  limits: DocumentLimits
  hasSearch: boolean
  pause: () => Promise<void>
  onParse: (path: string) => void
}

const ENTRIES_PER_LOOKUP = 500

/** Makes the index match the source at and below each path, parsing only what differs. */
export async function catchUp(job: CatchUp, paths: string[]): Promise<void> {
  for (const folder of COLLECTIONS.flatMap(({ folders }) => folders)) {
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
  for (const path of job.writer.unseenBelow(folder)) {
    job.writer.remove(path)
    await job.pause()
  }
}

/** Returns whether there is a file at the path. */
async function takeFile(job: CatchUp, path: string): Promise<boolean> {
  const { source, writer, reading, limits, hasSearch, pause } = job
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
    const parsed = readDocument(file.bytes, { path, timezone: reading.timezone, limits })
    const problems = parsed.warnings.map((warning) => ({ ...warning, level: 'warning' as const }))
    const entry = await describeDocument(path, parsed, { ...reading, hasSearch, pause })
    await writer.put({ ...record, problems }, entry)
  } catch (error) {
    if (!(error instanceof UnreadableDocument || error instanceof UnreadableFileError)) throw error
    const line = error instanceof UnreadableDocument ? error.line : undefined
    await writer.put({ ...record, problems: [{ line, level: 'error', message: error.message }] })
  }
  return true
}
