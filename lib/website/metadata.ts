import type { JsonObject } from '../../schemas/json.js'
import { UPLOADS } from '../addresses.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { previewText } from '../markdown/plain-text.js'
import { termNames } from '../terms.js'
import { later, withGetters } from './later.js'
import type { PublicContent } from './public-content.js'

/** The front matter as themes rely on it. A date without a zone stays so, and never shifts. */
export function metadataOf({ fields, dates, slug }: StoredDocument): JsonObject {
  const metadata: JsonObject = { ...fields, slug }
  for (const [field, { iso }] of Object.entries(dates)) metadata[field] = iso
  if (fields.category) metadata.category = termNames(fields, 'category')[0] ?? ''
  if (typeof fields.featuredImage === 'string' && fields.featuredImage !== '') {
    const url = fields.featuredImage
    metadata.featuredImage = {
      url: url.startsWith(UPLOADS) ? url.slice(UPLOADS.length) : url,
      alt: '',
    }
  }
  return metadata
}

/** `{ metadata, content }`, where the content is a plain-text preview. */
export function listItemOf(content: PublicContent, post: StoredDocument, previewLength = 300) {
  return withGetters({
    metadata: metadataOf(post),
    content: later(() => previewText(content.bodyOf(post), previewLength)),
  })
}
