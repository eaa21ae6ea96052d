import type { Fields } from '../schemas/collection.js'
import type { JsonObject } from '../schemas/json.js'

export interface Collection {
  name: string
  /** What one document is called in hook names. Every declared collection holds entries. */
  kind: 'post' | 'page' | 'entry'
  /** A document's `type` in the API, and the name of its template. */
  type: string
  label: string
  singular: string
  /** Below the source's root. New documents go into the first. */
  folders: [string, ...string[]]
  /** Like `/recipes/:slug`. Null if its documents are not pages of the site. */
  url: string | null
  /** Those of its declaration. */
  fields: Fields
}

export const CUSTOM_FOLDER = 'custom'
export const SLUG_PLACE = ':slug'

export const POSTS: Collection = {
  name: 'posts',
  kind: 'post',
  type: 'post',
  label: 'Posts',
  singular: 'Post',
  folders: ['posts'],
  url: `/post/${SLUG_PLACE}`,
  fields: {},
}

export const PAGES: Collection = {
  name: 'pages',
  kind: 'page',
  type: 'page',
  label: 'Pages',
  singular: 'Page',
  folders: ['pages', CUSTOM_FOLDER],
  url: `/page/${SLUG_PLACE}`,
  fields: {},
}

export const BUILT_IN = [POSTS, PAGES]

export function folderOf(path: string): string {
  const slash = path.indexOf('/')
  return slash === -1 ? path : path.slice(0, slash)
}

/** A site's collections at one moment: posts, pages, and then the declared ones by name. */
export class Collections {
  readonly #byFolder: Map<string, Collection>

  constructor(readonly all: Collection[] = BUILT_IN) {
    this.#byFolder = new Map(all.flatMap((each) => each.folders.map((folder) => [folder, each])))
  }

  get folders(): string[] {
    return [...this.#byFolder.keys()]
  }

  named(name: string): Collection | undefined {
    return this.all.find((collection) => collection.name === name)
  }

  of(path: string): Collection {
    const collection = this.#byFolder.get(folderOf(path))
    if (!collection) throw new Error(`${path} belongs to no collection`)
    return collection
  }
}

/** What one document is called in the middle of a sentence. */
export const nounOf = ({ singular }: Collection): string => singular.toLowerCase()

export function addressIn({ url }: Collection, slug: string): string | null {
  return url?.replace(SLUG_PLACE, () => slug) ?? null
}

/** The slug that a document had when it was at this address. */
export function slugInAddress({ url }: Collection, address: string): string {
  const [pattern, segments] = [url?.split('/') ?? [], address.split('/')]
  return segments.at(pattern.length === segments.length ? pattern.indexOf(SLUG_PLACE) : -1) ?? ''
}

/** A page's own field wins; its folder is only the default. */
export function pageTypeOf(fields: JsonObject, path: string): 'normal' | 'custom' {
  if (fields.pageType === 'normal' || fields.pageType === 'custom') return fields.pageType
  return folderOf(path) === CUSTOM_FOLDER ? 'custom' : 'normal'
}
