import type { Json, JsonObject } from '../../schemas/json.js'
import { listAliases, toAddress } from '../addresses.js'
import { type Collection, pageTypeOf, slugInAddress } from '../collections.js'
import { isUsableId } from '../document/fields.js'
import { idFromPath, type ParsedDocument, slugsFromPath } from '../document/index.js'
import { withUtcDates } from '../fields/conform.js'
import { declaredTextsOf } from '../fields/walk.js'
import { isJsonObject } from '../json.js'
import { plainText } from '../markdown/plain-text.js'
import { parentOf } from '../page-tree/ancestry.js'
import { filesIn } from '../references/fields.js'
import { mediaStemsIn } from '../references/mentions.js'
import { fold, minutesToRead, searchable, withBoundedVocabulary } from '../search/words.js'
import { baseSlug, TERM_FIELDS, termKey, termNames, type TermKind } from '../terms.js'
import { AUTHOR, EVERY, NO_DATE } from './schema.js'
import { summaryOf } from './summary.js'

export type IndexEntry = ReturnType<typeof describeDocument>

/** The dearest parts of an index, which commands do without. */
export interface IndexParts {
  /** Full text, summaries, and the orders that the API sorts by. */
  isServed: boolean
  /** What filters on front matter read. */
  hasValues: boolean
}

export interface Describing {
  collection: Collection
  timezone: string
  defaultStatus: string
  parts: IndexParts
}

/** These have columns of their own. */
const COLUMN_FIELDS = new Set(['id', 'slug', 'status', 'publishDate', 'createdAt', 'updatedAt'])
const SLICE_LENGTH = 64 * 1024
/** How far into a body a snippet is looked for, which bounds the cost of a page of results. */
const SNIPPET_RANGE = 50_000

const textOf = (value: Json | undefined) => (typeof value === 'string' ? value : '')

const rowsOrNull = (rows: unknown[][]) => (rows.length > 0 ? JSON.stringify(rows) : null)

/**
 * Everything that the index holds of one file, without looking at any other. It is all ready to be
 * stored, and so is cheap to send to another thread.
 */
export function describeDocument(
  path: string,
  { fields: stated, body, dates, lines }: ParsedDocument,
  { collection, timezone, defaultStatus, parts: { isServed, hasValues } }: Describing,
) {
  const status = textOf(stated.status) || defaultStatus
  const fields: JsonObject = { ...stated, status }
  if (collection.kind === 'page') fields.pageType = pageTypeOf(stated, path)

  const derived = slugsFromPath(path)
  const id = isUsableId(textOf(fields.id)) ? textOf(fields.id) : ''
  // Some generators write a slug as `/name/`.
  const slug = textOf(fields.slug).split('/').filter(Boolean).join('/').normalize('NFC')
  const isCustom = collection.kind === 'page' && fields.pageType === 'custom'
  const { text, words, minutes } = readBody(isServed ? body : '')
  const title = textOf(fields.title)
  const author = textOf(fields.author)
  const readingMinutes = Math.max(1, Math.ceil(minutes))
  const summary = isServed
    ? summaryOf({ collection, fields, dates, readingMinutes }, timezone)
    : null

  return {
    columns: {
      path,
      collection: collection.name,
      wanted_id: id || idFromPath(path),
      states_id: Number(id !== ''),
      wanted_slug: slug || derived.short,
      claimed_slug: slug || derived.short,
      long_slug: derived.long,
      states_slug: Number(slug !== ''),
      named_after_slug: Number(slug === '' || isNamedAfter(path, slug, derived.short)),
      is_custom: Number(isCustom),
      parent: isCustom ? parentOf(fields) : null,
      status,
      states_status: Number(textOf(stated.status) !== ''),
      due_at: status === 'published' ? (dates.publishDate?.time ?? NO_DATE) : null,
      published_at: (dates.publishDate ?? dates.createdAt)?.time ?? NO_DATE,
      created_at: dates.createdAt?.time ?? NO_DATE,
      updated_at: (dates.updatedAt ?? dates.createdAt)?.time ?? NO_DATE,
      title_key: fold(title).replaceAll('\0', ''),
      reading_minutes: readingMinutes,
      lines: JSON.stringify(lines),
      dates: JSON.stringify(dates),
      fields: JSON.stringify(fields),
    },
    // Bytes, since these two can be megabytes long.
    markdown: Buffer.from(body) as Uint8Array,
    bodyWords: Buffer.from(words) as Uint8Array,
    extras: {
      text: text.slice(0, SNIPPET_RANGE),
      title_words: isServed ? searchable(title) : null,
      summary_words: isServed ? searchable(blurbsOf(collection, fields).join(' ')) : null,
      plain: summary && JSON.stringify(summary.plain),
      with_media: summary && JSON.stringify(summary.withMedia),
      // The rest are rows, in the order of their tables' columns.
      plain_values: rowsOrNull(
        hasValues ? plainValues(withUtcDates(fields, collection.fields, timezone)) : [],
      ),
      mentions: rowsOrNull([
        ...mediaStemsIn(body).map((mention) => [mention, 1]),
        ...mediaIn({ collection, fields }).map((mention) => [mention, 0]),
      ]),
      terms: rowsOrNull([
        ...termUses(fields, 'category'),
        ...termUses(fields, 'tag'),
        ...(author ? [[AUTHOR, author, '', author, 0]] : []),
        ...(isServed ? [[EVERY, '', '', '', 0]] : []),
      ]),
      aliases: rowsOrNull(
        listAliases(fields.aliases)
          .map(toAddress)
          .map((address) => [address, slugInAddress(collection, address)]),
      ),
    },
  }
}

