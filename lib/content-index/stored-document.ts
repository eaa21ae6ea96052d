import type { JsonObject } from '../../schemas/json.js'
import type { Collection, Collections } from '../collections.js'
import type { ParsedDocument } from '../document/index.js'

/** A document as the index has it. Its body is fetched apart, by `key`. */
export interface StoredDocument {
  /** The index's own number, good until the next change. */
  key: number
  collection: Collection
  /** Below the source's root. */
  path: string
  id: string
  slug: string
  /** Where it is, or will be, on the site. Null for an orphaned page, or without a `url`. */
  address: string | null
  isPublic: boolean
  /** Changes with any byte of the file. */
  digest: string
  /** The front matter under Aerie's names, derived and default values included. */
  fields: JsonObject
  dates: ParsedDocument['dates']
  readingMinutes: number
}

export interface DocumentRow {
  json: string
}

/**
 * One JSON text for the document `d`: the driver hands over each column at a price. The fields get
 * a first place for the id here, which spares copying them. They are never empty: each has a status.
 */
export const DOCUMENT_JSON = `concat_ws(',',
  json_array(d.key, d.path, d.id, d.slug, d.address, d.live, d.digest, d.reading_minutes),
  d.dates, '{"id":null', substr(d.fields, 2))`

type Columns = [number, string, string, string, string | null, number, string, number]

export function toDocument({ json }: DocumentRow, collections: Collections): StoredDocument {
  const [columns, dates, fields] = JSON.parse(`[${json}]`) as [
    Columns,
    StoredDocument['dates'],
    JsonObject,
  ]
  const [key, path, id, slug, address, live, digest, readingMinutes] = columns
  // A stated slug is shown as it is written, which may be another Unicode form.
  fields.slug ||= slug
  fields.id = id
  const collection = collections.of(path)
  const isPublic = live === 1
  return {
    key,
    collection,
    path,
    id,
    slug,
    address,
    isPublic,
    digest,
    fields,
    dates,
    readingMinutes,
  }
}

export function titleOf({ fields, slug }: StoredDocument): string {
  return typeof fields.title === 'string' ? fields.title : slug
}
