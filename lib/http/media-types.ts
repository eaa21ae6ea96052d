import { extname } from 'node:path'

const utf8 = (type: string) => `${type}; charset=utf-8`
const openDocument = (kind: string) => `application/vnd.oasis.opendocument.${kind}`
const office = (kind: string) => `application/vnd.openxmlformats-officedocument.${kind}`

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
    epub: 'application/epub+zip',
    rtf: 'application/rtf',
    doc: 'application/msword',
    xls: 'application/vnd.ms-excel',
    ppt: 'application/vnd.ms-powerpoint',
    docx: office('wordprocessingml.document'),
    xlsx: office('spreadsheetml.sheet'),
    pptx: office('presentationml.presentation'),
    odt: openDocument('text'),
    ods: openDocument('spreadsheet'),
    odp: openDocument('presentation'),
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

export const UNKNOWN_TYPE = 'application/octet-stream'

/** For a file that could otherwise run script as the site when it is opened directly. */
export const SANDBOX = { 'content-security-policy': "sandbox; script-src 'none'" }

const contentTypeOf = (name: string) => MEDIA_TYPES.get(extname(name).toLowerCase()) ?? UNKNOWN_TYPE

/** The type of a file, by its name. SVG and other XML are documents, and get the sandbox. */
export function typeHeadersFor(name: string): Record<string, string> {
  const type = contentTypeOf(name)
  return { 'content-type': type, ...(type.endsWith('xml') && SANDBOX) }
}

/** Whether files of this type are not compressed already. */
export const isCompressible = (name: string): boolean =>
  /^text\/|utf-8$|(xml|wasm|ttf|otf|fontobject|icon|bmp)$/.test(contentTypeOf(name))
