import type { JsonObject } from '../schemas/json.js'

export interface Collection {
  name: string
  /** What one document is called in the API and in hook names. */
  type: string
  label: string
  /** Below the source's root. New documents go into the first. */
  folders: [string, ...string[]]
  /** What stands before the slug in a document's address. */
  addressPrefix: string
}

export const CUSTOM_FOLDER = 'custom'

export const POSTS: Collection = {
  name: 'posts',
  type: 'post',
  label: 'Post',
  folders: ['posts'],
  addressPrefix: '/post/',
}

export const PAGES: Collection = {
  name: 'pages',
  type: 'page',
  label: 'Page',
  folders: ['pages', CUSTOM_FOLDER],
  addressPrefix: '/page/',
}

export const COLLECTIONS = [POSTS, PAGES]

export const folderOf = (path: string): string => path.split('/', 1)[0] ?? ''

export function collectionNamed(name: string): Collection | undefined {
  return COLLECTIONS.find((collection) => collection.name === name)
}

export function collectionOf(path: string): Collection {
  const collection = COLLECTIONS.find(({ folders }) => folders.includes(folderOf(path)))
  if (!collection) throw new Error(`${path} belongs to no collection`)
  return collection
}

/** A page's own field wins; its folder is only the default. */
export function pageTypeOf(fields: JsonObject, path: string): 'normal' | 'custom' {
  if (fields.pageType === 'normal' || fields.pageType === 'custom') return fields.pageType
  return folderOf(path) === CUSTOM_FOLDER ? 'custom' : 'normal'
}
