// A path here is relative to the uploads folder, and spelt as the store spells it.
import { createHash, randomBytes } from 'node:crypto'
import type { MediaType } from '../../schemas/media.js'
import { fold } from '../search/words.js'
import { extensionOf, fileTypeOf } from './file-types.js'

export const SIDECAR_SUFFIX = '.metadata.json'
export const FOLDERS: Readonly<Record<MediaType, string>> = {
  image: 'images',
  document: 'documents',
}

/** Leaves room in a file name for the id, and for the suffix of a sidecar or a resized copy. */
const MAX_STEM_LENGTH = 200

/** Sidecars and their backups, dot files, and what editors, browsers and systems leave around. */
const NOT_MEDIA = [
  /\.metadata\.json/i,
  /(^|\/)(\.|~\$|_temp|__MACOSX\/)|\\/i,
  /(~|#|\.(tmp|temp|part|partial|crdownload|swp|bak))$/i,
  /(^|\/)(thumbs\.db|desktop\.ini)$/i,
  /^_?(tmp|temp|trash)\//i,
]

export const isMediaPath = (path: string): boolean => !NOT_MEDIA.some((rule) => rule.test(path))

/** The path of the file that a sidecar belongs to. Any other path stands for itself. */
export const ownerOf = (path: string): string =>
  path.endsWith(SIDECAR_SUFFIX) ? path.slice(0, -SIDECAR_SUFFIX.length) : path

export const urlOf = (path: string): string => `/${path}`.normalize('NFC')
export const sitePathOf = (path: string): string => `content/uploads/${path}`

/** The two usual folders decide. Anywhere else the extension does. */
export function mediaTypeOf(path: string): MediaType {
  if (path.startsWith(`${FOLDERS.image}/`)) return 'image'
  if (path.startsWith(`${FOLDERS.document}/`)) return 'document'
  return fileTypeOf(path)?.type ?? 'document'
}

export function newPathFor(uploadedName: string, type: MediaType): string {
  const stem = fold(uploadedName.slice(0, uploadedName.lastIndexOf('.')))
    .replace(/[^a-z0-9\s_-]/g, '')
    .replace(/[\s_-]+/g, '-')
    .slice(0, MAX_STEM_LENGTH)
    .replace(/^-|-$/g, '')
  const id = randomBytes(8).toString('hex')
  return `${FOLDERS[type]}/${stem || 'file'}-${id}.${extensionOf(uploadedName)}`
}

/** The id that a file's name claims. It counts only if no other file claims it. */
export function idInName(path: string): string | undefined {
  return /-([0-9a-f]{16}|[0-9a-f]{12})(?:\.[^./]*)?$/i.exec(path)?.[1]
}

/** The id of any other file. Documents hold such ids, so this must never change. */
export function idFromPath(path: string): string {
  return createHash('sha256').update(path.normalize('NFC')).digest('hex').slice(0, 16)
}
