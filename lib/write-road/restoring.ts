import { isDeepStrictEqual } from 'node:util'
import type { JsonObject } from '../../schemas/json.js'
import { type Collection, folderOf, PAGES } from '../collections.js'
import type { IndexReader } from '../content-index/reader.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { idFromPath, slugsFromPath } from '../document/index.js'
import { pickKeys } from '../json.js'
import { parentOf } from '../page-tree/ancestry.js'
import { isCustom } from '../page-tree/stored-pages.js'
import type { Source } from '../source/source.js'
import { numberedPath } from './file-names.js'
import type { Trip } from './trip.js'

/** The text that a document's file once had. */
export interface Earlier {
  path: string
  bytes: Buffer
}

/** What decides where a document is, and whether it is public. */
const STANDING = ['id', 'slug', 'status', 'publishDate', 'pageType', 'parentPage', 'aliases']

/** The changes that let an earlier text stand, at `path`, as the text `current` does. */
async function keepStanding({ changes }: Trip, path: string, earlier: Earlier, current: Buffer) {
  const fieldsIn = async (bytes: Buffer, at = path) => (await changes.read(bytes, at)).fields
  const then = await fieldsIn(earlier.bytes)
  const now = await fieldsIn(current)
  // A title can come from the name that the file had.
  const { title = null } = await fieldsIn(earlier.bytes, earlier.path)
  const wanted: JsonObject = { ...pickKeys(now, STANDING), title }
  const keys = [...STANDING, 'title'].filter((key) => !isDeepStrictEqual(wanted[key], then[key]))
  return Object.fromEntries(keys.map((key) => [key, wanted[key] ?? null]))
}

/** Gives a document an earlier text. It stays where it is, and as public or hidden as it is. */
export async function takeBackText(trip: Trip, document: StoredDocument, earlier: Earlier) {
  const current = await trip.changes.bytesOf(document)
  if (current.equals(earlier.bytes)) return
  const fields = await keepStanding(trip, document.path, earlier, current)
  trip.changes.edit(document, { fields, base: earlier.bytes })
}

/** An unreadable file says nothing of its standing, so the `last` text that could be read does. */
export async function standingOver(trip: Trip, path: string, earlier: Earlier, last?: Earlier) {
  return last ? keepStanding(trip, path, earlier, last.bytes) : { status: 'draft' }
}

export interface Revival extends Earlier {
  id: string
  /** The unreadable file that stands in its place. */
  over?: { path: string; digest: string }
  /** Fields that are to differ from the text's own. */
  standing?: JsonObject
}

/**
 * Brings back a document that is gone, byte for byte unless another has taken its id, slug or
 * file. Returns its id, and a sentence for each thing that had to change.
 */
export async function bringBack(
  trip: Trip,
  source: Source,
  collection: Collection,
  revival: Revival,
  nextId: () => string,
): Promise<{ id: string; notes: string[] }> {
  const { index, changes } = trip
  const { bytes, over, standing } = revival
  const stated = { ...(await changes.read(bytes, revival.path)).fields, ...standing }
  const wanted = typeof stated.slug === 'string' ? stated.slug : slugsFromPath(revival.path).short
  let slug = wanted
  for (let number = 2; index.bySlug(collection, slug); number++) slug = `${wanted}-${number}`

  const place = slug === wanted ? revival.path : `${folderOf(revival.path)}/${slug}.md`
  const path = over?.path ?? (await numberedPath(place, source))
  const id = index.isIdTaken(revival.id) ? nextId() : revival.id
  const fields: JsonObject = { ...standing }
  const notes = []
  if ((stated.id ?? idFromPath(path)) !== id) fields.id = id
  if (slug !== wanted) {
    Object.assign(fields, { slug, status: 'draft' })
    notes.push(`The slug "${wanted}" is in use, so it is back as the draft "${slug}".`)
  }
  const parent = collection.kind === 'page' ? renamedParent(index, stated) : undefined
  if (parent) {
    fields.parentPage = parent.slug
    notes.push(`Its parent has been renamed, so it is back below "${parent.slug}".`)
  }
  await changes.putBack({ ...revival, slug: wanted }, path, fields, over?.digest)
  return { id, notes }
}

function renamedParent(index: IndexReader, fields: JsonObject): StoredDocument | undefined {
  const slug = parentOf(fields)
  if (slug === null || index.bySlug(PAGES, slug)) return undefined
  const page = index.byFormerSlug(PAGES, slug)
  return isCustom(page) ? page : undefined
}
