import type { Json, JsonObject } from '../../schemas/json.js'
import type { Collection } from '../collections.js'
import type { ListPage } from '../content-index/list.js'
import type { IndexReader } from '../content-index/reader.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { type StoredSummary, summaryOf } from '../content-index/summary.js'
import { markdownFieldsIn } from '../fields/conform.js'
import { fieldsOf, mapValues } from '../fields/walk.js'
import { isJsonObject } from '../json.js'
import type { MarkdownRenderer } from '../markdown/index.js'
import type { DocumentQuery } from '../query/query.js'
import type { PublicContent } from '../website/public-content.js'
import type { Links } from './links.js'
import type { Shape } from './shape.js'

export interface ItemSources {
  content: PublicContent
  markdown: MarkdownRenderer
  links: Links
  timezone: string
}

/** Reads all that it needs from the index before its first `await`. */
export async function buildItem(
  document: StoredDocument,
  { fields, hasMarkdown, hasHtml, included }: Shape,
  sources: ItemSources,
): Promise<JsonObject> {
  const { content, markdown, links } = sources
  const { collection } = document
  let item = summarise(document, sources)
  if (included.length > 0) {
    item = mapValues(item, fieldsOf(collection), ['reference'], (value, { path, field }) => {
      if (!included.includes(path)) return value
      const isName = typeof value === 'string' || typeof value === 'number'
      const target = isName ? content.referenced(field.collection ?? '', String(value)) : undefined
      return target && summarise(target, sources)
    })
  }
  const body = hasMarkdown || hasHtml ? await content.bodyOf(document) : ''
  if (hasMarkdown) item.content = body
  if (hasHtml) {
    const { html, headings } = await markdown.render(body)
    Object.assign(item, { html: await links.withImages(html), headings })
  }
  for (const { key, text } of markdownFieldsIn(item, collection.fields)) {
    if (!(fields ? fields.includes(key) : hasHtml)) continue
    item[key] = await links.withImages((await markdown.render(text)).html)
  }
  return fields ? (pick(item, fields) as JsonObject) : item
}

/** A page of items, each as JSON. */
export async function listItems(
  index: IndexReader,
  query: DocumentQuery & { audience: 'visitors' },
  shape: Shape,
  sources: ItemSources,
): Promise<ListPage<string>> {
  const { collection } = query
  if (needsOnlySummary(shape, collection)) {
    const { documents, total, next } = index.listSummaries(query)
    const items = documents.map((each) => itemJson(each, collection, shape, sources.links))
    return { documents: items, total, next }
  }
  const page = index.list(query)
  const items = await Promise.all(page.documents.map((each) => buildItem(each, shape, sources)))
  return { ...page, documents: items.map((item) => JSON.stringify(item)) }
}

function needsOnlySummary(shape: Shape, { fields: declared }: Collection): boolean {
  const { hasHtml, hasMarkdown, included, fields = [] } = shape
  const isRendered = (name: string) => name.endsWith('Html') && !Object.hasOwn(declared, name)
  return !hasHtml && !hasMarkdown && included.length === 0 && !fields.some(isRendered)
}

/** What `buildItem` gives, as JSON. Most of it comes from the index as it is. */
function itemJson(
  summary: StoredSummary,
  collection: Collection,
  { fields }: Shape,
  links: Links,
): string {
  const own = JSON.stringify(ownFieldsOf(summary, collection, links))
  const json = `${own.slice(0, -1)},${summary.plainJson.slice(1)}`
  return fields ? JSON.stringify(pick(JSON.parse(json) as Json, fields)) : json
}

function summarise(document: StoredDocument, { links, timezone }: ItemSources): JsonObject {
  const { plain, withMedia } = summaryOf(document, timezone)
  return { ...ownFieldsOf({ ...document, withMedia }, document.collection, links), ...plain }
}

/** The fields that depend on more than the document's file. */
function ownFieldsOf(
  summary: Omit<StoredSummary, 'plainJson' | 'collectionName'>,
  collection: Collection,
  links: Links,
): JsonObject {
  const { id, slug, withMedia } = summary
  const place = { id, collection: collection.name, slug, url: links.toDocument(summary) }
  if (!withMedia) return place
  const media = mapValues(withMedia, fieldsOf(collection), ['media'], (file) =>
    links.withSource(file),
  )
  return { ...place, ...media }
}

/** Keeps the named keys. A dotted path reaches into objects, and into each item of a list. */
function pick(value: Json, paths: string[]): Json {
  if (Array.isArray(value)) return value.map((item) => pick(item, paths))
  if (!isJsonObject(value)) return value
  const entries = Object.entries(value).flatMap(([key, item]): [string, Json][] => {
    if (paths.includes(key)) return [[key, item]]
    const below = paths.filter((path) => path.startsWith(`${key}.`))
    const inner = below.map((path) => path.slice(key.length + 1))
    return inner.length > 0 ? [[key, pick(item, inner)]] : []
  })
  return Object.fromEntries(entries)
}
