import type { FileHandle } from 'node:fs/promises'
import { Readable } from 'node:stream'
import { RandomAccessReader } from 'yauzl'
import { kibibytes } from '../sizes.js'

const CHUNK_BYTES = kibibytes(256)
const WINDOW_BYTES = kibibytes(64)

type Done = (error: Error | null, bytesRead?: number) => void

/**
 * How yauzl gets at a file. Its own way reads 16 KiB at a time, and throws where nobody can catch
 * it when one of several entries that are being read is abandoned.
 */
export class FileRanges extends RandomAccessReader {
  #window = { start: 0, bytes: Buffer.alloc(0) }

  constructor(private readonly handle: FileHandle) {
    super()
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: Done,
  ): void {
    this.#bytesAt(position, length).then((bytes) => done(null, bytes.copy(buffer, offset)), done)
  }

  override createReadStream({ start, end }: { start: number; end: number }): Readable {
    return Readable.from(this.#chunks(start, end), { objectMode: false })
  }

  /** Closing a file that was only read can lose nothing. */
  override close(done: Done): void {
    const finish = () => done(null)
    this.handle.close().then(finish, finish)
  }

  /** yauzl asks twice for each entry's few bytes, and a trip to the disk for each would be slow. */
  async #bytesAt(position: number, length: number): Promise<Buffer> {
    const { start, bytes } = this.#window
    const at = position - start
    if (at >= 0 && at + length <= bytes.length) return bytes.subarray(at, at + length)
    const buffer = Buffer.allocUnsafe(Math.max(length, WINDOW_BYTES))
    const { bytesRead } = await this.handle.read(buffer, 0, buffer.length, position)
    this.#window = { start: position, bytes: buffer.subarray(0, bytesRead) }
    return buffer.subarray(0, Math.min(length, bytesRead))
  }

  async *#chunks(start: number, end: number): AsyncGenerator<Buffer> {
    for (let at = start; at < end;) {
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - at))
      const { bytesRead } = await this.handle.read(buffer, 0, buffer.length, at)
      if (bytesRead === 0) throw new Error('it ends too early')
      at += bytesRead
      yield buffer.subarray(0, bytesRead)
    }
  }
}
