import { quote } from '../errors.js'
import { dateFilters } from './dates.js'
import type { Filter } from './filter.js'
import { generalFilters } from './general.js'
import { has } from './has.js'
import { listFilters } from './lists.js'
import { numberFilters } from './numbers.js'
import { replace } from './replace.js'
import { stringFilters } from './strings.js'
import { withoutTitle } from './without-title.js'

export const FILTERS: ReadonlyMap<string, Filter> = new Map(
  Object.entries({
    ...dateFilters,
    ...generalFilters,
    ...listFilters,
    ...numberFilters,
    ...stringFilters,
    has,
    replace,
    withoutTitle,
  }),
)

export function unknownFilterReason(name: string): string {
  return `There is no filter ${quote(name)}.`
}
