import type { Collections } from '../collections.js'
import { Fragment, sql } from '../sqlite/fragment.js'
import { DOCUMENT_JSON, type StoredDocument, toDocument } from './stored-document.js'
import type { StoredSummary } from './summary.js'

/** How a list reads its documents. The driver hands over each row at a price, so all come as one text. */
export interface Projection<Item> {
  /** Joins to the rows `page`, which have a `key` and an `id`. */
  joins: Fragment
  /** Text without a line break. */
  line: Fragment
  read: (line: string, collections: Collections) => Item
}

export const WHOLE: Projection<StoredDocument> = {
  joins: sql`CROSS JOIN documents d USING (key)`,
  line: new Fragment(DOCUMENT_JSON),
  read: (json, collections) => toDocument({ json }, collections),
}

/** Only for visitors' queries. JSON holds no bare tab. */
export const SUMMARY: Projection<StoredSummary> = {
  joins: sql`CROSS JOIN documents d INDEXED BY live_by_key ON d.key = page.key AND d.live
    CROSS JOIN summaries s ON s.key = page.key`,
  line: sql`concat(json_array(d.id, d.slug, d.address, json(s.with_media)), char(9), s.plain)`,
  read(line) {
    const tab = line.indexOf('\t')
    type Head = [string, string, string | null, StoredSummary['withMedia']]
    const [id, slug, address, withMedia] = JSON.parse(line.slice(0, tab)) as Head
    return { id, slug, address, withMedia, plainJson: line.slice(tab + 1) }
  },
}


export const ID: Projection<string> = {
  joins: sql``,
  line: sql`json_quote(page.id)`,
  read: (json) => JSON.parse(json) as string,
}
