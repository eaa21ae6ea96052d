import type { CollectionSummary, Field } from '../../schemas/collection'
import type { DocumentState } from '../../schemas/document'
import { labelOf } from '../fields/wording'
import type { Choice } from '../ui/fields'

// What a collection's list can be filtered and sorted by, and which fields it shows.

export interface Facet {
  /** Its name in the screen's address. */
  key: string
  field: string
  label: string
  /** Fixed, or the kind of term to ask the server for. */
  choices: Choice[] | 'categories' | 'tags'
  isBoolean?: boolean
}

export interface Column {
  name: string
  label: string
  field: Field
  isSortable: boolean
}

const MOST_COLUMNS = 3
const COLUMN_TYPES = ['select', 'number', 'boolean', 'date', 'text']
const SHOWN_ELSEWHERE = [
  ...['title', 'subtitle', 'excerpt', 'seoDescription', 'author', 'category', 'tags'],
  ...['publishDate', 'createdAt', 'updatedAt', 'pageType', 'parentPage'],
]

const TERM_FACETS: Facet[] = [
  { key: 'category', field: 'category', label: 'Category', choices: 'categories' },
  { key: 'tag', field: 'tags', label: 'Tag', choices: 'tags' },
]

const PAGE_TYPE: Facet = {
  key: 'type',
  field: 'pageType',
  label: 'Page type',
  choices: [
    { value: 'normal', label: 'Normal' },
    { value: 'custom', label: 'Custom' },
  ],
}

const YES_OR_NO = [
  { value: 'true', label: 'Yes' },
  { value: 'false', label: 'No' },
]

/** The API neither filters nor sorts by a private field, or one whose name reads as its syntax. */
const isQueryable = (name: string) => !/^[-+_]|[[\],]|^\s|\s$/.test(name)

function ownFields({ fields }: CollectionSummary): [string, Field][] {
  return Object.entries(fields).filter(([name]) => !SHOWN_ELSEWHERE.includes(name))
}

export function statesOf({ name }: CollectionSummary): DocumentState[] {
  return ['draft', 'scheduled', 'published', ...(name === 'pages' ? ['hidden' as const] : [])]
}

export function facetsOf(collection: CollectionSummary): Facet[] {
  const declared = ownFields(collection).flatMap(([name, field]): Facet[] => {
    const isBoolean = field.type === 'boolean'
    const options = (field.of ?? field).options?.map((value) => ({ value, label: value }))
    const choices = isBoolean ? YES_OR_NO : options
    if (!choices || !isQueryable(name)) return []
    return [{ key: `field.${name}`, field: name, label: labelOf(name, field), choices, isBoolean }]
  })
  return [...(collection.name === 'pages' ? [PAGE_TYPE] : []), ...declared, ...TERM_FACETS]
}

export function columnsOf(collection: CollectionSummary): Column[] {
  return ownFields(collection)
    .filter(([, { type }]) => COLUMN_TYPES.includes(type))
    .slice(0, MOST_COLUMNS)
    .map(([name, field]) => {
      return { name, field, label: labelOf(name, field), isSortable: isQueryable(name) }
    })
}

/** The first is the usual one. */
export function sortsOf(collection: CollectionSummary): [Choice, ...Choice[]] {
  const newest = { value: '-publishDate', label: 'Newest first' }
  const byTitle = { value: 'title', label: 'Title, A to Z' }
  const others = [
    { value: 'publishDate', label: 'Oldest first' },
    { value: '-updatedAt', label: 'Last edited' },
    { value: 'updatedAt', label: 'Longest unedited' },
  ]
  const reversed = { value: '-title', label: 'Title, Z to A' }
  const declared = columnsOf(collection)
    .filter(({ isSortable }) => isSortable)
    .flatMap(({ name, label }) => [
      { value: name, label: `${label}, ascending` },
      { value: `-${name}`, label: `${label}, descending` },
    ])
  return collection.name === 'pages'
    ? [byTitle, reversed, newest, ...others, ...declared]
    : [newest, ...others, byTitle, reversed, ...declared]
}
