import { type Static, type TSchema, Type } from 'typebox'
import { Success } from './envelope.js'
import { JsonObject } from './json.js'

const parameter = (description: string) => Type.Optional(Type.String({ description }))

const previewing = {
  preview: parameter("A preview link's token. It shows that one document, and changes no list"),
}

const paging = {
  ...previewing,
  limit: parameter('Items a page: 10 unless given'),
  page: parameter('From 1'),
  cursor: parameter('The nextCursor of the page before'),
}

const shaping = {
  ...previewing,
  fields: parameter('Only these fields, separated by commas'),
  body: parameter('none, markdown or html'),
  include: parameter('Reference fields whose ids become items'),
}

export const NoQuery = Type.Object(previewing)
export const ItemQuery = Type.Object(shaping)
export type ItemQuery = Static<typeof ItemQuery>
export const ItemListQuery = Type.Object({
  ...paging,
  ...shaping,
  sort: parameter('Fields separated by commas, each with - to descend'),
})
export const RouteQuery = Type.Object({ ...shaping, path: parameter('A path on the site') })
export const SearchQuery = Type.Object({
  ...paging,
  q: parameter('Plain text'),
  collection: parameter('Search only this collection'),
})

/** The front matter, flat, with id, collection, slug, url, readingTime and the body asked for. */
export const Item = JsonObject

export const PageOf = <Value extends TSchema>(value: Value) =>
  Success({
    data: Type.Array(value),
    meta: Type.Object({
      total: Type.Integer(),
      page: Type.Union([Type.Integer(), Type.Null()]),
      pageCount: Type.Integer(),
      limit: Type.Integer(),
      nextCursor: Type.Union([Type.String(), Type.Null()]),
    }),
  })

const link = { id: Type.String(), title: Type.String(), slug: Type.String(), url: Type.String() }

export const SearchHit = Type.Object({
  ...link,
  url: Type.Union([Type.String(), Type.Null()]),
  collection: Type.String(),
  snippet: Type.String(),
})

export const TreeNode = Type.Object({ ...link, children: Type.Array(JsonObject) })

export const TermCount = Type.Object({
  name: Type.String(),
  slug: Type.String(),
  url: Type.String(),
  count: Type.Integer(),
})

export const SiteSummary = Type.Object({ settings: JsonObject, menu: Type.Array(JsonObject) })
