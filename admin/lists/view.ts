import type { CollectionSummary } from '../../schemas/collection'
import type { Query } from '../api'
import { useUrlState } from '../ui/url-state'
import { facetsOf, sortsOf, statesOf } from './facets'

export const PAGE_SIZE = 25

export type View = ReturnType<typeof useView>

/** What the address asks the list to show. Whatever in it the list does not offer is ignored. */
export function useView(collection: CollectionSummary) {
  const { get, page, change } = useUrlState()
  const [facets, sorts] = [facetsOf(collection), sortsOf(collection)]
  const search = get('search').trim()
  const state = statesOf(collection).find((each) => each === get('state'))
  const chosenSort = sorts.find(({ value }) => value === get('sort'))?.value
  const sort = chosenSort ?? sorts[0].value
  /** A search shows title matches first, until the user picks an order. */
  const isRanked = search !== '' && chosenSort === undefined

  const filters: Query = {}
  for (const { key, field, isBoolean } of facets) {
    // A file that lacks the field has not said yes.
    if (isBoolean && get(key) === 'false') filters[`filter[${field}][ne]`] = 'true'
    else if (get(key) !== '') filters[`filter[${field}]`] = get(key)
  }
  const hasFilters = Object.keys(filters).length > 0

  const query: Query = {
    ...{ state, search, ...filters, sort, titlesFirst: isRanked || undefined },
    ...{ limit: PAGE_SIZE, offset: (page - 1) * PAGE_SIZE || undefined, summary: true },
  }
  const narrowing = ['search', 'state', ...facets.map(({ key }) => key)]
  return {
    ...{ get, change, page, search, state, sort, isRanked, filters, hasFilters, query },
    isNarrowed: search !== '' || state !== undefined || hasFilters,
    clear: () => change(Object.fromEntries(narrowing.map((key) => [key, '']))),
  }
}
