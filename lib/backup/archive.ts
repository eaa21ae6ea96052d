import { createHash } from 'node:crypto'
import { Writable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { Compile } from 'typebox/compile'
import { inParallel } from '../disk/parallel.js'
import { statOf } from '../disk/walk.js'
import { isJsonObject } from '../json.js'
import { describeFaults } from '../schema-faults.js'
import { mebibytes } from '../sizes.js'
import { isKnownMigration } from '../state/migrate.js'
import { type Archive, type ArchiveEntry, DamagedArchiveError, openArchive } from '../zip/reader.js'
import { isSitePath } from './layout.js'
import {
  entryOfFile,
  entryOfTable,
  FORMAT,
  FORMAT_VERSION,
  MANIFEST,
  Manifest,
} from './manifest.js'

/** About the longest text that Node can hold, and enough for two million files. */
const MAX_MANIFEST_BYTES = mebibytes(500)

interface Listed {
  entry: ArchiveEntry
  sha256: string
}

/** A backup whose manifest is sound and agrees with the zip's own list of entries. */
export class BackupArchive {
  private constructor(
    readonly manifest: Manifest,
    private readonly zip: Archive,
    private readonly listed: Map<string, Listed>,
    private readonly signal?: AbortSignal,
  ) {}

  static async open(file: string, signal?: AbortSignal): Promise<BackupArchive> {
    if (!statOf(file)?.isFile()) throw new Error(`there is no file ${file}`)
    const zip = await openArchive(file).catch((error: unknown) => {
      if (!(error instanceof DamagedArchiveError)) throw error
      throw new Error(`${file} is cut short, or is not a zip file`, { cause: error })
    })
    try {
      const entries = byName(await zip.entries())
      const manifest = await readManifest(file, entries.get(MANIFEST))
      entries.delete(MANIFEST)
      checkPaths(manifest.files.map(({ path }) => path))
      return new BackupArchive(manifest, zip, match(manifest, entries), signal)
    } catch (error) {
      zip.close()
      throw error
    }
  }

  get entryCount(): number {
    return this.listed.size
  }

  /** Throws at the end unless the bytes were those that the manifest describes. */
  async *read(name: string): AsyncGenerator<Uint8Array> {
    const listed = this.listed.get(name)
    if (!listed) throw new DamagedArchiveError(`${name} is missing`)
    const hash = createHash('sha256')
    try {
      for await (const chunk of listed.entry.read()) {
        this.signal?.throwIfAborted()
        hash.update(chunk)
        yield chunk
      }
    } catch (error) {
      if (!(error instanceof DamagedArchiveError)) throw error
      throw new DamagedArchiveError(`${name} cannot be unpacked: ${error.message}`)
    }
    if (hash.digest('hex') !== listed.sha256) throw altered(name)
  }

  /** Unpacks everything to nowhere. */
  async verify(onEntry: () => void): Promise<void> {
    await inParallel(this.listed.keys(), async (name) => {
      await pipeline(this.read(name), new Writable({ write: (_chunk, _encoding, done) => done() }))
      onEntry()
    })
  }

  close(): void {
    this.zip.close()
  }
}

const altered = (name: string) => new DamagedArchiveError(`${name} differs from the manifest`)

function byName(entries: ArchiveEntry[]): Map<string, ArchiveEntry> {
  const named = new Map<string, ArchiveEntry>()
  for (const entry of entries) {
    if (entry.kind === 'link') throw new DamagedArchiveError(`${entry.name} is a link`)
    if (named.has(entry.name)) throw new DamagedArchiveError(`${entry.name} is in it twice`)
    // Other tools add an entry for each folder when they pack an archive again.
    if (entry.kind === 'file') named.set(entry.name, entry)
  }
  return named
}

async function readManifest(file: string, entry: ArchiveEntry | undefined): Promise<Manifest> {
  if (entry && entry.size > MAX_MANIFEST_BYTES) {
    throw new DamagedArchiveError(`${MANIFEST} is too large`)
  }
  const manifest = entry && parseManifest(await buffer(entry.read()))
  if (!isJsonObject(manifest) || manifest.format !== FORMAT) {
    throw new Error(`${file} is not a backup of Aerie`)
  }
  const { aerie, version } = manifest
  const release = typeof aerie === 'string' ? ` (${aerie})` : ''
  const newer = new Error(`${file} was made by a newer Aerie${release}, so upgrade first`)
  // A newer format may have any shape, so this comes before the schema.
  if (typeof version === 'number' && version > FORMAT_VERSION) throw newer
  const sound = checkShape(manifest)
  if (sound.state && !isKnownMigration(sound.state.migration)) throw newer
  return sound
}

function parseManifest(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString())
  } catch {
    throw new DamagedArchiveError(`${MANIFEST} is not JSON`)
  }
}

function checkShape(manifest: unknown): Manifest {
  const schema = Compile(Manifest)
  if (schema.Check(manifest)) return manifest
  const [{ field, message } = { field: 'something', message: 'is wrong' }] = describeFaults(
    schema.Errors(manifest),
  )
  throw new DamagedArchiveError(`in ${MANIFEST}, ${field} ${message}`)
}

function checkPaths(paths: string[]): void {
  const unsafe = paths.find((path) => !isSitePath(path))
  if (unsafe !== undefined) throw new DamagedArchiveError(`${unsafe} is not a safe path`)
  const files = new Set(paths)
  for (const path of paths) {
    for (let end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) {
      const folder = path.slice(0, end)
      if (files.has(folder)) throw new DamagedArchiveError(`${folder} is a file and a folder`)
    }
  }
}

function match({ files, state }: Manifest, entries: Map<string, ArchiveEntry>) {
  const listed = new Map<string, Listed>()
  const records = [
    ...(state?.tables.map((table) => [entryOfTable(table.name), table] as const) ?? []),
    ...files.map((file) => [entryOfFile(file.path), file] as const),
  ]
  for (const [name, { size, sha256 }] of records) {
    const entry = entries.get(name)
    if (listed.has(name)) throw new DamagedArchiveError(`${name} is listed twice`)
    if (!entry) throw new DamagedArchiveError(`${name} is missing`)
    if (entry.size !== size) throw altered(name)
    listed.set(name, { entry, sha256 })
  }
  const unlisted = [...entries.keys()].find((name) => !listed.has(name))
  if (unlisted !== undefined) throw new DamagedArchiveError(`${unlisted} is not in the manifest`)
  return listed
}
