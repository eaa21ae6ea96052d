import type { IncomingHttpHeaders } from 'node:http'
import { extname } from 'node:path'
import type { BlobEntry, ByteRange } from '../blobs/blobs.js'
import { entityTagsIn } from './entity-tags.js'

const utf8 = (type: string) => `${type}; charset=utf-8`

const MEDIA_TYPES = new Map(
  Object.entries({
    css: utf8('text/css'),
    'js mjs cjs': utf8('text/javascript'),
    'json map': utf8('application/json'),
    webmanifest: utf8('application/manifest+json'),
    'html htm': utf8('text/html'),
    txt: utf8('text/plain'),
    md: utf8('text/markdown'),
    csv: utf8('text/csv'),
    vtt: utf8('text/vtt'),
    xml: 'application/xml',
    'xsl xslt': 'application/xslt+xml',
    wasm: 'application/wasm',
    pdf: 'application/pdf',
    zip: 'application/zip',
    svg: 'image/svg+xml',
    png: 'image/png',
    apng: 'image/apng',
    'jpg jpeg jfif': 'image/jpeg',
    jxl: 'image/jxl',
    gif: 'image/gif',
    webp: 'image/webp',
    avif: 'image/avif',
    bmp: 'image/bmp',
    'ico cur': 'image/x-icon',
    woff: 'font/woff',
    woff2: 'font/woff2',
    ttf: 'font/ttf',
    otf: 'font/otf',
    eot: 'application/vnd.ms-fontobject',
    mp3: 'audio/mpeg',
    m4a: 'audio/mp4',
    'ogg oga opus': 'audio/ogg',
    wav: 'audio/wav',
    'mp4 m4v': 'video/mp4',
    mov: 'video/quicktime',
    ogv: 'video/ogg',
    webm: 'video/webm',
  }).flatMap(([extensions, type]) => extensions.split(' ').map((name) => [`.${name}`, type])),
)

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

  const type = MEDIA_TYPES.get(extname(path).toLowerCase()) ?? 'application/octet-stream'
  const range = part ?? { start: 0, end: size - 1 }
  const headers = {
    ...validators,
    'accept-ranges': 'bytes',
    'content-type': type,
    'content-length': range.end - range.start + 1,
    // Opened directly, SVG and other XML are documents, and could run script as the site.
    ...(type.endsWith('xml') && { 'content-security-policy': "sandbox; script-src 'none'" }),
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
