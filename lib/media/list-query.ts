import type { MediaListQuery } from '../../schemas/media.js'
import { checkSearchText, invalidQuery, type QueryRules } from '../query/parameters.js'
import { MediaTypeError } from './errors.js'
import { type MediaQuery, SORT_FIELDS } from './media-index.js'

/** As in the lists of documents, a limit or offset that is no count is ignored. */
export function parseMediaQuery(parameters: MediaListQuery, rules: QueryRules): MediaQuery {
  const type = parameters.type || 'image'
  if (type !== 'image' && type !== 'document') throw new MediaTypeError()
  const [limit, offset] = [parameters.limit, parameters.offset].map((text = '') => {
    const count = Number.parseInt(text, 10)
    return count > 0 ? Math.min(count, 2 ** 40) : undefined
  })
  const search = checkSearchText('search', parameters.search ?? '', rules)
  return { type, search, sort: parseSort(parameters.sort || 'filename'), limit, offset }
}

function parseSort(text: string): MediaQuery['sort'] {
  const field = SORT_FIELDS.find((name) => name === text.replace(/^-/, ''))
  if (!field)
    throw invalidQuery('sort', `must be one of ${SORT_FIELDS.join(', ')}; a leading - descends`)
  return { field, isDescending: text.startsWith('-') }
}
