import type { Json, JsonObject } from '../../schemas/json.js'
import { readDate } from '../dates/index.js'
import { type Entry, FrontMatterError, knownKey } from '../front-matter/index.js'
import { isJsonObject } from '../json.js'
import { isValidSlug } from '../slugs.js'
import { flagOf } from '../text/flags.js'
import { withoutCurlyQuotes } from '../text/quotes.js'
import { firstHeading } from './body.js'
import type { ReadContext } from './context.js'
import { isInDraftsFolder, nameOf } from './paths.js'
import {
  DATE_FIELDS,
  type DateField,
  fieldOfKey,
  flagsDraft,
  isStandIn,
  listOf,
  nameOfKey,
  shape,
  standInsOf,
  type Stated,
  textOf,
} from './stated.js'

export interface DocumentDate {
  /** Unix milliseconds. */
  time: number
  iso: string
}

export type DocumentDates = Partial<Record<DateField, DocumentDate>>

type Fields = Map<string, Json>
type Warn = (entry: Entry, message: string) => void

/** Fields that are better derived than empty, as a generator's template leaves them. */
export const NEVER_BLANK: readonly string[] = ['id', 'slug', 'status', 'pageType']

/** Eleventy's ways to ask for a time from the file system, which differs from clone to clone. */
const FILE_TIME = /^(?:git )?(?:created|last modified)$/i

/** Curly quotes, a bracket that is not closed, or bullets that YAML does not know. */
const MISTYPED_ITEM = /^(?:[“‘„].*[”’“]$|\[[^\]]*$|[–—•*] |-\S+ -)/

const mapIgnored = ({ key }: Entry) => `"${key}" is a map where text belongs, so it is ignored.`

/** The fields under Aerie's names, with what stand-ins, the body and the file's name add. */
export function deriveFields(
  stated: Stated,
  body: string,
  context: ReadContext,
  warn: Warn,
): { fields: JsonObject; dates: DocumentDates } {
  const fields = ownFields(stated, warn)
  const fill = (name: string, derive: () => Json | undefined) => {
    const value = fields.has(name) ? undefined : derive()
    if (value !== undefined) fields.set(name, value)
  }
  fill('title', () => firstHeading(body) ?? nameOf(context.path).title)
  fill('seoDescription', () => textOf(stated.get('description')?.value))
  fill('category', () => firstCategory(stated.get('categories')?.value ?? null))
  fill('status', () =>
    isFlaggedDraft(stated, warn) || isInDraftsFolder(context.path) ? 'draft' : undefined,
  )
  if (fields.get('status') === 'published') warnOfOverruledFlags(stated, warn)
  warnOfMistypedLists(stated, warn)
  const dates = deriveDates(stated, fields, context, warn)
  return { fields: Object.fromEntries(fields), dates }
}

function ownFields(stated: Stated, warn: Warn): Fields {
  const fields: Fields = new Map()
  for (const [name, entry] of stated) {
    const known = knownKey(name)
    if (known === undefined || isStandIn(known)) {
      fields.set(entry.key, entry.value)
      continue
    }
    if (known === 'relatedPostsData') continue

    let value = shape(known, entry.value)
    if (value === undefined && isJsonObject(entry.value)) {
      warn(entry, mapIgnored(entry))
      if (known === 'status') value = 'draft'
    }
    if (typeof value === 'string' && NEVER_BLANK.includes(known)) {
      value = value.trim() === '' ? undefined : checkWord(known, value, entry, warn)
    }
    if (value !== undefined) fields.set(known, value)
  }
  return fields
}

/** SQLite's driver cuts text at a NUL, a browser resolves `..` in a URL, and PostgreSQL bounds a key. */
export const isUsableId = (id: string): boolean => id.length <= 200 && !/\0|^\.\.?$/.test(id)

