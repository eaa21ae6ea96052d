import { createHash } from 'node:crypto'
import { createReadStream, readFileSync, rmSync, statSync } from 'node:fs'
import { VERSION } from '../package.js'
import { mebibytes } from '../sizes.js'
import { type NewEntry, zipOf } from '../zip/writer.js'
import type { Moment } from './capture.js'
import { counter, type Job } from './job.js'
import {
  entryOfFile,
  entryOfTable,
  FORMAT,
  FORMAT_VERSION,
  MANIFEST,
  type Manifest,
  type TableRecord,
} from './manifest.js'
import { encodeRow } from './rows.js'
import type { Copy, SiteCopy } from './site-copy.js'
import type { StateSnapshot } from './state-snapshot.js'

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>

const CHUNK_BYTES = mebibytes(0.25)
const REGULAR_FILE = 0o100000
const PRIVATE = { mode: REGULAR_FILE | 0o600 }

/** Anything else is taken to be compressed already, as images, video and fonts are. */
const isText = (path: string) =>
  /^content\/data\/|\.(md|json|ya?ml|toml|html?|css|m?js|map|svg|xml|txt|csv)$/i.test(path)

/** The archive's bytes, and its manifest, which is complete once they have all been read. */
export function pack(job: Job, copy: SiteCopy, { state, createdAt, wasServed }: Moment) {
  const tables: TableRecord[] = []
  const manifest: Manifest = {
    format: FORMAT,
    version: FORMAT_VERSION,
    aerie: VERSION,
    createdAt,
    wasServed,
    state: state ? { migration: state.migration, tables } : null,
    leftOut: [...copy.leftOut.values()],
    files: [],
  }
  const count = counter(job, 'packing', copy.copies.size + (state?.tables.length ?? 0))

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

  async function* readTable(snapshot: StateSnapshot, name: string) {
    let rows = 0
    function* lines() {
      for (const row of snapshot.rowsOf(name)) {
        rows++
        yield encodeRow(row)
      }
    }
    const fingerprint = yield* measure(gathered(lines()))
    if (tables.push({ name, rows, ...fingerprint }) === snapshot.tables.length) snapshot.close()
  }

  async function* readFile(path: string, { file, modifiedUs, mode }: Copy) {
    manifest.files.push({ path, ...(yield* measure(chunksOf(file))), modifiedUs, mode })
    // The copies shrink as the archive grows, so the disk never has to hold both.
    rmSync(file)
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
    for (const [path, file] of [...copy.copies].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const mtime = new Date(file.modifiedUs / 1000)
      const options = { mtime, mode: REGULAR_FILE | file.mode, compress: isText(path) }
      yield { name: entryOfFile(path), options, read: () => readFile(path, file) }
    }
    yield { name: MANIFEST, options: PRIVATE, read: readManifest }
  }

  return { bytes: gathered(zipOf(entries())), manifest }
}

function chunksOf(file: string): Chunks {
  if (statSync(file).size <= CHUNK_BYTES) return [readFileSync(file)]
  return createReadStream(file, { highWaterMark: CHUNK_BYTES })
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
