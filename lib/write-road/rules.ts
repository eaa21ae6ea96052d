import { Compile } from 'typebox/compile'
import type { Field } from '../../schemas/collection.js'
import { KnownFields } from '../../schemas/document.js'
import type { JsonObject } from '../../schemas/json.js'
import type { IndexReader } from '../content-index/reader.js'
import { InvalidDataError, onField, withAnswer } from '../errors.js'
import { declaredIn, findValues } from '../fields/walk.js'
import { describeFaults, type FieldProblem } from '../schema-faults.js'
import { isValidSlug } from '../slugs.js'
import { mapGently } from '../time-slices.js'
import { InvalidSlugError, InvalidStatusError, slugTaken, TitleRequiredError } from './errors.js'
import type { Proposal } from './proposal.js'
import type { WriteRoadParts } from './trip.js'

const knownFields = Compile(KnownFields)

// Each rule looks only at what changes: a value that is already stored is never an error.

export function checkIdentity({ before, changes }: Proposal): void {
  const { title, slug, status } = changes
  if (title === null || (typeof title === 'string' && title.trim() === '')) {
    throw onField('title', new TitleRequiredError())
  }
  if (!before && slug === '') throw onField('slug', new TitleRequiredError(), 'A slug is required')
  if (slug !== undefined && (typeof slug !== 'string' || !isValidSlug(slug))) {
    const rule = 'Use letters, digits, "-", "_" and ".", up to 200 bytes, and no leading "."'
    throw onField('slug', new InvalidSlugError(), rule)
  }
  if (status !== undefined && status !== 'draft' && status !== 'published') {
    throw onField('status', new InvalidStatusError(), 'Use "draft" or "published"')
  }
}

export async function checkTypes(proposal: Proposal, parts: WriteRoadParts) {
  const { changes } = proposal
  const stated = Object.entries(declaredIn(changes, KnownFields.properties))
  const values = Object.fromEntries(stated.filter(([, value]) => value !== null))
  const declared = await findBrokenRules(proposal, parts)
  const known = knownFields.Check(values) ? [] : describeFaults(knownFields.Errors(values))
  const problems = [
    ...declared,
    ...known.filter(({ field }) => !declared.some((d) => d.field === field)),
  ]
  if (problems.length > 0) {
    const details = problems.map((problem) => ({ ...problem }))
    throw withAnswer(new InvalidDataError(), { fields: { details } })
  }
}

export async function checkNesting({ body }: Proposal, { work, limits }: WriteRoadParts) {
  if (body === undefined) return
  const excess = await work.findExcessNesting(body, limits.markdownNesting)
  if (excess) {
    throw onField('content', new InvalidDataError(), `Line ${excess.line}: ${excess.message}`)
  }
}

async function findBrokenRules(
  { collection, before, changes }: Proposal,
  { index, work }: WriteRoadParts,
): Promise<FieldProblem[]> {
  const isChanged = ([name]: [string, Field]) => !before || Object.hasOwn(changes, name)
  const rules = Object.fromEntries(Object.entries(collection.fields).filter(isChanged))
  const referencesIn = (values: JsonObject = {}) => findValues(values, rules, ['reference'])
  const stored = new Set(referencesIn(before?.fields).map(({ value }) => value))
  const dangling = await mapGently(referencesIn(changes), ({ value, path, field }) => {
    const target = field.collection ?? ''
    const isNew = typeof value === 'string' && value.trim() !== '' && !stored.has(value)
    if (!isNew || index.reader.byReference(target, value)) return []
    return [{ field: path, message: `points at "${value}", which is not in ${target}` }]
  })
  const broken = await work.checkFields(changes, rules, index.readingSettings.timezone)
  return [...broken, ...dangling.flat()]
}

/** Slugs are unique within a collection, but a custom page can want the address of an entry. */
export function checkAddressIsFree(proposal: Proposal, address: string | null, index: IndexReader) {
  const { before, slug } = proposal
  const holder =
    address === null || address === before?.address ? undefined : index.byAddress(address)
  if (holder) throw slugTaken(holder.collection, slug, true)
}

export function checkSlugIsFree({ collection, before, slug }: Proposal, index: IndexReader): void {
  if (slug !== before?.slug && index.bySlug(collection, slug)) {
    throw slugTaken(collection, slug, !before)
  }
}
