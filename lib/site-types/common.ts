// What the items of every site have, whatever is declared. lib/content-api/item.ts sends it.
import type { Member } from './syntax.js'

const text = (name: string): Member => ({ name, type: 'string' })
const optional = (name: string, type = 'string'): Member => ({ name, type, isOptional: true })
const noted = (member: Member, note: string): Member => ({ ...member, notes: [note] })

export const MEDIA: Member[] = [
  noted(text('src'), 'A whole URL, ready for use.'),
  noted(optional('srcset'), 'Of an uploaded image, as `width` and `height` are.'),
  optional('width', 'number'),
  optional('height', 'number'),
  noted(text('url'), 'As it is stored.'),
  ...['id', 'alt', 'caption'].map((name) => optional(name)),
]

export const COMMON_FIELDS: Member[] = [
  ...['id', 'slug', 'title'].map(text),
  noted({ name: 'status', type: "'published' | 'draft'" }, 'A draft shows only in a preview.'),
  noted({ name: 'readingTime', type: 'number' }, 'In minutes.'),
  noted(optional('publishDate', 'string | null'), 'ISO 8601 in UTC, as every date is.'),
  optional('createdAt', 'string | null'),
  optional('updatedAt', 'string | null'),
  ...['subtitle', 'excerpt', 'seoDescription', 'author'].map((name) => optional(name)),
  noted(optional('category', 'string | null'), 'The first, if the file names several.'),
  noted(optional('categories', 'string[] | string'), 'All of them, as the file has them.'),
  { name: 'tags', type: 'string[]' },
  optional('featuredImage', 'Media'),
  optional('gallery', 'Media[]'),
  optional('relatedPosts', 'string[]'),
  noted(optional('aliases', 'string[]'), 'Its former paths.'),
]

export const PAGE_FIELDS: Member[] = [
  { name: 'pageType', type: "'normal' | 'custom'" },
  noted(optional('parentPage'), "A custom page's parent, by its slug."),
]

/** A filter sees a media field as it is stored, so without `src` and what else is derived. */
export const mediaFilters = (path: string): Member[] => [
  { name: path, type: 'object' },
  ...['id', 'url', 'alt', 'caption'].map((key) => text(`${path}.${key}`)),
]

export const COMMON_FILTERS: Member[] = [
  ...['id', 'slug', 'url', 'title'].map(text),
  { name: 'readingTime', type: 'number' },
  ...['publishDate', 'createdAt', 'updatedAt'].map((name) => ({ name, type: 'Date' })),
  ...['subtitle', 'excerpt', 'seoDescription', 'author'].map(text),
  ...['category', 'tags', 'relatedPosts', 'aliases'].map(text),
  ...['featuredImage', 'gallery'].flatMap(mediaFilters),
]
