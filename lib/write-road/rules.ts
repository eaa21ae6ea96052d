import { Compile } from 'typebox/compile'
import type { Field } from '../../schemas/collection.js'
import { KnownFields } from '../../schemas/document.js'
import type { IndexReader } from '../content-index/reader.js'
import { InvalidDataError, onField, withAnswer } from '../errors.js'
import { checkFields } from '../fields/check.js'
import { findValues } from '../fields/walk.js'
import { findExcessNesting } from '../markdown/nesting.js'
import { describeFaults, type FieldProblem } from '../schema-faults.js'
import { isValidSlug } from '../slugs.js'
import { InvalidSlugError, InvalidStatusError, slugTaken, TitleRequiredError } from './errors.js'
import type { Proposal } from './proposal.js'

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

export function checkTypes(
  proposal: Proposal,
  index: IndexReader,
  { markdownNesting, timezone }: { markdownNesting: number; timezone: string },
): void {
  const { changes, body } = proposal
  const values = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== null))
  const declared = findBrokenRules(proposal, index, timezone)
  const known = knownFields.Check(values) ? [] : describeFaults(knownFields.Errors(values))
  const problems = [
    ...declared,
    ...known.filter(({ field }) => !declared.some((d) => d.field === field)),
  ]
  if (problems.length > 0) {
    const details = problems.map((problem) => ({ ...problem }))
    throw withAnswer(new InvalidDataError(), { fields: { details } })
  }
  const excess = body === undefined ? undefined : findExcessNesting(body, markdownNesting)
  if (excess) {
    throw onField('content', new InvalidDataError(), `Line ${excess.line}: ${excess.message}`)
  }
}

function findBrokenRules(
  { collection, before, changes }: Proposal,
  index: IndexReader,
  timezone: string,
): FieldProblem[] {
  const isChanged = ([name]: [string, Field]) => !before || Object.hasOwn(changes, name)
  const rules = Object.fromEntries(Object.entries(collection.fields).filter(isChanged))
  const stored = findValues(before?.fields ?? {}, rules, ['reference']).map(({ value }) => value)
  const dangling = findValues(changes, rules, ['reference']).flatMap(({ value, path, field }) => {
    const target = field.collection ?? ''
    const isNew = typeof value === 'string' && value.trim() !== '' && !stored.includes(value)
    if (!isNew || index.byReference(target, value)) return []
    return { field: path, message: `points at "${value}", which is not in ${target}` }
  })
  return [...checkFields(changes, rules, timezone), ...dangling]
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
