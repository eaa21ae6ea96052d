import { apiUrl, path, type Query } from '../api'
import { collectionRoute } from '../documents/documents'
import { PLACE } from '../place'
import { PAGE_SIZE, type View } from './view'

/** A shell takes everything between single quotes as it is. */
const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`

function curl(origin: string, route: string, query: Query, needsToken: boolean): string {
  // Brackets read better than their codes, and `-g` keeps curl from taking them for a range.
  const url = origin + apiUrl(route, query).replaceAll('%5B', '[').replaceAll('%5D', ']')
  const command = `curl ${url.includes('[') ? '-g ' : ''}${quoted(url)}`
  return needsToken ? `${command} \\\n  -H "Authorization: Bearer $TOKEN"` : command
}

export function managementRequest(collection: string, { query }: View): string {
  return curl(location.origin, collectionRoute(collection), query, true)
}

/** Undefined if the content API cannot give the view: it knows no drafts, and filters no search. */
export function publicRequest(collection: string, view: View): string | undefined {
  const { state, search, filters, hasFilters, sort } = view
  if ((state && state !== 'published') || (search !== '' && hasFilters)) return undefined
  // Among drafts, the same page would hold other documents.
  const paging = { limit: PAGE_SIZE, page: state && view.page > 1 ? view.page : undefined }
  const [origin, needsToken] = [PLACE.siteOrigin || location.origin, !PLACE.isContentApiOpen]
  return search === ''
    ? curl(origin, path`/content/${collection}`, { ...filters, sort, ...paging }, needsToken)
    : curl(origin, '/content/search', { q: search, collection, ...paging }, needsToken)
}
