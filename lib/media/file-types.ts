import type { MediaType } from '../../schemas/media.js'

export interface FileType {
  type: MediaType
  contentType: string
  /** The format that the bytes must have, where it is checked. */
  format?: string
}

const image = (format: string, contentType = `image/${format}`): FileType => ({
  type: 'image',
  contentType,
  format,
})
const document = (contentType: string): FileType => ({ type: 'document', contentType })
const text = (type: string) => document(`${type}; charset=utf-8`)
const openDocument = (kind: string) => document(`application/vnd.oasis.opendocument.${kind}`)
const office = (kind: string) => document(`application/vnd.openxmlformats-officedocument.${kind}`)

/** What may be uploaded, by extension. */
export const FILE_TYPES: ReadonlyMap<string, FileType> = new Map(
  Object.entries({
    jpg: image('jpeg'),
    jpeg: image('jpeg'),
    png: image('png'),
    gif: image('gif'),
    webp: image('webp'),
    svg: image('svg', 'image/svg+xml'),
    avif: image('avif'),
    ico: image('ico', 'image/x-icon'),
    pdf: { ...document('application/pdf'), format: 'pdf' },
    doc: document('application/msword'),
    docx: office('wordprocessingml.document'),
    txt: text('text/plain'),
    md: text('text/markdown'),
    rtf: document('application/rtf'),
    odt: openDocument('text'),
    ods: openDocument('spreadsheet'),
    odp: openDocument('presentation'),
    xls: document('application/vnd.ms-excel'),
    xlsx: office('spreadsheetml.sheet'),
    ppt: document('application/vnd.ms-powerpoint'),
    pptx: office('presentationml.presentation'),
    csv: text('text/csv'),
    json: text('application/json'),
    epub: document('application/epub+zip'),
    zip: document('application/zip'),
    mp3: document('audio/mpeg'),
    m4a: document('audio/mp4'),
    ogg: document('audio/ogg'),
    wav: document('audio/wav'),
    mp4: document('video/mp4'),
    webm: document('video/webm'),
    vtt: text('text/vtt'),
    woff2: document('font/woff2'),
  }),
)

/** In lower case and without the dot. Empty if the name has none. */
export function extensionOf(name: string): string {
  return /\.([^./]*)$/.exec(name)?.[1]?.toLowerCase() ?? ''
}

export const fileTypeOf = (name: string): FileType | undefined => FILE_TYPES.get(extensionOf(name))

/** How a file is sent so that it cannot act as a page or a script of the site. */
export function contentHeadersFor(name: string): Record<string, string> {
  const contentType = fileTypeOf(name)?.contentType
  const sandbox = { 'content-security-policy': "sandbox; script-src 'none'" }
  if (!contentType) {
    const download = { 'content-disposition': 'attachment' }
    return { 'content-type': 'application/octet-stream', ...download, ...sandbox }
  }
  return { 'content-type': contentType, ...(contentType.endsWith('xml') && sandbox) }
}
