import type { Collections } from '../collections.js'
import { digestOf } from '../digest.js'
import { type DocumentLimits, isDocumentPath, UnreadableDocument } from '../document/index.js'
import type { DocumentWork } from '../document-work/document-work.js'
import type { ReadingSettings } from '../site/settings.js'
import { mebibytes } from '../sizes.js'
import { covers, type Source, type SourceEntry, UnreadableFileError } from '../source/source.js'
import type { Pause } from '../time-slices.js'
import type { IndexParts } from './entry.js'
import type { KnownFile } from './known-files.js'
import type { IndexWriter, Sighting } from './writer.js'

export interface CatchUp {
  source: Source
  writer: IndexWriter
  work: DocumentWork
  collections: Collections
  reading: ReadingSettings
  limits: DocumentLimits
  parts: IndexParts
  pause: Pause
  onParse: (path: string) => void
}

const ENTRIES_PER_LOOKUP = 1000
/** How much is read before it is stored. */
const PORTION = { files: 200, bytes: mebibytes(1) }

/** Makes the index match the source at and below each path, parsing only what differs. */
export async function catchUp(job: CatchUp, paths: string[]): Promise<void> {
  const { folders } = job.collections
  const { files } = job.writer
  if (paths.includes('')) {
    for (const undeclared of await files.foldersBeside(folders)) await dropUnseen(job, undeclared)
  }
  for (const folder of folders) {
    if (paths.some((path) => covers(path, folder))) await takeFolder(job, folder)
    const named = new Set(paths.filter((path) => path.startsWith(`${folder}/`)))
    if (named.size === 0) continue
    // A file that is named is compared by content, in case the clock was too coarse to tell.
    const found = await takeFiles(job, await files.at([...named].filter(isDocumentPath)))
    for (const path of named) if (!found.has(path)) await takeFolder(job, path)
  }
}

async function takeFolder(job: CatchUp, folder: string): Promise<void> {
  const entries: SourceEntry[] = []
  async function takeEntries(): Promise<void> {
    await takeFiles(job, await job.writer.files.see(entries.splice(0)))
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
  for await (const paths of job.writer.files.unseenBelow(folder)) {
    await job.writer.store(
      paths.map((gone) => ({ gone })),
      job,
    )
  }
}

/** Returns the paths at which there is a file. */
async function takeFiles(job: CatchUp, files: KnownFile[]): Promise<Set<string>> {
  const found = new Set<string>()
  let [portion, bytes] = [[] as Sighting[], 0]
  job.source.expect?.(files.map(([path]) => path))
  for (const file of files) {
    await job.pause()
    const sighting = await lookAt(job, file)
    portion.push(sighting)
    if (!('gone' in sighting)) found.add(file[0])
    if ('entry' in sighting)
      bytes += sighting.entry.markdown.length + sighting.entry.columns.fields.length
    if (portion.length < PORTION.files && bytes < PORTION.bytes) continue
    await job.writer.store(portion, job)
    ;[portion, bytes] = [[], 0]
  }
  if (portion.length > 0) await job.writer.store(portion, job)
  return found
}

async function lookAt(job: CatchUp, [path, knownDigest]: KnownFile): Promise<Sighting> {
  const { source, work, collections, reading, limits, parts } = job
  let [version, digest] = ['', '']
  try {
    const file = await source.read(path)
    if (!file) return { gone: path }
    ;[version, digest] = [file.version, digestOf(file.bytes)]
    if (digest === knownDigest) return { unchanged: { path, version } }

    job.onParse(path)
    const { timezone, defaultStatus } = reading
    const describing = { collection: collections.of(path), timezone, defaultStatus, parts }
    const { entry, warnings } = await work.describe(
      file.bytes,
      { path, timezone, limits },
      describing,
    )
    const problems = warnings.map((warning) => ({ ...warning, level: 'warning' as const }))
    return { read: { path, version, digest, problems }, entry, isNew: knownDigest === null }
  } catch (error) {
    if (!(error instanceof UnreadableDocument || error instanceof UnreadableFileError)) throw error
    const line = error instanceof UnreadableDocument ? error.line : undefined
    const problem = { line, level: 'error', message: error.message } as const
    return { unreadable: { path, version, digest, problems: [problem] } }
  }
}
