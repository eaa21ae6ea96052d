import { type Static, Type } from 'typebox'
import { Success } from './envelope.js'
import { Json, JsonObject } from './json.js'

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
export const DocumentInput = Type.Object({
  metadata: Type.Optional(Type.Union([JsonObject, Type.Null()])),
  content: Type.Optional(Type.Union([Type.String(), Type.Null()])),
})

/** `{ ...front matter, content, type }`, or what a filter made of it. */
export const Doc = JsonObject

const TimeOrNull = Type.Union([Type.String({ format: 'date-time' }), Type.Null()])

export const DocumentState = Type.Enum(['draft', 'scheduled', 'published', 'hidden'], {
  description: '`hidden` is a published page that is orphaned, or below one that is not public.',
})
export type DocumentState = Static<typeof DocumentState>

export const DocumentSummary = Type.Object({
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
})
export type DocumentSummary = Static<typeof DocumentSummary>

export const DocAnswer = Success({ data: Doc, meta: DocumentSummary })

export const SaveQuery = Type.Object({
  autosave: Type.Optional(
    Type.String({ description: '`true` lets a run of saves share one revision' }),
  ),
})

/** A document with its file's names, as the management lists give it. */
export interface Entry {
  frontmatter: JsonObject
  content: string
  filePath: string
  fileDir: string
  fileName: string
  fileBaseName: string
}

/** Unknown parameters are no error here, and `filter[…]` ones cannot be listed. */
export const ListQuery = Type.Object({
  status: text,
  limit: text,
  offset: text,
  state: Type.Optional(DocumentState),
  search: text,
  titlesFirst: Type.Optional(
    Type.String({ description: '`true` puts those first whose title matches `search`' }),
  ),
  sort: text,
  summary: Type.Optional(
    Type.String({ description: '`true` gives summaries with their `frontmatter`, and no bodies' }),
  ),
  frontmatterOnly: text,
  properties: text,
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
  resolveRelated: text,
  frontmatterOnly: text,
  properties: text,
})

export const BulkInput = Type.Object({ action: Type.Optional(Json), ids: Type.Optional(Json) })

export const BulkReport = Type.Object({
  success: Type.Boolean(),
  results: Type.Array(JsonObject),
  errors: Json,
  message: Type.String(),
  totalItems: Type.Integer(),
  successCount: Type.Integer(),
  errorCount: Type.Integer(),
  changedIds: Type.Array(Type.String(), {
    description: 'Without those that failed, or had the status already',
  }),
})
