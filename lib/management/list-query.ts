import type { ListQuery } from '../../schemas/document.js'
import type { Collection } from '../collections.js'
import { checkSearchText, parseFilters, parseSort, type QueryRules } from '../query/parameters.js'
import { BY_FILE, type DocumentQuery } from '../query/query.js'

const DEFAULT_LIMIT = '10'

/** Newest first, or if the list is not paged, by folder and file name. */
export function parseListQuery(
  collection: Collection,
  parameters: ListQuery,
  rules: QueryRules & { isPaged: boolean },
): DocumentQuery {
  const { status, state, search, limit = DEFAULT_LIMIT, offset = '0' } = parameters
  const filters = parseFilters(parameters, rules, collection)
  if (status && status !== 'all')
    filters.push({ field: 'status', operator: 'eq', values: [status] })

  const sort = parseSort(parameters.sort ?? '')
  const { isPaged } = rules
  // Ids rise with time, so they order the posts that were made in one millisecond.
  const usualSort = isPaged ? parseSort('-createdAt,-id') : [{ field: BY_FILE, descending: false }]
  return {
    collection,
    audience: 'editors',
    filters,
    sort: sort.length > 0 ? sort : usualSort,
    state,
    search: parseSearch(search, rules),
    titlesFirst: parameters.titlesFirst === 'true',
    limit: isPaged ? countIn(limit) : undefined,
    offset: (isPaged && countIn(offset)) || 0,
  }
}

export function parseSearch(text: string | undefined, rules: QueryRules): string | undefined {
  return text?.trim() ? checkSearchText('search', text, rules) : undefined
}

function countIn(text: string): number | undefined {
  const count = Number.parseInt(text, 10)
  return count > 0 ? Math.min(count, 2 ** 40) : undefined
}
