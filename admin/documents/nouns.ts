import type { CollectionSummary } from '../../schemas/collection'
import type { DocumentSummary } from '../../schemas/document'

/** A name as it stands inside a sentence. "Recipe" loses its capital, and "FAQ" keeps them. */
export const inSentence = (name: string): string =>
  /^.\P{Lu}*$/u.test(name) ? name.toLowerCase() : name

export const newLabel = ({ singular }: CollectionSummary): string => `New ${inSentence(singular)}`

export const titleOf = ({ title }: Pick<DocumentSummary, 'title'>): string =>
  title.trim() || 'Untitled'