function checkWord(name: string, written: string, entry: Entry, warn: Warn): string {
  if (name === 'slug' && !isValidSlug(written)) {
    warn(
      entry,
      `The slug "${written}" is not valid. Use up to 200 bytes of letters, digits, "-", "_" and ".".`,
    )
  }
  if (name === 'id' && !isUsableId(written)) {
    warn(entry, 'This id cannot be used, so the document gets another. Use up to 200 characters.')
  }
  if (name === 'id' || name === 'slug') return written
  const word = withoutCurlyQuotes(written).toLowerCase()
  if (name !== 'status' || word === 'draft' || word === 'published') return word
  warn(entry, `The status "${written}" is unknown, so this is a draft. Use draft or published.`)
  return 'draft'
}

/** A name with a comma comes in a list, because as text it would be taken for two. */
function firstCategory(categories: Json): Json | undefined {
  const [name] = listOf(categories)
  return name?.includes(',') ? [name] : name
}

function warnOfOverruledFlags(stated: Stated, warn: Warn): void {
  for (const name of standInsOf('status')) {
    const flag = stated.get(name)
    if (!flag || !flagsDraft(name, flag.value)) continue
    warn(
      flag,
      `"${flag.key}: ${textOf(flag.value) ?? ''}" is overruled by "status: published", so this is public. Remove one of them.`,
    )
  }
}

/** The marks may be meant, so they stay. */
function warnOfMistypedLists(stated: Stated, warn: Warn): void {
  for (const key of ['tags', 'category', 'categories']) {
    const entry = stated.get(key)
    const name = listOf(entry?.value ?? null).find((each) => MISTYPED_ITEM.test(each))
    if (entry && name) warn(entry, `${name} is read as one name. Write a list like ["a", "b"].`)
  }
}

function isFlaggedDraft(stated: Stated, warn: Warn): boolean {
  const draft = stated.get('draft')
  const word = textOf(draft?.value)?.trim()
  if (draft && word && flagOf(word) === undefined) {
    warn(draft, `"${draft.key}: ${word}" is neither true nor false, so this is a draft.`)
    return true
  }
  const published = stated.get('published')
  const answer = textOf(published?.value)?.trim() ?? ''
  // It may also hold a date, but a single word is most likely a yes or a no in another language.
  if (published && /^\p{L}+$/u.test(answer) && flagOf(answer) === undefined) {
    warn(published, `"${published.key}: ${answer}" is neither true nor false, so it hides nothing.`)
  }
  return flagOf(word) === true || flagOf(published?.value) === false
}

function deriveDates(
  stated: Stated,
  fields: Fields,
  context: ReadContext,
  warn: Warn,
): DocumentDates {
  const read = (entry: Entry | undefined): DocumentDate | undefined => {
    const text = textOf(entry?.value)?.trim()
    if (
      entry &&
      isStandIn(nameOfKey(entry.key)) &&
      text === undefined &&
      isJsonObject(entry.value)
    ) {
      warn(entry, mapIgnored(entry))
    }
    if (!entry || !text) return undefined
    const reading = readDate(text, context.timezone)
    if (reading.ok) return { time: reading.time, iso: reading.iso }
    if (!FILE_TIME.test(text))
      throw new FrontMatterError(reading.reason, entry.start, fieldOfKey(entry.key))
    warn(entry, `The date "${text}" is ignored, because a file's own times do not survive a copy.`)
    return undefined
  }
  const fromName = (): DocumentDate | undefined => {
    const { date } = nameOf(context.path)
    const reading = date === undefined ? undefined : readDate(date, context.timezone)
    return reading?.ok ? reading : undefined
  }

  const dates: DocumentDates = {}
  for (const name of DATE_FIELDS) {
    const entry = stated.get(name)
    const own = read(entry)
    if (own && !entry?.isDate) {
      dates[name] = own
      continue
    }
    const [standIn] = standInsOf(name)
    const found =
      own ??
      read(standIn && stated.get(standIn)) ??
      (name === 'publishDate' ? fromName() : undefined)
    if (found) {
      dates[name] = { time: found.time, iso: found.iso }
      fields.set(name, new Date(found.time).toISOString())
    } else if (dates.publishDate) {
      dates[name] = dates.publishDate
      fields.set(name, fields.get('publishDate') ?? dates.publishDate.iso)
    }
  }
  return dates
}
