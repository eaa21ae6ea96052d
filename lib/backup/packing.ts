import { createHash } from 'node:crypto'
import { VERSION } from '../package.js'
import { mebibytes } from '../sizes.js'
import { type NewEntry, zipOf } from '../zip/writer.js'
import { counter, type Job } from './job.js'
import {
  entryOfFile,
  entryOfTable,
  type FileRecord,
  FORMAT,
  FORMAT_VERSION,
  MANIFEST,
  type Manifest,
  type TableRecord,
} from './manifest.js'
import { encodeRow, type Row } from './rows.js'

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>

export interface PackedFile extends Pick<FileRecord, 'path' | 'modifiedUs' | 'mode'> {
  /** Called once. */
  read(): Chunks
}

export interface StateRows {
  migration: string
  /** Each comes after those that it refers to. */
  tables: string[]
  rowsOf(table: string): AsyncIterable<Row> | Iterable<Row>
  /** Called when the last table has been read. */
  close?(): void
}

/** One moment of a site. */
export interface Contents extends Pick<Manifest, 'createdAt' | 'wasServed' | 'leftOut'> {
  state: StateRows | undefined
  files: PackedFile[]
}

const CHUNK_BYTES = mebibytes(0.25)
const REGULAR_FILE = 0o100000
const PRIVATE = { mode: REGULAR_FILE | 0o600 }

/** Anything else is taken to be compressed already, as images, video and fonts are. */
const isText = (path: string) =>
  /^content\/data\/|\.(md|json|ya?ml|toml|html?|css|m?js|map|svg|xml|txt|csv)$/i.test(path)

/** The archive's bytes, and its manifest, which is complete once they have all been read. */
export function pack(job: Job, { state, files, createdAt, wasServed, leftOut }: Contents) {
  const tables: TableRecord[] = []
  const manifest: Manifest = {
    format: FORMAT,
    version: FORMAT_VERSION,
    aerie: VERSION,
    createdAt,
    wasServed,
    state: state ? { migration: state.migration, tables } : null,
    leftOut,
    files: [],
  }
  const count = counter(job, 'packing', files.length + (state?.tables.length ?? 0))

  async function* measure(chunks: Chunks) {
    const hash = createHash('sha256')
    let size = 0
    for await (const chunk of chunks) {
      job.signal?.throwIfAborted()
      hash.update(chunk)
      size += chunk.length
      yield chunk
    }
    count()
    return { size, sha256: hash.digest('hex') }
  }

  async function* readTable(snapshot: StateRows, name: string) {
    let rows = 0
    async function* lines() {
      for await (const row of snapshot.rowsOf(name)) {
        rows++
        yield encodeRow(row)
      }
    }
    const fingerprint = yield* measure(gathered(lines()))
    if (tables.push({ name, rows, ...fingerprint }) === snapshot.tables.length) snapshot.close?.()
  }

  async function* readFile(file: PackedFile) {
    const { path, modifiedUs, mode } = file
    manifest.files.push({ path, ...(yield* measure(file.read())), modifiedUs, mode })
  }

  function* readManifest() {
    yield Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`)
  }

  function* entries(): Generator<NewEntry> {
    // State goes first, so that its snapshot can end early.
    yield* (
      state?.tables.map((name) => {
        return { name: entryOfTable(name), options: PRIVATE, read: () => readTable(state, name) }
      }) ?? []
    )
    for (const file of files.toSorted((a, b) => (a.path < b.path ? -1 : 1))) {
      const mtime = new Date(file.modifiedUs / 1000)
      const options = { mtime, mode: REGULAR_FILE | file.mode, compress: isText(file.path) }
      yield { name: entryOfFile(file.path), options, read: () => readFile(file) }
    }
    yield { name: MANIFEST, options: PRIVATE, read: readManifest }
  }

  return { bytes: gathered(zipOf(entries())), manifest }
}

/** Each chunk costs a trip to another thread, so small ones are joined. */
async function* gathered(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const waiting: Uint8Array[] = []
  let size = 0
  for await (const chunk of chunks) {
    waiting.push(chunk)
    size += chunk.length
    if (size < CHUNK_BYTES) continue
    yield Buffer.concat(waiting.splice(0))
    size = 0
  }
  if (size > 0) yield Buffer.concat(waiting)
}