/** What a search weighs between the title and the body. */
function blurbsOf(collection: Collection, fields: JsonObject): string[] {
  const texts = [
    fields.subtitle,
    fields.excerpt,
    fields.seoDescription,
    ...declaredTextsOf(fields, collection.fields),
  ]
  return [...texts.map(textOf), ...termNames(fields, 'category'), ...termNames(fields, 'tag')]
}

function isNamedAfter(path: string, slug: string, derivedSlug: string): boolean {
  return slug === derivedSlug || /([^/]*)\.\w+$/.exec(path)?.[1]?.normalize('NFC') === slug
}

/** Works in slices, which bounds the memory and the time that any one of its steps takes. */
function readBody(body: string) {
  const [texts, words]: [string[], string[]] = [[], []]
  let minutes = 0
  for (let start = 0; start < body.length;) {
    const slice = sliceAt(body, start)
    const text = plainText(slice).replaceAll('\0', ' ')
    texts.push(text)
    words.push(searchable(text))
    minutes += minutesToRead(text)
    start += slice.length
  }
  return { text: texts.join(' '), words: withBoundedVocabulary(words.join(' ')), minutes }
}

function sliceAt(body: string, start: number): string {
  const slice = body.slice(start, start + SLICE_LENGTH)
  if (slice.length < SLICE_LENGTH) return slice
  const cut = ['\n\n', '\n', ' '].map((gap) => slice.lastIndexOf(gap)).find((at) => at > 0)
  return slice.slice(0, cut)
}

function termUses(fields: JsonObject, kind: TermKind) {
  return termNames(fields, kind).map((name, position) => {
    const term = termKey(name)
    return [kind, term, baseSlug(term), name, position]
  })
}

function mediaIn(document: Parameters<typeof filesIn>[0]): string[] {
  const names = filesIn(document).flatMap(({ id, url }) => [id ?? [], url ?? []].flat())
  return names.flatMap((name) => [name, ...mediaStemsIn(`/${name}`)])
}

/** `[name, position, value]` for each value that a filter or a sort can ask for. */
function plainValues(fields: JsonObject): [string, number, string | number][] {
  const rows: [string, number, string | number][] = []
  const counts = new Map<string, number>()
  function visit(name: string, value: Json): void {
    if (Array.isArray(value)) for (const item of value) visit(name, item)
    else if (isJsonObject(value)) {
      for (const [key, item] of Object.entries(value)) visit(`${name}.${key}`, item)
    } else if (value !== null) {
      const position = counts.get(name) ?? 0
      counts.set(name, position + 1)
      const plain = typeof value === 'number' ? value : String(value).replaceAll('\0', '')
      rows.push([name, position, plain])
    }
  }
  const terms = {
    [TERM_FIELDS.category]: termNames(fields, 'category'),
    [TERM_FIELDS.tag]: termNames(fields, 'tag'),
  }
  for (const [name, value] of Object.entries({ ...fields, ...terms })) {
    if (!name.startsWith('_') && !COLUMN_FIELDS.has(name)) visit(name, value)
  }
  return rows
}
