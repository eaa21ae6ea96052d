import type { Collections } from '../collections.js'
import { Fragment, sql } from '../sqlite/fragment.js'
import { DOCUMENT_JSON, type StoredDocument, toDocument } from './stored-document.js'
import { type StoredSummary, SUMMARY_LINE, readSummaryLine } from './summary.js'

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

export const SUMMARY: Projection<StoredSummary> = {
  joins: sql`CROSS JOIN summaries s USING (key)`,
  line: new Fragment(SUMMARY_LINE),
  read: readSummaryLine,
}

export const ID: Projection<string> = {
  joins: sql``,
  line: sql`json_quote(page.id)`,
  read: (json) => JSON.parse(json) as string,
}
