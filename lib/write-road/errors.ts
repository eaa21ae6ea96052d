import createError from '@fastify/error'
import type { Collection } from '../collections.js'
import type { IndexReader } from '../content-index/reader.js'
import { withAnswer } from '../errors.js'

export const DocumentNotFoundError = createError<[label: string]>(
  'AERIE_DOCUMENT_NOT_FOUND',
  '%s not found',
  404,
)
export const TitleRequiredError = createError<[]>('AERIE_TITLE_REQUIRED', 'Title is required', 400)
export const InvalidSlugError = createError<[]>('AERIE_INVALID_SLUG', 'Invalid slug', 400)
export const InvalidStatusError = createError<[]>('AERIE_INVALID_STATUS', 'Invalid status', 400)

export const StaleVersionError = createError<[type: string]>(
  'AERIE_CONFLICT',
  'This %s has changed since you read it, so nothing was saved',
  412,
)

const SlugTakenError = createError<[article: string, type: string]>(
  'DUPLICATE_SLUG',
  '%s %s with this slug already exists',
  409,
)

export function slugTaken({ type }: Collection, slug: string, isNew: boolean): Error {
  return withAnswer(new SlugTakenError(isNew ? 'A' : 'Another', type), { fields: { slug } })
}

/** A document whose file has become unreadable is not simply gone: its editor is told why. */
export function explainAbsence(
  index: IndexReader,
  collection: Collection,
  id: string,
  isConditional = false,
): Error {
  const problem = index.problems.ofFormerDocument(id)
  if (!problem) return new DocumentNotFoundError(collection.label)
  const error = isConditional
    ? new StaleVersionError(collection.type)
    : new DocumentNotFoundError(collection.label)
  return withAnswer(error, {
    fields: { message: `${problem.file} cannot be read. ${problem.message}` },
  })
}
