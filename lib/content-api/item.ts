import type { ItemQuery } from '../../schemas/content.js'
import type { Json, JsonObject } from '../../schemas/json.js'
import type { IndexReader } from '../content-index/reader.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { isJsonObject, withoutKeys } from '../json.js'
import { relatedPostsOf } from '../management/shapes.js'
import type { MarkdownRenderer } from '../markdown/index.js'
import { invalidQuery, splitList } from '../query/parameters.js'
import { DATE_FIELDS } from '../query/query.js'
import { MEDIA_FIELDS } from '../references/fields.js'
import { termNames } from '../terms.js'
import type { Links } from './links.js'

const BODY_FIELDS = { none: [], markdown: ['content'], html: ['html', 'headings'] }
type BodyForm = keyof typeof BODY_FIELDS
const BODY_FORMS = Object.keys(BODY_FIELDS) as BodyForm[]

const REFERENCE_FIELD = 'relatedPosts'

/** Which parts of an item were asked for. */
export interface Shape {
  /** Undefined for all. */
  fields?: string[]
  hasMarkdown: boolean
  hasHtml: boolean
  hasRelated: boolean
}

export function parseShape(query: ItemQuery, usualBody: BodyForm): Shape {
  const body = BODY_FORMS.find((form) => form === query.body)
  if (!body && query.body !== undefined)
    throw invalidQuery('body', 'must be none, markdown or html')
  const included = splitList(query.include ?? '')
  const unknown = included.find((field) => field !== REFERENCE_FIELD)
  if (unknown) throw invalidQuery('include', `names "${unknown}", which is not a reference field`)

  // What `body` and `include` ask for need not be repeated in `fields`, nor the other way round.
  const named = splitList(query.fields ?? '')
  const asked: string[] = BODY_FIELDS[body ?? (named.length > 0 ? 'none' : usualBody)]
  const bodyFields = body ? asked : [...asked, ...named]
  const namesBody = named.some((field) => asked.includes(field))
  return {
    fields: named.length > 0 ? [...named, ...(namesBody ? [] : asked), ...included] : undefined,
    hasMarkdown: bodyFields.includes('content'),
    hasHtml: bodyFields.includes('html') || bodyFields.includes('headings'),
    hasRelated: included.length > 0,
  }
}

export interface ItemSources {
  index: IndexReader
  markdown: MarkdownRenderer
  links: Links
}

/** Reads all that it needs from the index before its first `await`. */
export async function buildItem(
  document: StoredDocument,
  { fields, hasMarkdown, hasHtml, hasRelated }: Shape,
  { index, markdown, links }: ItemSources,
): Promise<JsonObject> {
  const item = summarise(document, links)
  const related = hasRelated ? relatedPostsOf(index, document) : undefined
  if (related) {
    item[REFERENCE_FIELD] = related
      .filter((post) => post.isPublic)
      .map((post) => summarise(post, links))
  }
  const body = hasMarkdown || hasHtml ? index.bodyOf(document) : ''
  if (hasMarkdown) item.content = body
  if (hasHtml) {
    const { html, headings } = await markdown.render(body)
    Object.assign(item, { html: links.withImages(html), headings })
  }
  return fields ? (pick(item, fields) as JsonObject) : item
}

function summarise(document: StoredDocument, links: Links): JsonObject {
  const { id, collection, slug, address, fields, dates, readingMinutes } = document
  // A frontend trusts `html`, so front matter may not pose as the body.
  const { content, html, headings, ...stated } = fields
  const item: JsonObject = {
    ...withoutKeys(stated, (key) => key.startsWith('_')),
    ...{ id, collection: collection.name, slug, url: links.to(address) },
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
  if ('category' in item) item.category = categories[0] ?? null
  if (categories.length > 1) item.categories ??= categories
  for (const field of MEDIA_FIELDS) if (item[field]) item[field] = links.withSource(item[field])
  return item
}

/** Keeps the named keys. A dotted path reaches into objects, and into each item of a list. */
function pick(value: Json, paths: string[]): Json {
  if (Array.isArray(value)) return value.map((item) => pick(item, paths))
  if (!isJsonObject(value)) return value
  const entries = Object.entries(value).flatMap(([key, item]): [string, Json][] => {
    const inner = paths.filter((path) => path.startsWith(`${key}.`))
    if (inner.length === 0) return paths.includes(key) ? [[key, item]] : []
    return [
      [
        key,
        pick(
          item,
          inner.map((path) => path.slice(key.length + 1)),
        ),
      ],
    ]
  })
  return Object.fromEntries(entries)
}
