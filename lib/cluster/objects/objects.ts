import { join } from 'node:path'
import type { Readable } from 'node:stream'
import type { ByteRange } from '../../blobs/blobs.js'
import type { Config } from '../../config/index.js'
import { folderObjects } from './folder-objects.js'

/** Where a cluster keeps the bytes of its blobs. An object is written once, and never changed. */
export interface Objects {
  /** For messages. */
  location: string
  put(key: string, content: AsyncIterable<Uint8Array>): Promise<void>
  get(key: string, range?: ByteRange): Promise<Readable | undefined>
  delete(key: string): Promise<void>
  /** Throws if the store is out of reach. */
  probe(): Promise<void>
  close(): void
}

export async function openObjects({ dir, s3 }: Pick<Config, 'dir' | 's3'>): Promise<Objects> {
  // A dot folder, which a server that runs on the files alone would neither list nor serve.
  if (s3.url === undefined) return folderObjects(join(dir, 'content/uploads/.objects'))
  const { s3Objects } = await import('./s3-objects.js')
  return s3Objects({ ...s3, url: s3.url })
}
