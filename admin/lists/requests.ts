import { path } from '../api'
import { curlFor } from '../api/curl'
import { collectionRoute } from '../documents/documents'
import { PAGE_SIZE, type View } from './view'

export function managementRequest(collection: string, { query }: View): string {
  return curlFor(collectionRoute(collection), query)
}

/** Undefined if the content API cannot give the view: it knows no drafts, and filters no search. */
export function publicRequest(collection: string, view: View): string | undefined {
  const { state, search, filters, hasFilters, sort } = view
  if ((state && state !== 'published') || (search !== '' && hasFilters)) return undefined
  // Among drafts, the same page would hold other documents.
  const paging = { limit: PAGE_SIZE, page: state && view.page > 1 ? view.page : undefined }
  return search === ''
    ? curlFor(path`/content/${collection}`, { ...filters, sort, ...paging })
    : curlFor('/content/search', { q: search, collection, ...paging })
}
