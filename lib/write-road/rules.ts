import { Compile } from 'typebox/compile'
import { KnownFields } from '../../schemas/document.js'
import type { IndexReader } from '../content-index/reader.js'
import { InvalidDataError, onField, withAnswer } from '../errors.js'
import { findExcessNesting } from '../markdown/nesting.js'
import { describeFaults } from '../schema-faults.js'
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

export function checkTypes({ changes, body }: Proposal, maxNesting: number): void {
  const values = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== null))
  if (!knownFields.Check(values)) {
    const details = describeFaults(knownFields.Errors(values)).map((problem) => ({ ...problem }))
    throw withAnswer(new InvalidDataError(), { fields: { details } })
  }
  const excess = body === undefined ? undefined : findExcessNesting(body, maxNesting)
  if (excess) {
    throw onField('content', new InvalidDataError(), `Line ${excess.line}: ${excess.message}`)
  }
}

export function checkSlugIsFree({ collection, before, slug }: Proposal, index: IndexReader): void {
  if (slug !== before?.slug && index.bySlug(collection, slug)) {
    throw slugTaken(collection, slug, !before)
  }
}
