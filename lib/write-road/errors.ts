import createError from '@fastify/error'
import { type Collection, nounOf } from '../collections.js'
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

export const StaleVersionError = createError<[noun: string]>(
  'AERIE_CONFLICT',
  'This %s has changed since you read it, so nothing was saved',
  412,
)

export const UnreadableTextError = createError<[cause: string]>(
  'AERIE_UNREADABLE_TEXT',
  'That text cannot be restored, because it cannot be read. %s',
  422,
)

const SlugTakenError = createError<[article: string, noun: string]>(
  'DUPLICATE_SLUG',
  '%s %s with this slug already exists',
  409,
)

export function slugTaken(collection: Collection, slug: string, isNew: boolean): Error {
  const noun = nounOf(collection)
  const article = /^[aeio]/.test(noun) ? 'An' : 'A'
  return withAnswer(new SlugTakenError(isNew ? article : 'Another', noun), { fields: { slug } })
}

/** A document whose file has become unreadable is not simply gone: its editor is told why. */
export function explainAbsence(
  index: IndexReader,
  collection: Collection,
  id: string,
  isConditional = false,
): Error {
  const problem = index.problems.ofFormerDocument(id)
  if (!problem) return new DocumentNotFoundError(collection.singular)
  const error = isConditional
    ? new StaleVersionError(nounOf(collection))
    : new DocumentNotFoundError(collection.singular)
  return withAnswer(error, {
    fields: { message: `${problem.file} cannot be read. ${problem.message}` },
  })
}
