import { type Static, type TSchema, Type } from 'typebox'
import { describedAs, Flag, Nullable, Open, Outlined, Parameter } from './described.js'
import { Failure, Success } from './envelope.js'
import { FrontMatter, STATED_FIELDS, STORED_FIELDS } from './front-matter.js'
import { Json, JsonObject } from './json.js'
import type { RouteNotes } from './notes.js'

const text = Type.Optional(Type.String())
const textOrList = Type.Optional(Type.Union([Type.String(), Type.Array(Type.String())]))

/** The types of the known fields. Any other key may hold any value. */
export const KnownFields = Type.Object({
  title: text,
  subtitle: text,
  seoDescription: text,
  author: text,
  excerpt: text,
  createdAt: text,
  publishDate: text,
  pageType: Type.Optional(Type.Enum(['normal', 'custom'])),
  parentPage: text,
  category: textOrList,
  tags: textOrList,
  aliases: textOrList,
  relatedPosts: Type.Optional(Type.Array(Type.String())),
  featuredImage: Type.Optional(Type.Union([Type.String(), Type.Object({})])),
})

/** The fields are judged by the write road, which has a better error for most mistakes. */
const Draft = Type.Object({
  metadata: Type.Optional(Type.Union([JsonObject, Type.Null()])),
  content: Type.Optional(Type.Union([Type.String(), Type.Null()])),
})

const Body = Type.String({ description: 'The body, in Markdown' })

export function newDocumentShape(
  title: string,
  fields: Record<string, TSchema>,
  required: string[] = [],
): TSchema {
  const metadata = Open(fields, { required: [...new Set(['title', 'slug', ...required])] })
  return Type.Object({ metadata, content: Type.Optional(Body) }, { title })
}

/** `kept` are the fields that cannot be removed. */
export function changesShape(
  title: string,
  fields: Record<string, TSchema>,
  kept: string[] = [],
): TSchema {
  const changes = Object.entries(fields).map(([name, schema]): [string, TSchema] => {
    return [name, ['title', 'status', ...kept].includes(name) ? schema : Nullable(schema)]
  })
  const description = 'Merged one level deep. Null removes a field.'
  const metadata = Open(Object.fromEntries(changes), { description })
  return Open({ metadata, content: Body }, { title, examples: [{ content: 'New text.' }] })
}

export const NewDocument = describedAs(Draft, () => newDocumentShape('NewDocument', STATED_FIELDS))

export const DocumentInput = describedAs(Draft, () =>
  changesShape('DocumentChanges', STATED_FIELDS),
)

const RelatedPost = Open(
  {
    ...{ id: Type.String(), title: Type.String(), subtitle: Type.String(), slug: Type.String() },
    ...{ featuredImage: Json, excerpt: Nullable(Type.String()) },
  },
  { title: 'RelatedPost' },
)

export const DOC_FIELDS: Record<string, TSchema> = {
  ...STORED_FIELDS,
  content: Body,
  type: Type.String({ description: "`post`, `page`, or a declared collection's name" }),
  relatedPostsData: Type.Array(RelatedPost),
}

/** `{ ...front matter, content, type }`, or what a filter made of it. */
export const Doc = Outlined(() =>
  Open(DOC_FIELDS, { title: 'Document', description: 'The front matter, flat, with the body' }),
)

const TimeOrNull = Type.Union([Type.String({ format: 'date-time' }), Type.Null()])

export const DocumentState = Type.Enum(['draft', 'scheduled', 'published', 'hidden'], {
  description: '`hidden` is a published page that is orphaned, or below one that is not public.',
})
export type DocumentState = Static<typeof DocumentState>

export const DocumentSummary = Type.Object(
  {
    id: Type.String(),
    collection: Type.String(),
    title: Type.String(),
    slug: Type.String(),
    url: Type.Union([Type.String(), Type.Null()], { description: 'Where it is, or will be' }),
    file: Type.String(),
    etag: Type.String(),
    state: DocumentState,
    hasPending: Type.Boolean(),
    publishDate: TimeOrNull,
    createdAt: TimeOrNull,
    updatedAt: TimeOrNull,
  },
  { title: 'DocumentSummary' },
)
export type DocumentSummary = Static<typeof DocumentSummary>

export const DocAnswer = Success({ data: Doc, meta: DocumentSummary })

const versioned = { headers: { ETag: "The document's version, for `If-Match`" } }

export const SENDS_VERSION: RouteNotes = { answers: { 200: versioned } }

export const CREATES_VERSION: RouteNotes = { answers: { 201: versioned } }

