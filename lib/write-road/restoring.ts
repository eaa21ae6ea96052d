import { isDeepStrictEqual } from 'node:util'
import type { JsonObject } from '../../schemas/json.js'
import { type Collection, folderOf } from '../collections.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { idFromPath, slugsFromPath } from '../document/index.js'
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

/** Gives a document an earlier text. It stays where it is, and as public or hidden as it is. */
export async function takeBackText(trip: Trip, document: StoredDocument, { bytes }: Earlier) {
  const { changes } = trip
  const current = await changes.bytesOf(document)
  if (current.equals(bytes)) return
  const fieldsIn = (text: Buffer) => changes.read(text, document.path).fields
  const [now, then] = [fieldsIn(current), fieldsIn(bytes)]
  const kept = STANDING.filter((key) => !isDeepStrictEqual(now[key], then[key]))
  const fields = Object.fromEntries(kept.map((key) => [key, now[key] ?? null]))
  changes.edit(document, { fields, base: bytes })
}

export interface Revival extends Earlier {
  id: string
  /** The unreadable file that stands in its place. */
  over?: { path: string; digest: string }
}

/**
 * Brings back a document that is gone, byte for byte unless another has taken its id, slug or
 * file. Returns its id, and a sentence if it had to move.
 */
export async function bringBack(
  trip: Trip,
  source: Source,
  collection: Collection,
  revival: Revival,
  nextId: () => string,
): Promise<{ id: string; note?: string }> {
  const { index, changes } = trip
  const { bytes, over } = revival
  const stated = changes.read(bytes, revival.path).fields
  const wanted = typeof stated.slug === 'string' ? stated.slug : slugsFromPath(revival.path).short
  let slug = wanted
  for (let number = 2; index.bySlug(collection, slug); number++) slug = `${wanted}-${number}`

  const place = slug === wanted ? revival.path : `${folderOf(revival.path)}/${slug}.md`
  const path = over?.path ?? (await numberedPath(place, source))
  const id = index.isIdTaken(revival.id) ? nextId() : revival.id
  const fields: JsonObject = {}
  if ((stated.id ?? idFromPath(path)) !== id) fields.id = id
  if (slug !== wanted) Object.assign(fields, { slug, status: 'draft' })
  changes.putBack({ ...revival, slug: wanted }, path, fields, over?.digest)

  if (slug === wanted) return { id }
  return { id, note: `The slug "${wanted}" is in use, so it is back as the draft "${slug}".` }
}
