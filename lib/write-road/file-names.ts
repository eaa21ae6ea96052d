import { posix } from 'node:path'
import { CUSTOM_FOLDER, folderOf } from '../collections.js'
import type { IndexReader } from '../content-index/reader.js'
import { isDocumentPath } from '../document/index.js'
import { type Source, UnreadableFileError } from '../source/source.js'
import { slugTaken } from './errors.js'
import type { Proposal } from './proposal.js'

/** Where a document's file belongs: named after its slug, in the folder of its type. */
function wantedPath({ collection, before, changes, slug, isCustom }: Proposal): string {
  const folder = isCustom ? CUSTOM_FOLDER : collection.folders[0]
  if (!before) return `${folder}/${slug}.md`

  const isRenamed = slug !== before.slug
  if (!isRenamed && changes.pageType === undefined) return before.path
  const { dir, name, ext } = posix.parse(folder + before.path.slice(folderOf(before.path).length))
  // An index.md stays with the other files of its folder.
  const keepsName = !isRenamed || (name.toLowerCase() === 'index' && dir !== folder)
  return `${dir}/${keepsName ? name : slug}${ext}`
}

/** The wanted path, or a numbered one if another document's file has that name. */
export async function freePath(
  proposal: Proposal,
  source: Source,
  index: IndexReader,
): Promise<string> {
  const { collection, before, slug } = proposal
  const wanted = wantedPath(proposal)
  if (wanted === before?.path) return wanted
  // Once mended, that file will most likely want this slug.
  if (index.isSetAside(wanted)) throw slugTaken(collection, slug, !before)
  return numberedPath(wanted, source, before?.path)
}

/** The first of `a.md`, `a-2.md` and so on that is free, or is the document's `own`. */
export async function numberedPath(wanted: string, source: Source, own?: string): Promise<string> {
  const { dir, name, ext } = posix.parse(wanted)
  for (let number = 1, path = wanted; ; path = `${dir}/${name}-${++number}${ext}`) {
    if (path === own) return path
    if (isDocumentPath(path) && !(await isOccupied(source, path))) return path
  }
}

async function isOccupied(source: Source, path: string): Promise<boolean> {
  try {
    return (await source.read(path)) !== undefined
  } catch (error) {
    if (error instanceof UnreadableFileError) return true
    throw error
  }
}
