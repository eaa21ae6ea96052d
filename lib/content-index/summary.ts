import type { JsonObject } from '../../schemas/json.js'
import type { Collection } from '../collections.js'
import { withUtcDates } from '../fields/conform.js'
import { declaredIn, fieldsOf, findValues } from '../fields/walk.js'
import { withoutKeys } from '../json.js'
import { DATE_FIELDS } from '../query/query.js'
import { termNames } from '../terms.js'
import type { StoredDocument } from './stored-document.js'

/**
 * What the content API shows of a document's front matter. The index keeps it as JSON, so that a
 * list is put together from finished pieces.
 */
export interface Summary {
  /** The fields that are the same for every request. Never empty. */
  plain: JsonObject
  /** The fields that hold media, whose URLs and sizes depend on the request and the uploads. */
  withMedia: JsonObject
}

/** A public document's summary, as a list gets it. */
export interface StoredSummary extends Pick<StoredDocument, 'id' | 'slug' | 'address'> {
  collectionName: string
  plainJson: string
  withMedia: JsonObject | null
}

/** The row `s` of `summaries` as one text. JSON holds no bare tab. */
export const SUMMARY_LINE = 'concat_ws(char(9), s.place, s.with_media, s.plain)'

export function readSummaryLine(line: string): StoredSummary {
  const [place = '', media = '', plainJson = ''] = line.split('\t')
  const [id, collectionName, slug, address] = JSON.parse(place) as [
    string,
    string,
    string,
    string | null,
  ]
  const withMedia = media === '{}' ? null : (JSON.parse(media) as JsonObject)
  return { id, collectionName, slug, address, plainJson, withMedia }
}

/** A frontend trusts `html` and `url`, so front matter may not pose as the body or as its place. */
const OWN = new Set(['content', 'html', 'headings', 'id', 'collection', 'slug', 'url'])

type Summarised = Pick<StoredDocument, 'collection' | 'fields' | 'dates' | 'readingMinutes'>

export function summaryOf(document: Summarised, timezone: string): Summary {
  const { collection, fields, dates, readingMinutes } = document
  // The one copy: there may be thousands of fields.
  const plain = shownFieldsOf(fields, collection)
  const declared = withUtcDates(declaredIn(plain, collection.fields), collection.fields, timezone)
  Object.assign(plain, declared, { readingTime: readingMinutes, tags: termNames(fields, 'tag') })
  const times = { ...dates, publishDate: dates.publishDate ?? dates.createdAt }
  for (const field of DATE_FIELDS) {
    const time = times[field]?.time
    if (time !== undefined) plain[field] = new Date(time).toISOString()
    else if (field in plain) plain[field] = null
  }
  const categories = termNames(fields, 'category')
  if ('category' in plain && !collection.fields.category?.of) plain.category = categories[0] ?? null
  if (categories.length > 1) plain.categories ??= categories

  const withMedia: JsonObject = {}
  for (const { name } of findValues(plain, fieldsOf(collection), ['media'])) {
    withMedia[name] = plain[name] ?? null
  }
  for (const name of Object.keys(withMedia)) Reflect.deleteProperty(plain, name)
  return { plain, withMedia }
}

function shownFieldsOf(fields: JsonObject, { fields: declared }: Collection): JsonObject {
  const posing = Object.keys(declared).flatMap((name) =>
    declared[name]?.type === 'markdown' ? `${name}Html` : [],
  )
  return withoutKeys(
    fields,
    (key, depth) => key.startsWith('_') || posing.includes(key) || (depth === 0 && OWN.has(key)),
  )
}
