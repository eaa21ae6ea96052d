import type { IncomingHttpHeaders } from 'node:http'
import type { BlobEntry, ByteRange } from '../blobs/blobs.js'
import { entityTagsIn } from './entity-tags.js'
import { typeHeadersFor } from './media-types.js'

export interface FileAnswer {
  status: 200 | 206 | 304 | 416
  headers: Record<string, string | number>
  /** The bytes to send, if there are any. */
  range?: ByteRange
}

/** How to answer a GET for a file, given the request's conditions and range. */
export function answerForFile(file: BlobEntry, asked: IncomingHttpHeaders): FileAnswer {
  const { path, size, modifiedAt } = file
  const tag = `${size.toString(36)}-${modifiedAt.getTime().toString(36)}`
  const validators = {
    etag: `"${tag}"`,
    'last-modified': modifiedAt.toUTCString(),
    // An asset keeps its address when it is edited, so a browser must ask each time.
    'cache-control': 'no-cache',
  }
  if (isKnown(asked, tag, validators['last-modified'])) return { status: 304, headers: validators }

  const condition = asked['if-range']
  const isSameFile = [undefined, validators.etag, validators['last-modified']].some(
    (version) => version === condition,
  )
  const part = isSameFile ? rangeIn(asked.range, size) : undefined
  if (part && part.start > part.end) {
    return { status: 416, headers: { 'content-range': `bytes */${size}` } }
  }

  const range = part ?? { start: 0, end: size - 1 }
  const headers = {
    ...validators,
    'accept-ranges': 'bytes',
    ...typeHeadersFor(path),
    'content-length': range.end - range.start + 1,
    ...(part && { 'content-range': `bytes ${part.start}-${part.end}/${size}` }),
  }
  return { status: part ? 206 : 200, headers, range: size > 0 ? range : undefined }
}

function isKnown(asked: IncomingHttpHeaders, tag: string, lastModified: string): boolean {
  const known = asked['if-none-match']
  if (known !== undefined) return entityTagsIn(known)?.includes(tag) ?? true
  return Date.parse(lastModified) <= Date.parse(asked['if-modified-since'] ?? '')
}

/** One range, whose start is past its end if it misses the file. Any other header is ignored. */
function rangeIn(header: string | undefined, size: number): ByteRange | undefined {
  const [, first = '', last = ''] = /^bytes=(\d*)-(\d*)$/i.exec(header?.trim() ?? '') ?? []
  if (first === '' && last === '') return undefined
  if (first === '') return { start: Math.max(size - Number(last), 0), end: size - 1 }
  const [start, end] = [Number(first), last === '' ? Infinity : Number(last)]
  return start > end ? undefined : { start, end: Math.min(end, size - 1) }
}
