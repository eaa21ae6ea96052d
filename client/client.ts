import type {
  ListPage,
  Redirect,
  Route,
  SearchHit,
  SiteSummary,
  Term,
  TreeNode,
} from './answers.js'
import type { Site as DefaultSite } from './default-site.js'
import { AerieError } from './error.js'
import type { AskedItem, BodyForm, FieldName } from './item.js'
import type { Filter, ItemQuery, IterateQuery, ListQuery, SearchQuery, Sort } from './query.js'
import { type ClientOptions, connect, type RequestOptions } from './request.js'
import type { CollectionName, ReferenceName, RoutedName, SiteTypes } from './site.js'

/** The content API of one site. A refusal rejects with an {@link AerieError}. */
export interface Client<Site extends SiteTypes<Site> = DefaultSite> {
  /** One page of a collection, the newest first and without bodies unless asked otherwise. */
  list: <
    Name extends CollectionName<Site>,
    Form extends BodyForm = never,
    Include extends ReferenceName<Site, Name> = never,
    Field extends FieldName<Site, Name, Form, Include> = never,
  >(
    collection: Name,
    query?: ListQuery<Filter<Site, Name>, Sort<Site, Name>, Field, Form, Include>,
  ) => Promise<ListPage<AskedItem<Site, Name, Field, Form, Include, 'none'>>>

  /** Every item of a collection, fetched page by page as the loop goes on. */
  iterate: <
    Name extends CollectionName<Site>,
    Form extends BodyForm = never,
    Include extends ReferenceName<Site, Name> = never,
    Field extends FieldName<Site, Name, Form, Include> = never,
  >(
    collection: Name,
    query?: IterateQuery<Filter<Site, Name>, Sort<Site, Name>, Field, Form, Include>,
  ) => AsyncGenerator<AskedItem<Site, Name, Field, Form, Include, 'none'>, void, undefined>

  /** One item by its slug, or a former one, with its body as HTML. Null if there is none. */
  get: <
    Name extends CollectionName<Site>,
    Form extends BodyForm = never,
    Include extends ReferenceName<Site, Name> = never,
    Field extends FieldName<Site, Name, Form, Include> = never,
  >(
    collection: Name,
    slug: string,
    query?: ItemQuery<Field, Form, Include>,
  ) => Promise<AskedItem<Site, Name, Field, Form, Include, 'html'> | null>

  /** What the site has at a URL's path, or null. Its item always has `collection`, to narrow by. */
  route: <
    Form extends BodyForm = never,
    Include extends ReferenceName<Site, RoutedName<Site>> = never,
    Field extends FieldName<Site, RoutedName<Site>, Form, Include> = never,
  >(
    path: string,
    query?: ItemQuery<Field, Form, Include>,
  ) => Promise<
    | Route<AskedItem<Site, RoutedName<Site>, AndCollection<Field>, Form, Include, 'html'>>
    | Redirect
    | null
  >

  /** Best match first. No character of `text` is an operator. */
  search: <Name extends CollectionName<Site> = CollectionName<Site>>(
    text: string,
    query?: SearchQuery<Name>,
  ) => Promise<ListPage<HitIn<Site, Name>>>

  /** The custom pages, nested and in sibling order. */
  tree: (options?: RequestOptions) => Promise<TreeNode[]>

  /** Those of the public posts, the most recently used first. */
  terms: (kind: 'categories' | 'tags', options?: RequestOptions) => Promise<Term[]>

  /** The public settings, and the menu as a tree. */
  site: (options?: RequestOptions) => Promise<SiteSummary>
}

type AndCollection<Field> = [Field] extends [never] ? never : Field | 'collection'

type HitIn<Site extends SiteTypes<Site>, Name> =
  Name extends RoutedName<Site> ? SearchHit<Name, string> : SearchHit<Name, null>

type AnyQuery = IterateQuery<object, string, string, BodyForm, string>

const PAGE_SIZE = 100
/** The server's router refuses a longer part of a path, and no slug comes near it. */
const MAX_SEGMENT_LENGTH = 1024

/** `Site` is the type that `aerie types` writes. Without it, the client knows posts and pages. */
export function createClient<Site extends SiteTypes<Site> = DefaultSite>(
  options: ClientOptions,
): Client<Site> {
  const request = connect(options)
  const dataAt = async (path: string, query?: object) => (await request(path, query)).data

  async function pageAt(path: string, query?: object) {
    const { data, meta } = await request(path, query)
    return { items: data, ...meta } as ListPage<unknown>
  }

  const client = {
    list: async (collection: string, query?: AnyQuery) => pageAt(checkName(collection), query),

    async *iterate(collection: string, { pageSize = PAGE_SIZE, ...query }: AnyQuery = {}) {
      let cursor: string | null = null
      do {
        const page = await pageAt(checkName(collection), { ...query, limit: pageSize, cursor })
        yield* page.items
        cursor = page.nextCursor
      } while (cursor)
    },

    async get(collection: string, slug: string, query?: AnyQuery) {
      const [name, segment] = [checkName(collection), toSegment(slug)]
      if (segment === undefined) return null
      return dataAt(`${name}/${segment}`, query).catch(nullFor('AERIE_DOCUMENT_NOT_FOUND'))
    },

    route(path: string, query: AnyQuery = {}) {
      const fields = query.fields?.length ? ['collection'].concat(query.fields) : undefined
      return dataAt('route', { ...query, fields, path }).catch(nullFor('AERIE_PATH_NOT_FOUND'))
    },

    search: (text: string, query?: object) => pageAt('search', { ...query, q: text }),
    tree: (query?: object) => dataAt('tree', query),
    terms: async (kind: string, query?: object) => dataAt(`terms/${checkName(kind)}`, query),
    site: (query?: object) => dataAt('site', query),
  } satisfies Record<keyof Client, unknown>

  // The one place where the server's answers are taken on trust.
  return client as unknown as Client<Site>
}

function checkName(name: string): string {
  if (/^[\w-]+$/.test(name)) return name
  throw new TypeError(`${JSON.stringify(name)} cannot name a collection.`)
}

/** Undefined for text that is no part of a path, as `..` is not however it is encoded. */
function toSegment(text: string): string | undefined {
  const isBroken = /\p{Surrogate}/u.test(text) || text.length > MAX_SEGMENT_LENGTH
  return isBroken || /^\.{0,2}$/.test(text) ? undefined : encodeURIComponent(text)
}

/** Other 404s, such as those of a wrong url or an expired preview, must not pass for "not found". */
const nullFor = (code: string) => (error: unknown) => {
  if (error instanceof AerieError && error.code === code) return null
  throw error
}
