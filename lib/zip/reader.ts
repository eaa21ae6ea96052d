import { isUtf8 } from 'node:buffer'
import { open } from 'node:fs/promises'
import { crc32 } from 'node:zlib'
import { type Entry, fromRandomAccessReaderPromise, getFileNameLowLevel, type ZipFile } from 'yauzl'
import { messageOf } from '../errors.js'
import { FileRanges } from './file-ranges.js'

export interface ArchiveEntry {
  /** As the archive has it, with `/` for `\`. Nothing has checked it. */
  name: string
  kind: 'file' | 'folder' | 'link'
  size: number
  /** Throws unless the bytes have the size and the checksum that the archive states. */
  read(): AsyncIterable<Uint8Array>
}

export interface Archive {
  entryCount: number
  entries(): Promise<ArchiveEntry[]>
  close(): void
}

/** The archive is at fault, and not the disk that it is read from. */
export class DamagedArchiveError extends Error {}

const UTF8_FLAG = 0x800
const DOS_FOLDER = 0x10
const UNIX = { typeMask: 0o170000, link: 0o120000, folder: 0o040000 }

function blameArchive(error: unknown): never {
  if (error instanceof Error && 'syscall' in error) throw error
  throw new DamagedArchiveError(messageOf(error).replace(/\.$/, ''))
}

async function openZip(file: string): Promise<ZipFile> {
  // Decoding names would also make yauzl stop at the first bad one, and we report them all.
  const options = { autoClose: false, decodeStrings: false }
  const handle = await open(file)
  try {
    const { size } = await handle.stat()
    return await fromRandomAccessReaderPromise(new FileRanges(handle), size, options)
  } catch (error) {
    await handle.close()
    blameArchive(error)
  }
}

export async function openArchive(file: string): Promise<Archive> {
  const zip = await openZip(file)

  async function readEntries(): Promise<ArchiveEntry[]> {
    const entries: ArchiveEntry[] = []
    let packedBytes = 0
    for await (const entry of zip.eachEntry()) {
      // yauzl lets any number of entries share their bytes, and would unpack them for each.
      packedBytes += entry.compressedSize
      if (packedBytes > zip.fileSize) throw new Error('its entries are larger than the file')
      const name = nameOf(entry)
      // Four bytes of these can take a hundred in memory.
      entry.extraFields = []
      const kind = kindOf(entry, name)
      entries.push({ name, kind, size: entry.uncompressedSize, read: () => bytesOf(zip, entry) })
    }
    return entries
  }

  return {
    entryCount: zip.entryCount,
    entries: () => readEntries().catch(blameArchive),
    close: () => zip.close(),
  }
}

/** macOS writes UTF-8 without saying so. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? UTF8_FLAG : 0)
  return getFileNameLowLevel(flags, fileNameRaw, extraFields, false)
}

function kindOf(entry: Entry, name: string): ArchiveEntry['kind'] {
  const type = (entry.externalFileAttributes >>> 16) & UNIX.typeMask
  if (type === UNIX.link) return 'link'
  const isMarked = type === UNIX.folder || (entry.externalFileAttributes & DOS_FOLDER) !== 0
  return name.endsWith('/') || (isMarked && entry.uncompressedSize === 0) ? 'folder' : 'file'
}

async function* bytesOf(zip: ZipFile, entry: Entry): AsyncIterable<Uint8Array> {
  if (entry.isEncrypted()) throw new DamagedArchiveError('it is protected by a password')
  let checksum = 0
  try {
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum)
      yield chunk
    }
  } catch (error) {
    blameArchive(error)
  }
  if (checksum !== entry.crc32) throw new DamagedArchiveError('its checksum is wrong')
}
