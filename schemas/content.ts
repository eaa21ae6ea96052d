import { type Static, type TSchema, Type } from 'typebox'
import { Nullable, Open, Outlined, Parameter } from './described.js'
import { Success } from './envelope.js'
import { STORED_FIELDS } from './front-matter.js'
import { MenuNode } from './menu.js'
import { PublicSettings } from './settings.js'

const parameter = (description: string) => Type.Optional(Type.String({ description }))
const count = (description: string) => Parameter(Type.Integer({ minimum: 1, description }))

/** The route refuses its absence itself, with a better sentence than a schema has. */
const needed = (description: string, example: string) =>
  Parameter(Type.String({ description, examples: [example], 'x-required': true }))

const previewing = {
  preview: parameter("A preview link's token. It shows that one document, and changes no list"),
}

const paging = {
  limit: count('Items a page: 10 unless given, and at most 100 unless configured'),
  page: count('From 1'),
  cursor: parameter('The `nextCursor` of the page before, in place of `page`'),
}

const shaping = {
  fields: parameter('Only these fields, separated by commas. A dotted path reaches into objects'),
  body: Parameter(
    Type.Enum(['none', 'markdown', 'html'], {
      description:
        'Adds `content`, or `html` and `headings`. Default: `none` in lists, else `html`',
    }),
  ),
  include: parameter('Reference fields whose ids become items, separated by commas'),
  ...previewing,
}

export const NoQuery = Type.Object(previewing)
export const ItemQuery = Type.Object(shaping)
export type ItemQuery = Static<typeof ItemQuery>
export const ItemListQuery = Type.Object({
  ...paging,
  sort: parameter('Fields separated by commas, each with `-` to descend. Default: `-publishDate`'),
  ...shaping,
})
export const RouteQuery = Type.Object({ path: needed('A path on the site', '/'), ...shaping })
export const SearchQuery = Type.Object({
  q: needed('Plain text. The last word matches as a prefix', 'hello'),
  collection: parameter('Search only this collection'),
  ...paging,
  ...previewing,
})

const text = Type.String()
const time = Nullable(Type.String({ format: 'date-time' }))
const DocumentUrl = Nullable(text, { description: 'Null if its collection has no pages' })

export const ItemMedia = Open(
  {
    src: Type.String({ description: 'A URL that works as it is' }),
    srcset: text,
    ...{ id: text, url: text, alt: text, caption: text },
    ...{ width: Type.Integer(), height: Type.Integer() },
  },
  { title: 'ItemMedia' },
)

/** What an item has, whatever its file says. */
export const ITEM_FIELDS: Record<string, TSchema> = {
  ...STORED_FIELDS,
  collection: text,
  url: DocumentUrl,
  readingTime: Type.Integer({ description: 'In minutes' }),
  ...{ publishDate: time, createdAt: time, updatedAt: time },
  category: Nullable(text, { description: 'If the file names several, `categories` has them all' }),
  content: Type.String({ description: 'The body, with `body=markdown`' }),
  html: Type.String({ description: 'The body, with `body=html`' }),
  headings: Type.Array(Open({ depth: Type.Integer(), id: text, text }, { title: 'Heading' })),
}

export const ITEM_OPTIONS = {
  title: 'Item',
  description:
    'A public document of any collection: its front matter, less the keys that start with `_`. ' +
    '`fields` may leave out any property.',
}

export const Item = Outlined(() => Open(ITEM_FIELDS, ITEM_OPTIONS))

const Paging = Type.Object(
  {
    total: Type.Integer(),
    page: Nullable(Type.Integer(), { description: 'Null if a cursor was given' }),
    pageCount: Type.Integer(),
    limit: Type.Integer(),
    nextCursor: Nullable(text, { description: 'Null on the last page' }),
  },
  { title: 'Paging' },
)

export const PageOf = <Value extends TSchema>(value: Value) =>
  Success({ data: Type.Array(value), meta: Paging })

const link = { id: text, title: text, slug: text, url: text }

export const SearchHit = Type.Object(
  {
    ...link,
    url: DocumentUrl,
    collection: text,
    snippet: Type.String({ description: 'Escaped HTML, with `<mark>` around the matches' }),
  },
  { title: 'SearchHit' },
)

export const TreeNode: TSchema = Outlined(() =>
  Type.Object({ ...link, children: Type.Array(TreeNode) }, { title: 'TreeNode' }),
)

const term = { name: text, slug: text, url: text, count: Type.Integer() }

export const TermCount = Type.Object(term, { title: 'Term' })

export const SiteSummary = Type.Object(
  { settings: PublicSettings, menu: Type.Array(MenuNode) },
  { title: 'Site' },
)

export const Redirect = Type.Object({ redirect: text }, { title: 'Redirect' })

const [order, active] = [Type.Integer(), Type.Boolean()]
const neighbour = { title: text, slug: text, url: text, order }
const Neighbour = Type.Object(neighbour, { title: 'Neighbour' })

const Breadcrumb = Type.Object(
  { title: text, slug: Type.String({ description: "The page's path" }), order, active },
  { title: 'Breadcrumb' },
)

const SiblingNavigation = Type.Object(
  {
    siblings: Type.Array(Type.Object({ ...neighbour, active })),
    prev: Nullable(Neighbour),
    next: Nullable(Neighbour),
    parentTitle: text,
  },
  { title: 'SiblingNavigation' },
)

const RoutedPage = Type.Object(
  {
    item: Nullable(Item, { description: 'Null for a term, and for `/` without a homepage' }),
    term: Type.Optional(Type.Object({ kind: Type.Enum(['category', 'tag']), ...term })),
    breadcrumbs: Type.Array(Breadcrumb, { description: 'Empty unless the page is nested' }),
    siblingNavigation: Nullable(SiblingNavigation),
    children: Type.Array(Type.Object({ ...link, order })),
    template: Type.String({ description: "The theme's template for this path" }),
  },
  { title: 'RoutedPage' },
)

export const Routed = Outlined(() => Type.Union([RoutedPage, Redirect]))
