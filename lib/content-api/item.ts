import type { ItemQuery } from '../../schemas/content.js'
import type { Json, JsonObject } from '../../schemas/json.js'
import type { Collection } from '../collections.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { markdownFieldsIn, withUtcDates } from '../fields/conform.js'
import { fieldsOf, leavesOf, mapValues } from '../fields/walk.js'
import { isJsonObject, withoutKeys } from '../json.js'
import type { MarkdownRenderer } from '../markdown/index.js'
import { invalidQuery, splitList } from '../query/parameters.js'
import { DATE_FIELDS } from '../query/query.js'
import { termNames } from '../terms.js'
import type { PublicContent } from '../website/public-content.js'
import type { Links } from './links.js'

const BODY_FIELDS = { none: [], markdown: ['content'], html: ['html', 'headings'] }
type BodyForm = keyof typeof BODY_FIELDS
const BODY_FORMS = Object.keys(BODY_FIELDS) as BodyForm[]

/** Which parts of an item were asked for. */
export interface Shape {
  /** Undefined for all. */
  fields?: string[]
  hasMarkdown: boolean
  hasHtml: boolean
  /** The paths of reference fields. */
  included: string[]
}

/** `collections` are those that the items may be from. */
export function parseShape(
  query: ItemQuery,
  usualBody: BodyForm,
  collections: Collection[],
): Shape {
  const body = BODY_FORMS.find((form) => form === query.body)
  if (!body && query.body !== undefined)
    throw invalidQuery('body', 'must be none, markdown or html')
  const included = splitList(query.include ?? '')
  const isReference = (name: string) =>
    collections
      .flatMap((collection) => leavesOf(fieldsOf(collection)))
      .some(({ path, field }) => path === name && field.type === 'reference')
  const unknown = included.find((name) => !isReference(name))
  if (unknown) throw invalidQuery('include', `names "${unknown}", which is not a reference field`)

  // What `body` and `include` ask for need not be repeated in `fields`, nor the other way round.
  const named = splitList(query.fields ?? '')
  const asked: string[] = BODY_FIELDS[body ?? (named.length > 0 ? 'none' : usualBody)]
  const bodyFields = body ? asked : [...asked, ...named]
  const namesBody = named.some((field) => asked.includes(field))
  const wholly = included.filter((path) => !named.some((field) => field.startsWith(`${path}.`)))
  return {
    fields: named.length > 0 ? [...named, ...(namesBody ? [] : asked), ...wholly] : undefined,
    hasMarkdown: bodyFields.includes('content'),
    hasHtml: bodyFields.includes('html') || bodyFields.includes('headings'),
    included,
  }
}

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
  const body = hasMarkdown || hasHtml ? content.bodyOf(document) : ''
  if (hasMarkdown) item.content = body
  if (hasHtml) {
    const { html, headings } = await markdown.render(body)
    Object.assign(item, { html: links.withImages(html), headings })
  }
  for (const { key, text } of markdownFieldsIn(item, collection.fields)) {
    if (!(fields ? fields.includes(key) : hasHtml)) continue
    item[key] = links.withImages((await markdown.render(text)).html)
  }
  return fields ? (pick(item, fields) as JsonObject) : item
}

function summarise(document: StoredDocument, { links, timezone }: ItemSources): JsonObject {
  const { id, collection, slug, fields, dates, readingMinutes } = document
  // A frontend trusts `html`, so front matter may not pose as the body.
  const { content, html, headings, ...stated } = fields
  const posing = Object.keys(collection.fields).flatMap((name) =>
    collection.fields[name]?.type === 'markdown' ? `${name}Html` : [],
  )
  const shown = withoutKeys(stated, (key) => key.startsWith('_') || posing.includes(key))
  const item: JsonObject = {
    ...withUtcDates(shown, collection.fields, timezone),
    ...{ id, collection: collection.name, slug, url: links.toDocument(document) },
    readingTime: readingMinutes,
    tags: termNames(fields, 'tag'),
  }
  const times = { ...dates, publishDate: dates.publishDate ?? dates.createdAt }
  for (const field of DATE_FIELDS) {
    const time = times[field]?.time
    if (time !== undefined) item[field] = new Date(time).toISOString()
    else if (field in item) item[field] = null
  }
  const categories = termNames(fields, 'category')
  if ('category' in item && !collection.fields.category?.of) item.category = categories[0] ?? null
  if (categories.length > 1) item.categories ??= categories
  return mapValues(item, fieldsOf(collection), ['media'], (value) => links.withSource(value))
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
