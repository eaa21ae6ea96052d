import type { DocumentState } from '../../schemas/document.js'
import type { Collection } from '../collections.js'

export { DATE_FIELDS } from '../document/stated.js'

export const OPERATORS = ['eq', 'ne', 'gt', 'gte', 'lt', 'lte', 'in', 'contains', 'exists'] as const
export type Operator = (typeof OPERATORS)[number]

export interface Filter {
  field: string
  operator: Operator
  /** One value, or several for `in`. Dates are Unix milliseconds; all else is text as typed. */
  values: (string | number)[]
}

export interface SortKey {
  field: string
  descending: boolean
}

// No field that can be sorted by has a name like these.
/** Sorts normal pages' folder before custom pages', then by path. */
export const BY_FILE = '_file'
export const BY_PATH = '_path'

/** The values that a document has for each sort key, then its id. Null where it has none. */
export type Position = (string | number | null)[]

export interface DocumentQuery {
  collection: Collection
  /** Visitors see only public documents; editors see drafts and scheduled ones too. */
  audience: 'visitors' | 'editors'
  filters: Filter[]
  /** Ties go by id. */
  sort: SortKey[]
  state?: DocumentState
  search?: string
  /** Puts the documents whose title matches `search` before the others. */
  titlesFirst?: boolean
  /** Undefined for all. */
  limit?: number
  offset: number
  after?: Position
}

/** A ranked search of the public documents. */
export interface SearchQuery {
  text: string
  collection?: Collection
  limit: number
  offset: number
  /** Start after this document, if it is still among the results, and not at `offset`. */
  afterId?: string
}
