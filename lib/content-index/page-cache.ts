/** In kibibytes, for each connection. It fills only as pages are read. */
export const PAGE_CACHE = 'PRAGMA cache_size = -16000'
