import type { FileHandle } from 'node:fs/promises'
import { Readable } from 'node:stream'
import { RandomAccessReader } from 'yauzl'
import { kibibytes } from '../sizes.js'

const CHUNK_BYTES = kibibytes(256)

type Done = (error: Error | null, bytesRead?: number) => void

/**
 * How yauzl gets at a file. Its own way reads 16 KiB at a time, and throws where nobody can catch
 * it when one of several entries that are being read is abandoned.
 */
export class FileRanges extends RandomAccessReader {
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
    this.handle.read(buffer, offset, length, position).then(({ bytesRead }) => {
      done(null, bytesRead)
    }, done)
  }

  override createReadStream({ start, end }: { start: number; end: number }): Readable {
    return Readable.from(this.#chunks(start, end), { objectMode: false })
  }

  /** Closing a file that was only read can lose nothing. */
  override close(done: Done): void {
    const finish = () => done(null)
    this.handle.close().then(finish, finish)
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
