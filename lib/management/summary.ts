import type { DocumentSummary } from '../../schemas/document.js'
import { type StoredDocument, titleOf } from '../content-index/stored-document.js'
import { shownPathOf } from '../custom-pages/templates.js'
import { sitePathOf } from '../source/source.js'

export const entityTagOf = ({ digest }: StoredDocument): string => `"${digest}"`

function stateOf({ isPublic, fields, dates }: StoredDocument): DocumentSummary['state'] {
  if (isPublic) return 'published'
  if (fields.status !== 'published') return 'draft'
  return (dates.publishDate?.time ?? 0) > Date.now() ? 'scheduled' : 'hidden'
}

/** What Aerie has worked out about a document, which its front matter does not tell. */
export function toSummary(
  document: StoredDocument,
  { basePath, hasPending }: { basePath: string; hasPending: boolean },
): DocumentSummary {
  const { id, collection, slug, address, path, dates } = document
  const utc = (date?: { time: number }) => (date ? new Date(date.time).toISOString() : null)
  return {
    ...{ id, collection: collection.name, title: titleOf(document), slug, hasPending },
    url: address === null ? null : basePath + shownPathOf(address),
    file: sitePathOf(path),
    etag: entityTagOf(document),
    state: stateOf(document),
    publishDate: utc(dates.publishDate),
    createdAt: utc(dates.createdAt),
    updatedAt: utc(dates.updatedAt),
  }
}
