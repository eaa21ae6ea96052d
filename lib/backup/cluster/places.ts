// Where the files of an archive are in a cluster.
import { isBlobPath } from '../../blobs/blobs.js'
import { mebibytes } from '../../sizes.js'
import { DATA_FOLDER } from '../../source/source.js'
import { CONTENT, TRASH } from '../layout.js'
import type { FileRecord } from '../manifest.js'

/** Blobs that Aerie has no use for, and keeps so that a later backup gives them back. */
const OTHER = 'other'

/** A row is read whole. Only what lies beside the documents, such as a video, is this large. */
const LARGEST_ROW = mebibytes(64)

export function placeInCluster({ path, size }: FileRecord): { file: string } | { blob: string } {
  if (path.startsWith(`${DATA_FOLDER}/`) && size <= LARGEST_ROW) {
    return { file: path.slice(DATA_FOLDER.length + 1) }
  }
  if (path.startsWith(`${TRASH}/`)) return { blob: path }
  const inner = path.slice(CONTENT.length + 1)
  return { blob: isBlobPath(inner) && !inner.startsWith(TRASH) ? inner : `${OTHER}/${inner}` }
}

export function archivePathOfBlob(path: string): string {
  if (path.startsWith(`${TRASH}/`)) return path
  return `${CONTENT}/${path.startsWith(`${OTHER}/`) ? path.slice(OTHER.length + 1) : path}`
}
