import { PassThrough, Readable } from 'node:stream'
import { type ReadStreamOptions, ZipFile } from 'yazl'

export interface NewEntry {
  name: string
  options: Partial<ReadStreamOptions>
  /** Called once the entries before this one are written. */
  read(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>
}

/** The bytes of a zip, as ZIP64 where it needs that. Reading them throws if an entry does. */
export function zipOf(entries: Iterable<NewEntry>): AsyncIterable<Uint8Array> {
  const zip = new ZipFile()
  const output = zip.outputStream.pipe(new PassThrough())
  const fail = (error: Error) => output.destroy(error)
  let current: Readable | undefined
  // The reader learns of a failure that came before it did.
  output.on('error', () => undefined).on('close', () => current?.destroy())
  zip.on('error', fail)
  for (const entry of entries) {
    zip.addReadStreamLazy(entry.name, entry.options, (give) => {
      current = Readable.from(entry.read(), { objectMode: false }).on('error', fail)
      give(null, current)
    })
  }
  zip.end()
  return output
}
