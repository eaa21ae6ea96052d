import { toUrlPath } from '../addresses.js'
import type { StoredDocument } from '../content-index/stored-document.js'

/** What navigation needs to know of a page. */
export interface PageLink {
  id: string
  title: string
  slug: string
  address: string
  /** `publishDate` in Unix milliseconds, or 0. */
  time: number
}

export interface PageTree {
  /** The public custom pages below a page, or at the top, in sibling order. */
  childrenOf(slug: string | null): PageLink[]
  /** From the top ancestor down to a custom page. Empty for any other document. */
  chainOf(page: StoredDocument): PageLink[]
}

export interface Breadcrumb {
  title: string
  /** The page's path, under the name that Aether's themes know. */
  slug: string
  order: number
  active: boolean
}

export interface Neighbour {
  title: string
  slug: string
  url: string
  order: number
}

export interface SiblingNavigation {
  siblings: (Neighbour & { active: boolean })[]
  prev: Neighbour | null
  next: Neighbour | null
  parentTitle: string
}

/** The locale is fixed so that every machine gives the same order. */
export function inSiblingOrder<Page extends PageLink>(pages: Page[]): Page[] {
  const collator = new Intl.Collator('en')
  return pages.toSorted(
    (a, b) => a.time - b.time || collator.compare(a.title, b.title) || (a.slug < b.slug ? -1 : 1),
  )
}

/** `chain` runs from the top ancestor to the page. A top-level page has no breadcrumbs. */
export function breadcrumbsOf(chain: PageLink[], basePath = ''): Breadcrumb[] {
  if (chain.length < 2) return []
  return chain.map(({ title, address }, order) => {
    return { title, slug: basePath + toUrlPath(address), order, active: order === chain.length - 1 }
  })
}

/** `siblings` is in order, and includes the page with `slug`. */
export function siblingNavigationOf(
  slug: string,
  siblings: PageLink[],
  parentTitle: string,
  basePath = '',
): SiblingNavigation {
  const neighbours = siblings.map(({ title, slug, address }, order) => {
    return { title, slug, url: basePath + toUrlPath(address), order }
  })
  const place = siblings.findIndex((sibling) => sibling.slug === slug)
  return {
    siblings: neighbours.map(({ order, ...link }) => ({ ...link, active: order === place, order })),
    prev: neighbours[place - 1] ?? null,
    next: neighbours[place + 1] ?? null,
    parentTitle,
  }
}
