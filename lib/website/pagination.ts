import { toUrlPath } from '../addresses.js'
import { postsPerPage } from '../site/settings.js'
import { later } from '../template/index.js'
import { listItemOf } from './metadata.js'
import type { TermName } from './public-content.js'
import type { Scene, Variables, Visit } from './visit.js'

const MAX_PAGE_SIZE = 100

/** `?page=` and `?pageSize=`. What makes no sense is ignored. */
export function readPageQuery(query: URLSearchParams): Pick<Visit, 'page' | 'pageSize'> {
  const [page, pageSize] = ['page', 'pageSize'].map((name) => {
    const text = query.get(name) ?? ''
    return (/^\d+$/.test(text) && Number(text)) || undefined
  })
  return { page, pageSize: pageSize && pageSize <= MAX_PAGE_SIZE ? pageSize : undefined }
}

export const pageCountOf = (total: number, size: number): number =>
  Math.max(1, Math.ceil(total / size))

/** Where a static export has page `page` of the list at `address`. */
export function exportedPageAddress(address: string, page: number, cleanUrls: boolean): string {
  if (cleanUrls) return page === 1 ? address : `${address}/page/${page}`
  return page === 1 ? `${address}.html` : `${address}/page-${page}.html`
}

interface PostList {
  address: string
  total: number
  term?: TermName
  previewLength?: number
}

/** `posts` and `pagination` for the visit's page of a list, or undefined beyond the last page. */
export function paginate(
  { visit, content, settings }: Scene,
  list: PostList,
): Variables | undefined {
  const { page = 1, pageSize = postsPerPage(settings), exporting } = visit
  const totalPages = pageCountOf(list.total, pageSize)
  if (page > totalPages) return undefined

  function urlOf(number: number): string {
    if (exporting) return toUrlPath(exportedPageAddress(list.address, number, exporting.cleanUrls))
    return `?page=${number}${visit.pageSize ? `&pageSize=${pageSize}` : ''}`
  }
  const prevPage = page > 1 ? page - 1 : null
  const nextPage = page < totalPages ? page + 1 : null
  const urls = {
    first: urlOf(1),
    prev: prevPage && urlOf(prevPage),
    current: urlOf(page),
    next: nextPage && urlOf(nextPage),
    last: urlOf(totalPages),
  }
  return {
    pagination: {
      currentPage: page,
      totalItems: list.total,
      pageSize,
      totalPages,
      prevPage,
      nextPage,
      urls,
    },
    posts: later(() =>
      content
        .posts((page - 1) * pageSize, pageSize, list.term)
        .map((post) => listItemOf(content, post, list.previewLength)),
    ),
  }
}
