import type { MediaType } from '../../schemas/media.js'
import { SANDBOX, typeHeadersFor, UNKNOWN_TYPE } from '../http/media-types.js'

export interface FileType {
  type: MediaType
  /** The format that the bytes must have, where it is checked. */
  format?: string
}

const IMAGES = 'jpg jpeg png gif webp svg avif ico'
const UNCHECKED_DOCUMENTS =
  'doc docx txt md rtf odt ods odp xls xlsx ppt pptx csv json epub zip mp3 m4a ogg wav mp4 webm vtt woff2'

const each = (extensions: string, typeOf: (extension: string) => FileType) =>
  extensions.split(' ').map((extension) => [extension, typeOf(extension)] as const)

/** What may be uploaded, by extension. */
export const FILE_TYPES: ReadonlyMap<string, FileType> = new Map([
  ...each(IMAGES, (name) => ({ type: 'image', format: name === 'jpg' ? 'jpeg' : name })),
  ['pdf', { type: 'document', format: 'pdf' }],
  ...each(UNCHECKED_DOCUMENTS, () => ({ type: 'document' })),
])

/** In lower case and without the dot. Empty if the name has none. */
export function extensionOf(name: string): string {
  return /\.([^./]*)$/.exec(name)?.[1]?.toLowerCase() ?? ''
}

export const fileTypeOf = (name: string): FileType | undefined => FILE_TYPES.get(extensionOf(name))

/** How a file is sent so that it cannot act as a page or a script of the site. */
export function contentHeadersFor(name: string): Record<string, string> {
  if (fileTypeOf(name)) return typeHeadersFor(name)
  return { 'content-type': UNKNOWN_TYPE, 'content-disposition': 'attachment', ...SANDBOX }
}
