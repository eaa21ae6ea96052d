import type { JsonObject } from '../../schemas/json.js'
import { toAddress, withoutUploads } from '../addresses.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { isJsonObject } from '../json.js'
import { previewText } from '../markdown/plain-text.js'
import { srcsetOf } from '../references/responsive-images.js'
import { later } from '../template/index.js'
import { termNames } from '../terms.js'
import type { PublicContent } from './public-content.js'

/** The front matter as themes rely on it. A date without a zone stays so, and never shifts. */
export function metadataOf({ fields, dates, slug }: StoredDocument): JsonObject {
  const metadata: JsonObject = { ...fields, slug }
  for (const [field, { iso }] of Object.entries(dates)) metadata[field] = iso
  if (fields.category) metadata.category = termNames(fields, 'category')[0] ?? ''
  if (typeof fields.featuredImage === 'string' && fields.featuredImage !== '') {
    metadata.featuredImage = { url: withoutUploads(fields.featuredImage), alt: '' }
  }
  return metadata
}

/** `{ metadata, content }`, where the content is a plain-text preview. */
export function listItemOf(content: PublicContent, post: StoredDocument, previewLength = 300) {
  const metadata = metadataOf(post)
  return {
    metadata,
    aerieFeaturedSrcset: later(() => featuredSrcset(content, metadata)),
    content: later(() => previewText(content.openingOf(post).markdown, previewLength)),
  }
}

/** The `srcset` of a document's featured image, or "" if it has no resized copies. */
export function featuredSrcset(content: PublicContent, { featuredImage }: JsonObject): string {
  const url = isJsonObject(featuredImage) ? featuredImage.url : featuredImage
  return (typeof url === 'string' && srcsetOf(content.image(withoutUploads(toAddress(url))))) || ''
}
