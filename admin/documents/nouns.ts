import type { CollectionSummary } from '../../schemas/collection'
import type { DocumentSummary } from '../../schemas/document'

/** A name as it stands inside a sentence. "Recipe" loses its capital, and "FAQ" keeps them. */
export const inSentence = (name: string): string =>
  /^.\P{Lu}*$/u.test(name) ? name.toLowerCase() : name

export const nounOf = ({ singular }: CollectionSummary): string => inSentence(singular)

export const newLabel = (collection: CollectionSummary): string => `New ${nounOf(collection)}`

export const titleOf = ({ title }: Pick<DocumentSummary, 'title'>): string =>
  title.trim() || 'Untitled'
