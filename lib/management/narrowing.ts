import type { Entry } from '../../schemas/document.js'
import type { JsonObject } from '../../schemas/json.js'
import { isJsonObject } from '../json.js'
import { splitList } from '../query/parameters.js'

// `frontmatterOnly` and `properties`, written as filters because that is how Aether applies them.

interface Request {
  queryParams: URLSearchParams
}

export function narrowEntries(entries: Entry[], { queryParams }: Request): (Entry | JsonObject)[] {
  const narrow = narrowingOf(queryParams)
  return narrow ? entries.map(({ frontmatter }) => narrow(frontmatter)) : entries
}

export function narrowRelatedPosts(doc: JsonObject, { queryParams }: Request): JsonObject {
  const narrow = narrowingOf(queryParams)
  if (!narrow || !Array.isArray(doc.relatedPostsData)) return doc
  return { ...doc, relatedPostsData: doc.relatedPostsData.filter(isJsonObject).map(narrow) }
}

function narrowingOf(query: URLSearchParams): ((fields: JsonObject) => JsonObject) | undefined {
  if (query.get('frontmatterOnly') !== 'true') return undefined
  const names = splitList(query.get('properties') ?? '')
  if (names.length === 0) return (fields) => fields
  return (fields) =>
    Object.fromEntries(Object.entries(fields).filter(([key]) => names.includes(key)))
}
