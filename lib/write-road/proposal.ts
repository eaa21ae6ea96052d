import { isDeepStrictEqual } from 'node:util'
import type { Json, JsonObject } from '../../schemas/json.js'
import { type Collection, pageTypeOf } from '../collections.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { isStandIn } from '../document/stated.js'
import { withDefaults } from '../fields/conform.js'
import { knownKey } from '../front-matter/index.js'
import { slugFromTitle } from '../slugs.js'
import { splitNames } from '../terms.js'

/** What a caller sends. A null in `metadata` removes the field. */
export interface Draft {
  metadata: JsonObject
  content?: string
}

/** A draft in the form in which it will be read back. */
export interface Sent {
  values: ReadonlyMap<string, Json>
  content?: string
}

/** A document as it would be after a write. */
export interface Proposal {
  collection: Collection
  /** Absent for a new document. */
  before?: StoredDocument
  /** Only the fields whose values change. */
  changes: JsonObject
  /** All its fields after the change. */
  fields: JsonObject
  slug: string
  isCustom: boolean
  /** Absent when the body stays. */
  body?: string
}

/** The server sets these, or derives them. */
const IGNORED = new Set(['id', 'type', 'content', 'relatedPostsData', 'updatedAt'])

/** Aether writes these even when they are empty. */
const BLANKS = ['subtitle', 'seoDescription']

export function proposeCreation(
  collection: Collection,
  { values, content = '' }: Sent,
  stamp: { id: string; author: string; now: string },
): Proposal {
  const sent = [...values].filter(([, value]) => value !== null)
  const { id, author, now } = stamp
  const usual = {
    ...{ id, title: '', subtitle: '', slug: '', status: 'draft', author },
    ...{ createdAt: now, updatedAt: now, seoDescription: '' },
  }
  const isWanted = (key: string) =>
    key === 'title' ||
    !(
      Object.hasOwn(collection.fields, key) ||
      (collection.kind === 'entry' && BLANKS.includes(key))
    )
  const wanted = Object.entries(usual).filter(([key]) => isWanted(key))
  const fields: JsonObject = Object.fromEntries([...wanted, ...sent])
  const declared = Object.fromEntries(sent.filter(([key]) => Object.hasOwn(collection.fields, key)))
  Object.assign(fields, withDefaults(declared, collection.fields), { createdAt: now })
  if (collection.kind === 'page' && fields.parentPage) fields.pageType ??= 'custom'
  return complete({ collection, changes: fields, fields, body: content }, collection.folders[0])
}

export function proposeUpdate(before: StoredDocument, { values, content }: Sent): Proposal {
  const slug = values.get('slug')
  const isNew = (key: string, value: Json) =>
    !isDeepStrictEqual(value, Object.hasOwn(before.fields, key) ? before.fields[key] : null)
  const changed = [...values].filter(([key, value]) => key !== 'slug' && isNew(key, value))
  const changes = Object.fromEntries(changed)

  const isSlugSent = slug !== undefined && slug !== null && slug !== ''
  const derived = typeof changes.title === 'string' ? slugFromTitle(changes.title) : undefined
  const newSlug = isSlugSent ? slug : derived
  if (newSlug !== undefined && isNew('slug', newSlug)) changes.slug = newSlug

  const fields = { ...before.fields, ...changes }
  for (const key of Object.keys(fields))
    if (fields[key] === null) Reflect.deleteProperty(fields, key)
  const { collection, path } = before
  return complete({ collection, before, changes, fields, body: content }, path)
}

function complete(proposal: Omit<Proposal, 'slug' | 'isCustom'>, path: string): Proposal {
  const { collection, before, changes, fields } = proposal
  const slug =
    typeof changes.slug === 'string' ? changes.slug.normalize('NFC') : (before?.slug ?? '')
  const isCustom = collection.kind === 'page' && pageTypeOf(fields, path) === 'custom'
  return { ...proposal, slug, isCustom }
}

export function normalise({ metadata, content }: Draft): Sent {
  const values = new Map<string, Json>()
  for (const sentKey of Object.keys(metadata)) {
    const [key, value = null] = [ownName(sentKey), metadata[sentKey]]
    if (IGNORED.has(key)) continue
    values.set(key, key === 'tags' && typeof value === 'string' ? splitNames(value) : value)
  }
  return { values, content }
}

/** Known keys are read in any letter case, so `Status` must meet the rules of `status`. */
function ownName(key: string): string {
  const known = knownKey(key)
  return known === undefined || isStandIn(known) ? key : known
}
