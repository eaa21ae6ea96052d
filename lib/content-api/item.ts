import type { Json, JsonObject } from '../../schemas/json.js'
import type { Collection } from '../collections.js'
import type { ListPage } from '../content-index/list.js'
import type { IndexReader } from '../content-index/reader.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { type StoredSummary, summaryOf } from '../content-index/summary.js'
import { markdownFieldsIn } from '../fields/conform.js'
import { declaredIn, fieldsOf, type LookUp, lookUpValues } from '../fields/walk.js'
import { serializeGently } from '../http/long-texts.js'
import { isJsonObject, leastSizeOf } from '../json.js'
import { type AnyText, LongText } from '../long-text.js'
import type { MarkdownRenderer } from '../markdown/index.js'
import { invalidQuery } from '../query/parameters.js'
import type { DocumentQuery } from '../query/query.js'
import { mebibytes } from '../sizes.js'
import { mapGently, type Pause } from '../time-slices.js'
import type { PublicContent } from '../website/public-content.js'
import type { Links } from './links.js'
import type { Shape } from './shape.js'

export interface ItemSources {
  content: PublicContent
  markdown: MarkdownRenderer
  links: Links
  timezone: string
  /** Shared by all items of one answer. */
  pause: Pause
}

/** A list that repeats one large document could otherwise make an answer of gigabytes. */
const MOST_INCLUDED_MB = 2

type Item = Record<string, Json | LongText>

/** Call it in the tick in which the document was found, since a save would take its body away. */
export async function buildItem(
  document: StoredDocument,
  { fields, hasMarkdown, hasHtml, included }: Shape,
  sources: ItemSources,
): Promise<Item> {
  const { content, markdown, links, pause } = sources
  const { collection } = document
  const body = hasMarkdown || hasHtml ? await content.bodyOf(document) : ''
  const summary = await summarise(document, sources)
  if (included.length > 0)
    Object.assign(summary, await includedIn(summary, collection, included, sources))
  const item: Item = summary
  if (hasMarkdown) item.content = body
  if (hasHtml) {
    const { html, headings } = await markdown.render(body)
    Object.assign(item, { html: await links.withImages(html), headings })
  }
  for (const { key, text } of markdownFieldsIn(summary, collection.fields)) {
    if (!(fields ? fields.includes(key) : hasHtml)) continue
    item[key] = await links.withImages((await markdown.render(text)).html)
  }
  await pause()
  return fields ? (pick(item, fields) as Item) : item
}

/** The declared fields of an item, with an item in place of each reference at these paths. */
async function includedIn(
  item: JsonObject,
  collection: Collection,
  paths: string[],
  sources: ItemSources,
): Promise<JsonObject> {
  const declared = fieldsOf(collection)
  let room = mebibytes(MOST_INCLUDED_MB)
  const include: LookUp = async (value, { path, field }) => {
    if (!paths.includes(path)) return value
    if (typeof value !== 'string' && typeof value !== 'number') return undefined
    const target = sources.content.referenced(field.collection ?? '', String(value))
    if (!target) return undefined
    const summary = await summarise(target, sources)
    if ((room -= leastSizeOf(summary, room)) >= 0) return summary
    throw invalidQuery('include', `would add more than ${MOST_INCLUDED_MB} MiB to one item`)
  }
  return lookUpValues(declaredIn(item, declared), declared, ['reference'], include, sources.pause)
}

/** A page of items, each as JSON. */
export async function listItems(
  index: IndexReader,
  query: DocumentQuery & { audience: 'visitors' },
  shape: Shape,
  sources: ItemSources,
): Promise<ListPage<AnyText>> {
  const { collection } = query
  if (needsOnlySummary(shape, collection)) {
    const { documents, total, next } = index.listSummaries(query)
    const toJson = (each: StoredSummary) => itemJson(each, collection, shape, sources)
    return { documents: await mapGently(documents, toJson, sources.pause), total, next }
  }
  const page = index.list(query)
  const items = await Promise.all(page.documents.map((each) => buildItem(each, shape, sources)))
  return { ...page, documents: await mapGently(items, (item) => serializeGently(item)) }
}

function needsOnlySummary(shape: Shape, { fields: declared }: Collection): boolean {
  const { hasHtml, hasMarkdown, included, fields = [] } = shape
  const isRendered = (name: string) => name.endsWith('Html') && !Object.hasOwn(declared, name)
  return !hasHtml && !hasMarkdown && included.length === 0 && !fields.some(isRendered)
}

/** What `buildItem` gives, as JSON. Most of it comes from the index as it is. */
async function itemJson(
  summary: StoredSummary,
  collection: Collection,
  { fields }: Shape,
  sources: ItemSources,
): Promise<string> {
  const own = JSON.stringify(await ownFieldsOf(summary, collection, sources))
  const json = `${own.slice(0, -1)},${summary.plainJson.slice(1)}`
  return fields ? JSON.stringify(pick(JSON.parse(json), fields)) : json
}

async function summarise(document: StoredDocument, sources: ItemSources): Promise<JsonObject> {
  await sources.pause()
  const { plain, withMedia } = summaryOf(document, sources.timezone)
  const own = await ownFieldsOf({ ...document, withMedia }, document.collection, sources)
  await sources.pause()
  return { ...own, ...plain }
}

/** The fields that depend on more than the document's file. */
async function ownFieldsOf(
  summary: Omit<StoredSummary, 'plainJson' | 'collectionName'>,
  collection: Collection,
  { links, pause }: ItemSources,
): Promise<JsonObject> {
  const { id, slug, withMedia } = summary
  const place = { id, collection: collection.name, slug, url: links.toDocument(summary) }
  if (!withMedia) return place
  const withSource = (file: Json) => links.withSource(file)
  const media = await lookUpValues(withMedia, fieldsOf(collection), ['media'], withSource, pause)
  return { ...place, ...media }
}

/** Keeps the named keys. A dotted path reaches into objects, and into each item of a list. */
function pick(value: unknown, paths: string[]): unknown {
  if (Array.isArray(value)) return value.map((item) => pick(item, paths))
  if (!isJsonObject(value) || value instanceof LongText) return value
  const wanted = Object.keys(value).filter((key) => paths.some((path) => path.startsWith(key)))
  const entries = wanted.flatMap((key): [string, unknown][] => {
    const item = value[key]
    if (paths.includes(key)) return [[key, item]]
    const below = paths.filter((path) => path.startsWith(`${key}.`))
    const inner = below.map((path) => path.slice(key.length + 1))
    return inner.length > 0 ? [[key, pick(item, inner)]] : []
  })
  return Object.fromEntries(entries)
}