export const CHECKS_VERSION: RouteNotes = {
  headers: { 'If-Match': "The document's ETag when you read it" },
  answers: {
    412: {
      ...versioned,
      description: 'The document has changed since, and is in `data`. Nothing was saved.',
      schema: Type.Object(
        { ...Failure.properties, data: Type.Optional(Doc) },
        { title: 'Conflict' },
      ),
    },
  },
}

export const REPLACES_VERSION: RouteNotes = {
  ...CHECKS_VERSION,
  answers: { ...CHECKS_VERSION.answers, 200: versioned },
}

export const SaveQuery = Type.Object({ autosave: Flag('Lets a run of saves share one revision') })

/** A document with its file's names, as the management lists give it. */
export interface Entry {
  frontmatter: JsonObject
  content: string
  filePath: string
  fileDir: string
  fileName: string
  fileBaseName: string
}

export function listingShape(suffix: string, frontmatter: TSchema): TSchema {
  const name = Type.String()
  const file = { filePath: name, fileDir: name, fileName: name, fileBaseName: name }
  return Type.Union(
    [
      Type.Object({ frontmatter, content: Body, ...file }, { title: `Entry${suffix}` }),
      Type.Object(
        { ...DocumentSummary.properties, frontmatter },
        { title: `ListedSummary${suffix}`, description: 'With `summary=true`' },
      ),
      frontmatter,
    ],
    { title: `ListedDocument${suffix}` },
  )
}

/** An entry, a summary or bare front matter, or what a filter made of it. */
export const ListedDocument = describedAs(Type.Unknown(), () => listingShape('', FrontMatter))

const words = (description: string) => Type.Optional(Type.String({ description }))
const count = (description: string) => Parameter(Type.Integer({ minimum: 0, description }))

/** Unknown parameters are no error here, and `filter[…]` ones cannot be listed. */
export const ListQuery = Type.Object({
  status: Parameter(Type.Enum(['all', 'draft', 'published'])),
  limit: count('10 unless given, and 0 for all. `/api/pages` always gives all'),
  offset: count('How many to skip'),
  state: Type.Optional(DocumentState),
  search: words('Plain text'),
  titlesFirst: Flag('Puts those first whose title matches `search`'),
  sort: words('Fields separated by commas, each with `-` to descend'),
  summary: Flag('Gives summaries with their `frontmatter`, and no bodies'),
  frontmatterOnly: Flag('Gives the bare front matter'),
  properties: words('With `frontmatterOnly`: only these keys, separated by commas'),
})
export type ListQuery = Static<typeof ListQuery>

export const OverviewQuery = Type.Object({
  state: Type.Optional(DocumentState),
  search: Type.Optional(Type.String({ description: 'Those whose title matches come first' })),
  file: Type.Optional(Type.String({ description: 'Only this file, relative to the site folder' })),
  limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 100, description: 'Default: 10' })),
  offset: Type.Optional(Type.Integer({ minimum: 0, maximum: 2 ** 31 })),
})
export type OverviewQuery = Static<typeof OverviewQuery>

export const Overview = Success({
  data: Type.Array(DocumentSummary),
  meta: Type.Object({
    total: Type.Integer(),
    totals: Type.Record(Type.String(), Type.Integer(), {
      description: 'By collection, for those that have any',
    }),
  }),
})
export type Overview = Static<typeof Overview>

export const ReadQuery = Type.Object({
  resolveRelated: Flag("`false` leaves out a post's `relatedPostsData`"),
  frontmatterOnly: Flag('Lets `properties` narrow `relatedPostsData`'),
  properties: words('Keys separated by commas'),
})

export const BulkInput = describedAs(
  Type.Object({ action: Type.Optional(Json), ids: Type.Optional(Json) }),
  () =>
    Type.Object(
      {
        action: Type.Enum(['publish', 'draft', 'delete']),
        ids: Type.Array(Type.String(), { minItems: 1 }),
      },
      { title: 'BulkRequest' },
    ),
)

const SentId = Type.Unknown({ description: 'As it was sent' })

const BulkOutcome = Outlined(() =>
  Type.Object({
    id: SentId,
    success: Type.Boolean(),
    result: Type.Optional(Type.Union([Doc, Type.Literal(true)])),
    error: text,
  }),
)

export const BulkReport = Type.Object(
  {
    success: Type.Boolean({ description: 'False if any item failed' }),
    results: Type.Array(BulkOutcome),
    errors: describedAs(Json, () =>
      Nullable(Type.Array(Type.Object({ id: SentId, error: Type.String() }))),
    ),
    message: Type.String(),
    totalItems: Type.Integer(),
    successCount: Type.Integer(),
    errorCount: Type.Integer(),
    changedIds: Type.Array(Type.String(), {
      description: 'Without those that failed, or had the status already',
    }),
  },
  { title: 'BulkReport' },
)
