import type { MediaListQuery } from '../../schemas/media.js'
import { checkSearchText, type QueryRules } from '../query/parameters.js'
import { MediaTypeError } from './errors.js'
import type { MediaQuery } from './media-index.js'

/** As in the lists of documents, a limit or offset that is no count is ignored. */
export function parseMediaQuery(parameters: MediaListQuery, rules: QueryRules): MediaQuery {
  const type = parameters.type || 'image'
  if (type !== 'image' && type !== 'document') throw new MediaTypeError()
  const [limit, offset] = [parameters.limit, parameters.offset].map((text = '') => {
    const count = Number.parseInt(text, 10)
    return count > 0 ? Math.min(count, 2 ** 40) : undefined
  })
  return { type, search: checkSearchText('search', parameters.search ?? '', rules), limit, offset }
}
