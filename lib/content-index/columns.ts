import { Fragment, sql } from '../sqlite/fragment.js'

/** Gives a column of the document that the row `d` stands for. */
export type ColumnReader = (name: string) => Fragment

export const documentColumn: ColumnReader = (name) => new Fragment(`d.${name}`)

const COPIED_TO_TERM_USES = new Set(['id', 'path', 'collection', 'published_at'])

export const termUseColumn: ColumnReader = (name) =>
  COPIED_TO_TERM_USES.has(name)
    ? documentColumn(name)
    : new Fragment(`(SELECT ${name} FROM documents WHERE key = d.key)`)

/** The fields that are columns. Every other one is in `field_values`. */
const FIELD_COLUMNS = new Map([
  ['id', 'id'],
  ['slug', 'claimed_slug'],
  ['url', 'address'],
  ['collection', 'collection'],
  ['status', 'status'],
  ['readingTime', 'reading_minutes'],
  ['publishDate', 'published_at'],
  ['createdAt', 'created_at'],
  ['updatedAt', 'updated_at'],
])

export function columnOfField(field: string, column: ColumnReader): Fragment | undefined {
  const name = FIELD_COLUMNS.get(field)
  if (name === undefined) return undefined
  return name === 'address' ? sql`coalesce(${column(name)}, '')` : column(name)
}
